"""The likelihood-ratio tests of section 4.3 (Table 4)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from macroterm.exhibits import Findings, Table
from macroterm.models.macro_yields.fit import MacroYieldsFit, WarmStart
from macroterm.models.macro_yields.parameters import CURVE_FACTORS
from macroterm.settings.studies.macro_yields import MacroYieldsModel
from macroterm.studies.macro_yields.estimates import Estimates
from macroterm.studies.macro_yields.variants import MAIN, stacked

HYPOTHESES = {"loadings": "Gamma_yx = 0", "feedback": "A_yx = 0"}
_NOTE = (
    "Gamma_yx = 0: yields do not load on the macro factors. A_yx = 0: these do not predict the "
    "curve's factors. The paper counts every restriction as a degree of freedom; `identified` "
    "leaves out those that only rotate the factors. The tests are strictly valid for free loadings "
    "only: anchored models are not nested in their loadings, and that statistic can be negative. "
    "Each likelihood is the higher from two starts: the usual one, and a rival's estimates."
)


def likelihood_ratios(estimates: Estimates, name: str, fit: MacroYieldsFit) -> pd.DataFrame:
    """The tests of equation 16 on the model `fit`, a row for each of the two hypotheses."""
    model, at = fit.settings, fit.parameters

    def best(
        label: str, settings: MacroYieldsModel, start: WarmStart | None
    ) -> MacroYieldsFit | None:
        fits = [estimates.get(f"{name}.{label}", settings)]
        if start:
            fits.append(estimates.restart(f"{name}.{label}.restarted", settings, start))
        return max(filter(None, fits), key=_loglik, default=None)

    dynamics = at.dynamics.copy()
    dynamics[:CURVE_FACTORS, 1 + CURVE_FACTORS :] = 0
    narrow = best(
        "no_feedback",
        model.variant(macro_predicts_curve=False),
        WarmStart(replace(at, dynamics=dynamics)),
    )
    middle = best("unspanned", model, WarmStart(narrow.parameters) if narrow else None) or fit
    # With free loadings this model is barely identified, and the climb is long.
    spanned = model.variant(structure="unrestricted", max_iterations=4 * model.max_iterations)
    wide = best("unrestricted", spanned, WarmStart(middle.parameters))

    on_yields, on_curve = np.array([len(model.maturities), CURVE_FACTORS]) * model.macro_factors
    table = pd.DataFrame(
        {
            "restricted": [_loglik(middle), _loglik(narrow)],
            "unrestricted": [_loglik(wide), _loglik(middle)],
        },
        list(HYPOTHESES.values()),
    )
    table["statistic"] = 2 * (table["unrestricted"] - table["restricted"])
    for counted, freedom in (("paper", on_yields), ("identified", on_yields - on_curve)):
        table[f"df, {counted}"] = [freedom, on_curve]
        table[f"p, {counted}"] = chdtrc([freedom, on_curve], table["statistic"].clip(lower=0))
    return table


def unspanning_tests(
    estimates: Estimates, fits: Mapping[str, MacroYieldsFit], prefix: str = ""
) -> Findings:
    """Table 4, for the main models among `fits`. `prefix` starts the new fits' recorded names."""
    tests = {
        name: likelihood_ratios(estimates, prefix + name, fit)
        for name, fit in fits.items()
        if name.startswith(MAIN)
    }
    figures = {
        f"lr.{key}.{short}": float(tests[MAIN].loc[hypothesis, column])
        for key, hypothesis in HYPOTHESES.items()
        for short, column in (("statistic", "statistic"), ("p", "p, paper"))
    }
    title = "Likelihood-ratio tests of the unspanning conditions"
    table = Table("table_4", title, stacked(tests, "hypothesis"), _NOTE, digits=2)
    return Findings(summary=_verdict(tests[MAIN]), tables=(table,), figures=figures)


def _verdict(test: pd.DataFrame) -> tuple[str, ...]:
    p_values = test.loc[list(HYPOTHESES.values()), "p, identified"]
    if p_values.isna().any():
        return ()
    loadings, feedback = ("rejected" if p < 0.05 else "not rejected" for p in p_values)
    return (
        f"At 5%, the hypothesis that the macro factors leave today's curve alone is {loadings}, "
        f"and the hypothesis that they do not predict it is {feedback}.",
    )


def _loglik(fit: MacroYieldsFit | None) -> float:
    return np.nan if fit is None or fit.status.loglik is None else fit.status.loglik
