"""How many factors (Tables 1 and 8), and the estimated decay."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macroterm.exhibits import Findings, Table
from macroterm.models.macro_yields.fit import MacroYieldsFit
from macroterm.models.macro_yields.parameters import CURVE_FACTORS
from macroterm.settings.studies.macro_yields import MacroYieldsModel
from macroterm.studies.macro_yields.estimates import Estimates
from macroterm.studies.macro_yields.variants import APPENDIX, MAIN, figures_of

_NOTE = (
    "V is the mean square of the idiosyncratic terms, with yields in percent and macro series "
    "standardised. IC is equation 8. The star marks its minimum."
)


def information_criterion(fit: MacroYieldsFit) -> tuple[float, float]:
    """IC* of equations 7 and 8, and its V."""
    months, series = fit.data.shape
    variance = float((fit.idiosyncratic.to_numpy()[fit.data.notna().to_numpy()] ** 2).mean())
    rate = min(np.sqrt(months), series / np.log(series))
    return np.log(variance) + fit.parameters.factor_count * np.log(rate) / rate, variance


def select_factors(
    estimates: Estimates, models: Mapping[str, MacroYieldsModel], max_factors: int, prefix: str = ""
) -> Findings:
    """Tables 1 and 8, of the information criterion. `prefix` starts the fits' recorded names."""
    main = [name for name in models if name.startswith(MAIN)]
    appendix = [name for name in models if name.startswith(APPENDIX)]
    criteria = {
        name: _criteria(estimates, prefix + name, models[name], max_factors)
        for name in main + appendix
    }
    table = pd.concat(criteria, axis=1, names=["model", None])
    values = table.xs("IC", axis=1, level=1).dropna(axis=1, how="all")
    best = values.idxmin()
    marks = pd.DataFrame("", table.index, table.columns)
    for name, count in best.items():
        marks.loc[count, (name, "IC")] = "*"

    figures = figures_of(criteria[MAIN], "{1}.{0}")
    for name in appendix:
        figures |= figures_of(criteria[name], f"{{1}}.{name}.{{0}}")
    figures |= {"factors" if name == MAIN else f"factors.{name}": best[name] for name in best.index}
    chosen = [
        f"{best[name]} with {models[name].loadings} loadings" for name in main if name in best
    ]
    return Findings(
        summary=(f"The number of factors that the criterion picks is {' and '.join(chosen)}.",),
        tables=(
            Table("table_1", "Model selection", table[main], _NOTE, 2, marks[main]),
            Table(
                "table_8", "Model selection, variants", table[appendix], _NOTE, 2, marks[appendix]
            ),
        ),
        figures={key: float(value) for key, value in figures.items()},
    )


def estimate_decay(estimates: Estimates, models: Mapping[str, MacroYieldsModel]) -> Findings:
    """A table of the decay and the likelihood, fixed and estimated (the paper's footnote 4)."""
    rows = {}
    for name in (name for name in models if name.startswith(MAIN)):
        for how in ("fixed", "estimated"):
            settings = models[name].variant(estimate_decay=how == "estimated")
            if fit := estimates.get(f"{name}.decay_{how}", settings):
                rows[name, how] = (fit.parameters.decay, fit.status.loglik)
    frame = pd.DataFrame(rows, ["decay a month", "log-likelihood"]).T.rename_axis(
        ["model", "decay"]
    )
    note = (
        "Anchored macro loadings stay at their regression for the starting decay, so there the "
        "estimate also makes up for their being fixed."
    )
    title = "The decay, fixed and estimated by expectation conditional restricted maximisation"
    return Findings(tables=(Table("decay", title, frame, note, 4),))


def _criteria(
    estimates: Estimates, name: str, model: MacroYieldsModel, max_factors: int
) -> pd.DataFrame:
    rows = {}
    for count in range(min(max_factors + 1 - CURVE_FACTORS, len(model.used_series))):
        # Without macro factors there is nothing for the yields to load on.
        plain = not count and model.structure == "unrestricted"
        settings = model.variant(
            macro_factors=count, structure="unspanned" if plain else model.structure
        )
        fit = estimates.get(f"{name}.factors_{CURVE_FACTORS + count}", settings)
        rows[CURVE_FACTORS + count] = information_criterion(fit) if fit else (np.nan, np.nan)
    return pd.DataFrame(rows, ["IC", "V"]).T.rename_axis("factors")
