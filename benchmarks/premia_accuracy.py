"""The simulations that the pages on term premia quote: `python -m benchmarks.premia_accuracy`."""

import numpy as np
import pandas as pd

from benchmarks.term_premia import MONTHS, curve
from macroterm import api
from macroterm.fitted.premium_bands import premia_with_bands
from macroterm.models.acm import model as acm
from macroterm.models.acm.settings import AcmSettings
from macroterm.models.shadow_rate import model as shadow_rate
from macroterm.models.shadow_rate.likelihood import Filtered
from macroterm.models.shadow_rate.pricing import SHADOW_LOADINGS, priced_curve
from macroterm.models.shadow_rate.settings import ShadowRateSettings
from macroterm.numerics.random import stream
from macroterm.panels.macro import MacroPanel

SAMPLES, DRAWS, BURN_IN, PATHS = 200, 199, 300, 100_000
SETTINGS = AcmSettings(funds_rate=None)


def bias_and_coverage(truth: acm.AcmFit, months: int) -> pd.DataFrame:
    """Both estimators on curves from `truth`: the largest root, and the 10-year premium's band."""
    var, index = truth.dynamics, pd.period_range("1900-01", periods=months, freq="M")
    priced, neutral = truth.pricing.yields(120), truth.pricing.yields(120, var)
    rows = []
    for sample in range(SAMPLES):
        rng, zero = stream(1, "premia_accuracy", sample), var.intercept
        shocks = rng.multivariate_normal(zero, var.covariance, BURN_IN + months)
        states = var.simulate(zero[None], shocks)[BURN_IN:]
        yields = pd.DataFrame(priced.at(states), index, MONTHS)
        true = yields[120] - neutral.at(states)[:, -1]
        plain = acm.fit(yields, MacroPanel.empty(), SETTINGS)
        for name, fit in (("acm", plain), ("acm_corrected", plain.corrected())):
            premia = premia_with_bands(fit.as_model(), [120], DRAWS, sample)
            assert premia.lower_90 is not None and premia.upper_90 is not None
            held = true.between(premia.lower_90[120], premia.upper_90[120])
            error = ((premia.term_premium[120] - true) ** 2).mean()
            rows.append((name, fit.dynamics.largest_root, error, held.mean(), held.iloc[-1]))
    table = pd.DataFrame(rows, columns=["model", "root", "rmse", "held", "held last"])
    means = table.groupby("model").mean()
    return means.assign(rmse=np.sqrt(means["rmse"]))


def pricing_errors(fit: shadow_rate.ShadowRateFit) -> pd.DataFrame:
    """The formula's yields less simulated ones in each January at the bound, in basis points."""
    at, lives = fit.parameters, np.array([12, 24, 60, 120])
    januaries = (fit.yields.index.month == 1) & (fit.yields.index.year >= 2009)
    starts = Filtered(at, fit.forwards, fit.bound).factors[januaries]
    feedback = np.diag(at.roots[[0, 1, 1]]) + np.diag([0, 1], 1)
    rng, means, moves = stream(1, "premia_accuracy"), starts, np.zeros((PATHS, 3))
    sums, simulated = np.zeros((len(starts), PATHS)), []
    for life in MONTHS:
        shadow = at.level + (means @ SHADOW_LOADINGS)[:, None] + moves @ SHADOW_LOADINGS
        sums += np.maximum(shadow, fit.bound)
        if life in lives:
            simulated.append(-1200 * np.log(np.exp(-sums / 1200).mean(axis=1)) / life)
        shocks = rng.normal(size=(PATHS // 2, 3)) @ at.volatility.T
        means, moves = means @ feedback.T, moves @ feedback.T + np.vstack([shocks, -shocks])
    formula = priced_curve(at, fit.bound, 120).expected(starts, None, lives.tolist())
    return pd.DataFrame(
        100 * (formula - np.transpose(simulated)), fit.yields.index[januaries], lives
    )


if __name__ == "__main__":
    yields = curve()
    paper = api.known(yields, start="1990-01", end="2013-12")
    print(pricing_errors(shadow_rate.fit(paper, ShadowRateSettings())).round(2), flush=True)
    plain = acm.fit(yields, MacroPanel.empty(), SETTINGS)
    for truth, months in ((plain, 770), (plain.corrected(), 770), (plain, 330)):
        print(f"\n{months} months, true largest root {truth.dynamics.largest_root:.4f}")
        print(bias_and_coverage(truth, months).round(4), flush=True)
