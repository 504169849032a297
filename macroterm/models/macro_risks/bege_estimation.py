"""Maximum likelihood for one BEGE shock, and its re-estimation on a simulated path."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array, BoolArray
from macroterm.models.macro_risks.bege import Bege, Side, filter_shocks, simulate
from macroterm.numerics.optimise.within_bounds import Problem, climb

SIDES = ("good", "bad")
# Up to a total shape of one the density is unbounded, and up to two it has a cusp.
LEAST_TOTAL_SHAPE = 2.5
# The likelihood at the optimum may move by this much when the integrals are made twice as fine.
GRID_TOLERANCE = 1e-3
_FINEST = 4
# Runs of the filter that a simulated path may take; one with integrals twice as fine counts twice.
# A typical path takes 25, and the slowest that was seen to converge, 2,300.
PATH_BUDGET = 2500
_SMALL_TOTAL = "total shape at its lower bound"

# The search runs over each side's log variance, log mean shape, -ln(1 - persistence) and
# volatility / persistence, which turns the paper's restrictions into a box.
_COORDINATES = [
    f"{side} {name}"
    for side in SIDES
    for name in ("variance", "mean shape", "persistence", "volatility")
]
_LOWER = np.tile([np.log(1e-3), np.log(1e-3), 0.0, 0.0], 2)
_UPPER = np.tile([np.log(20.0), np.log(200.0), np.log(1000.0), 1.0], 2)
_DYNAMIC = np.tile([False, False, True, True], 2)


@dataclass(frozen=True)
class BegeFit:
    """One shock's maximum likelihood estimate, and how its search went."""

    process: Bege
    loglik: float
    converged: bool
    iterations: int
    bounds: tuple[str, ...]  # such as "good volatility at its lower bound"
    grid_error: float  # change of `loglik` when the integrals are made twice as fine


class _OverBudgetError(Exception):
    """A search has used all its runs of the filter."""


@dataclass
class _Likelihood:
    """Counts the runs of the filter, and keeps the last: each search starts where one ended."""

    shocks: Array
    budget: float = np.inf
    last: tuple[tuple[bytes, int], float, Array] | None = None

    def scores(self, point: Array, fineness: int) -> tuple[float, Array]:
        key = point.tobytes(), fineness
        if self.last is None or self.last[0] != key:
            self.budget -= fineness
            if self.budget < 0:
                raise _OverBudgetError
            process, jacobian = _to_process(point)
            filtered = filter_shocks(self.shocks, process, fineness)
            self.last = key, filtered.loglik, filtered.scores @ jacobian
        return self.last[1:]


def fit_bege(
    shocks: Array, constant: Sequence[str] = (), starts: Sequence[Bege] | None = None
) -> BegeFit:
    """The best estimate over `starts`. The sides named in `constant` have a constant shape.

    `shocks`, (T,), should have a variance near one; NaN is a missing quarter.
    """
    likelihood, free = _Likelihood(shocks), _free(constant)
    fits = [_fit_from(likelihood, start, free) for start in starts or _spread_starts(shocks)]
    return max(fits, key=lambda fit: (fit.converged, np.nan_to_num(fit.loglik, nan=-np.inf)))


def refit_simulated(
    process: Bege, observed: BoolArray, constant: Sequence[str], rng: np.random.Generator
) -> BegeFit:
    """One draw of the parametric bootstrap: a path with the data's length and gaps, refitted.

    A search that uses up PATH_BUDGET has not converged.
    """
    path = simulate(process, len(observed), rng)[:, 0]
    likelihood = _Likelihood(np.where(observed, path, np.nan), PATH_BUDGET)
    try:
        return _fit_from(likelihood, process, _free(constant))
    except _OverBudgetError:
        note = f"stopped after {PATH_BUDGET} runs of the filter"
        return BegeFit(process, np.nan, False, 0, (note,), np.nan)


def censoring(fit: BegeFit) -> Array:
    """Flags (8,) for `Bege.values`: 1 or -1 where a bound kept a value from rising or falling.

    Only the search's own bounds count. The limits on a shape's volatility are part of the model.
    """
    low, high = (
        np.array([f"{name} at its {bound} bound" in fit.bounds for name in _COORDINATES])
        for bound in ("lower", "upper")
    )
    pull = (1.0 * high - low).reshape(2, 4)
    if _SMALL_TOTAL in fit.bounds:
        pull[fit.process.values[:, 1].argmax(), 1] = -1
    # At a given variance, the scale falls as the shape rises.
    pull[:, 0] = np.where(pull[:, 0] != 0, pull[:, 0], -pull[:, 1])
    pull[:, 3] = 0
    return pull.ravel()


def _free(constant: Sequence[str]) -> BoolArray:
    return ~(_DYNAMIC & np.repeat([side in constant for side in SIDES], 4))


def _spread_starts(shocks: Array) -> list[Bege]:
    """Pairings of a near-Gaussian, a skewed and a rare side, each with half the variance."""
    half = float(np.nanvar(shocks)) / 2
    smooth, skewed, rare = (
        Side(np.sqrt(half / shape), shape, persistence, volatility)
        for shape, persistence, volatility in ((15.0, 0.95, 0.6), (2.0, 0.9, 0.3), (0.1, 0.7, 0.15))
    )
    pairs = [(skewed, skewed), (smooth, skewed), (skewed, smooth), (smooth, rare), (rare, smooth)]
    return [Bege(good, bad) for good, bad in pairs]


def _to_point(process: Bege) -> Array:
    scale, shape, persistence, volatility = process.values.T
    ratio = volatility / np.maximum(persistence, 1e-12)
    columns = np.log(scale**2 * shape), np.log(shape), -np.log1p(-persistence), ratio
    return np.column_stack(columns).ravel()


def _to_process(point: Array) -> tuple[Bege, Array]:
    """The process, and the (8, 8) derivative of its values with respect to `point`."""
    values, jacobian = np.empty(8), np.zeros((8, 8))
    for at in (0, 4):
        log_variance, log_shape, memory, ratio = point[at : at + 4]
        scale, shape = np.exp((log_variance - log_shape) / 2), np.exp(log_shape)
        decay = np.exp(-memory)
        values[at : at + 4] = scale, shape, 1 - decay, ratio * (1 - decay)
        jacobian[at : at + 4, at : at + 4] = [
            [scale / 2, -scale / 2, 0, 0],
            [0, shape, 0, 0],
            [0, 0, decay, 0],
            [0, 0, ratio * decay, 1 - decay],
        ]
    return Bege.from_values(values), jacobian


def _shape_margin(point: Array) -> tuple[float, Array]:
    log_total, slope = np.logaddexp(point[1], point[5]), np.zeros(8)
    slope[[1, 5]] = np.exp(point[[1, 5]] - log_total)
    return float(log_total - np.log(LEAST_TOTAL_SHAPE)), slope


def _fit_from(likelihood: _Likelihood, start: Bege, free: BoolArray, fineness: int = 1) -> BegeFit:
    """The estimate from `start`, with finer integrals for as long as they move its likelihood."""

    def loglik(point: Array) -> tuple[float, Array]:
        value, scores = likelihood.scores(point, fineness)
        return value, scores.sum(axis=0)

    def units(point: Array) -> Array:
        return 1 / np.sqrt(1 + np.nansum(likelihood.scores(point, fineness)[1] ** 2, axis=0))

    problem = Problem(loglik, units, _LOWER, _UPPER, free, _shape_margin)
    summit = climb(problem, np.where(free, _to_point(start), 0.0))

    point, (low, high) = summit.point.copy(), np.array(summit.detail)
    for at in (2, 6):
        if low[at] or low[at + 1]:
            # Without volatility the persistence means nothing: report the nested model.
            point[at : at + 2], low[at : at + 2], high[at : at + 2] = 0.0, (False, True), False
    bounds = [
        f"{_COORDINATES[k]} at its {'lower' if low[k] else 'upper'} bound"
        for k in np.flatnonzero(low | high)
    ]
    if _shape_margin(point)[0] < 1e-5:
        bounds.append(_SMALL_TOTAL)

    process = _to_process(point)[0]
    fine = filter_shocks(likelihood.shocks, process, 2 * fineness).loglik
    error = abs(fine - summit.value)
    if error >= GRID_TOLERANCE and fineness < _FINEST:
        return _fit_from(likelihood, process, free, 2 * fineness)
    converged = summit.converged and error < GRID_TOLERANCE
    return BegeFit(process, fine, converged, summit.iterations, tuple(bounds), error)
