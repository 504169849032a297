"""The FAVAR's fit against scipy's least squares, and the cost of all the race's origins."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import least_squares

from benchmarks.harness import Comparison, timed
from macroterm.arrays import Array
from macroterm.models.favar.forecaster import Favar, MacroVar
from macroterm.models.favar.model import fit_on_states
from macroterm.models.favar.states import extract_factors
from macroterm.models.interface import Forecaster, Request
from macroterm.numerics.var import fit_var
from macroterm.panels.known import Known, known_at
from macroterm.race.loop import forecast_together
from macroterm.race.origins import origins_of_batch
from macroterm.settings.base import Sample
from macroterm.settings.race import RaceSettings
from macroterm.settings.studies.favar import FavarModel
from macroterm.sources.build import bundled_panels

BASELINE = "scipy least_squares, numerical derivatives, numpy recursion"
MODELS: tuple[Callable[[FavarModel], Forecaster], ...] = (Favar, MacroVar)


def run() -> list[Comparison]:
    curve, macro = bundled_panels()
    one = _one_fit(known_at("2003-09", curve, macro, Sample(start="1983-01")))
    return [one, _all_origins(known_at(None, curve, macro, Sample(start="1972-01")))]


def _one_fit(known: Known) -> Comparison:
    settings = FavarModel(prune=0)
    yields, factors = known.curve(settings.maturities), extract_factors(known, settings).scores
    our_seconds, fit = timed(lambda: fit_on_states(yields, factors, settings))
    states, priced = fit.states.to_numpy(), yields.iloc[:, 1:]
    baseline = partial(_scipy_fit, states, priced.to_numpy(), list(priced))
    seconds, theirs = timed(baseline, repeats=1, warm_up=False)
    return Comparison(
        f"FAVAR fit before pruning, {len(states)} months (difference: fitted yields, percent)",
        BASELINE,
        our_seconds,
        seconds,
        difference=float(np.abs(fit.as_model().fitted(list(priced)).to_numpy() - theirs).max()),
        tolerance=0.01,
    )


def _all_origins(known: Known) -> Comparison:
    race = RaceSettings()
    origins = origins_of_batch(known, race.first_origin)
    request = Request(race.horizons, race.maturities, race.return_maturities)

    def converged() -> list[bool]:
        makers = [partial(kind, FavarModel()) for kind in MODELS]
        races = [forecast_together({"model": make}, known, origins, request) for make in makers]
        return [flag for result in races for flag in result.fits["converged"]]

    seconds, flags = timed(converged, repeats=1, warm_up=False)
    return Comparison(
        f"favar and macro_var at {len(origins)} origins each, with factors and pruning "
        "(difference: share not converged)",
        "none",
        seconds,
        None,
        difference=1 - float(np.mean(flags)),
        tolerance=0.01,
    )


def _scipy_fit(states: Array, yields: Array, maturities: list[int]) -> Array:
    """Fitted yields at the same likelihood's maximum, by weighted least squares, twice."""
    var, size = fit_var(states), states.shape[1]
    rate = np.eye(size)[-1] / 1200

    def fitted(values: Array) -> Array:
        intercept, feedback = values[:size], values[size:].reshape(size, size)
        a, b, columns = np.zeros(()), np.zeros(size), []
        for n in range(1, maturities[-1] + 1):
            a, b = a + b @ intercept + b @ var.covariance @ b / 2, b @ feedback - rate
            if n in maturities:
                columns.append(-1200 * (a + states @ b) / n)
        return np.column_stack(columns)

    def weighted(values: Array, spread: Array) -> Array:
        return ((fitted(values) - yields) / spread).ravel()

    values, spread = np.append(var.intercept, var.feedback), np.ones(len(maturities))
    for _ in range(2):
        with np.errstate(all="ignore"):
            values = least_squares(weighted, values, args=(spread,), x_scale="jac").x
        spread = np.sqrt(((fitted(values) - yields) ** 2).mean(axis=0))
    return fitted(values)
