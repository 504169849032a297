"""ACM against the package pyacm, and the shadow rate model against plain numpy and scipy.

They use the Federal Reserve Board's curve if MACROTERM_REAL_DATA is set, else the bundled one.
pyacm is no dependency: `pip install pyacm` adds its row.
"""

import os
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import ndtr

from benchmarks.harness import Comparison, timed
from macroterm import api
from macroterm.arrays import Array
from macroterm.fitted.premia import TermPremia, term_premia
from macroterm.models.acm import model as acm
from macroterm.models.acm.regressions import returned_bonds
from macroterm.models.acm.settings import AcmSettings
from macroterm.models.shadow_rate import model as shadow_rate
from macroterm.models.shadow_rate.coordinates import at_coordinates, coordinates
from macroterm.models.shadow_rate.estimation import FAST_ROOTS, SLOW_ROOT, starting_values
from macroterm.models.shadow_rate.forwards import Forwards
from macroterm.models.shadow_rate.likelihood import FIRST_COVARIANCE
from macroterm.models.shadow_rate.pricing import priced_curve
from macroterm.models.shadow_rate.settings import ShadowRateSettings
from macroterm.panels.macro import MacroPanel
from macroterm.panels.monthly_curve import monthly_curve

MONTHS = list(range(1, 121))


def run() -> list[Comparison]:
    yields = curve()
    return [_acm(yields), _shadow_rate(yields)]


def curve() -> pd.DataFrame:
    folder = os.environ.get("MACROTERM_REAL_DATA")
    return api.read_yields(Path(folder, "data/feds200628.csv")) if folder else api.bundled_data()[0]


def _acm(yields: pd.DataFrame) -> Comparison:
    whole = pd.DataFrame(monthly_curve(yields, 120).yields, yields.index, MONTHS)

    def ours() -> TermPremia:
        fit = acm.fit(whole, MacroPanel.empty(), AcmSettings(funds_rate=None))
        return term_premia(fit.as_model(), MONTHS)

    task = f"ACM, {len(whole)} months, all 120 premia (difference: 10-year premium, percent)"
    our_seconds, premia = timed(ours)
    if not find_spec("pyacm"):
        return Comparison(task, "pyacm, which is not installed", our_seconds, np.nan, np.nan, 0)
    dated = whole.set_axis(whole.index.to_timestamp(how="end").normalize()) / 100
    bonds = returned_bonds(120).tolist()
    peer = import_module("pyacm").NominalACM
    seconds, theirs = timed(lambda: peer(dated, selected_maturities=bonds))
    from_fitted = (premia.term_premium - premia.pricing_error)[120]
    difference = np.abs(100 * theirs.tp[120].to_numpy() - from_fitted).max()
    return Comparison(task, "pyacm", our_seconds, seconds, float(difference), tolerance=0.01)


def _shadow_rate(yields: pd.DataFrame) -> Comparison:
    known = api.known(yields, start="1990-01", end="2013-12")
    our_seconds, fit = timed(lambda: shadow_rate.fit(known, ShadowRateSettings()))
    start = coordinates(starting_values(fit.forwards, np.array([SLOW_ROOT, FAST_ROOTS[0]])))
    with np.errstate(all="ignore"):
        seconds, theirs = timed(
            lambda: minimize(_loss, start, (fit.forwards, fit.bound), "BFGS", tol=1e-2), 1, False
        )
    assert fit.status.loglik is not None
    return Comparison(
        "Shadow rate, cold fit to 288 months (difference: our log-likelihood's shortfall)",
        "scipy BFGS, numerical derivatives, numpy filter",
        our_seconds,
        seconds,
        difference=float(-theirs.fun - fit.status.loglik),
        tolerance=0.01,
    )


def _loss(vector: Array, forwards: Forwards, bound: float) -> float:
    """The textbook form of the extended Kalman filter."""
    at = at_coordinates(vector)
    priced, ahead, var = priced_curve(at, bound, 120), forwards.ahead, at.dynamics
    a, b, s = priced.intercepts[ahead], priced.loadings[ahead], np.sqrt(priced.variances[ahead])
    mean, variance, loss = np.zeros(3), FIRST_COVARIANCE, 0.0
    noise = np.square(at.error_deviation) * np.eye(len(ahead))
    for rates in forwards.rates:
        z = (a + b @ mean - bound) / s
        errors = rates - bound - s * (z * ndtr(z) + np.exp(-z * z / 2) / np.sqrt(2 * np.pi))
        slopes = ndtr(z)[:, None] * b
        spread = slopes @ variance @ slopes.T + noise
        try:
            root, inverse = np.linalg.cholesky(spread), np.linalg.inv(spread)
        except np.linalg.LinAlgError:
            return 1e10
        loss += np.log(np.sqrt(2 * np.pi) * root.diagonal()).sum() + errors @ inverse @ errors / 2
        gain = variance @ slopes.T @ inverse
        mean = var.intercept + var.feedback @ (mean + gain @ errors)
        variance = var.feedback @ (variance - gain @ slopes @ variance) @ var.feedback.T
        variance = (variance + variance.T) / 2 + var.covariance
    return float(loss) if np.isfinite(loss) else 1e10
