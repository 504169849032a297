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

# The search runs over each side's log variance, log mean shape, -ln(1 - persistence) and
# volatility / persistence, which turns the paper's restrictions into a box.
_COORDINATES = ("variance", "mean shape", "persistence", "volatility")
_LOWER = np.tile([np.log(1e-3), np.log(1e-3), 0.0, 0.0], 2)
_UPPER = np.tile([np.log(20.0), np.log(200.0), np.log(1000.0), 1.0], 2)
_DYNAMIC = np.tile([False, False, True, True], 2)


@dataclass(frozen=True)
class BegeFit:
    process: Bege
    loglik: float
    converged: bool
    iterations: int
    bounds: tuple[str, ...]  # such as "good volatility at its lower bound"
    grid_error: float  # change of `loglik` when the integrals are made twice as fine


def fit_bege(
    shocks: Array, constant: Sequence[str] = (), starts: Sequence[Bege] | None = None
) -> BegeFit:
    """The best optimum over `starts`. The sides named in `constant` have a constant shape.

    `shocks`, (T,), should have a variance near one; NaN is a missing quarter.
    """
    free = ~(_DYNAMIC & np.repeat([side in constant for side in SIDES], 4))
    fits = [_fit_from(shocks, start, free) for start in starts or _spread_starts(shocks)]
    return max(fits, key=lambda fit: (fit.converged, np.nan_to_num(fit.loglik, nan=-np.inf)))


def refit_simulated(
    process: Bege, observed: BoolArray, constant: Sequence[str], rng: np.random.Generator
) -> BegeFit:
    """One draw of the parametric bootstrap: a path with the data's length and gaps, refitted."""
    path = simulate(process, len(observed), rng)[:, 0]
    return fit_bege(np.where(observed, path, np.nan), constant, starts=[process])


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


def _scores(shocks: Array, point: Array, fineness: int) -> tuple[float, Array]:
    process, jacobian = _to_process(point)
    filtered = filter_shocks(shocks, process, fineness)
    return filtered.loglik, filtered.scores @ jacobian


def _shape_margin(point: Array) -> tuple[float, Array]:
    log_total, slope = np.logaddexp(point[1], point[5]), np.zeros(8)
    slope[[1, 5]] = np.exp(point[[1, 5]] - log_total)
    return float(log_total - np.log(LEAST_TOTAL_SHAPE)), slope


def _fit_from(shocks: Array, start: Bege, free: BoolArray, fineness: int = 1) -> BegeFit:
    """Where finer integrals move the likelihood at the optimum, the search goes on with them."""

    def loglik(point: Array) -> tuple[float, Array]:
        value, scores = _scores(shocks, point, fineness)
        return value, scores.sum(axis=0)

    def units(point: Array) -> Array:
        return 1 / np.sqrt(1 + np.nansum(_scores(shocks, point, fineness)[1] ** 2, axis=0))

    problem = Problem(loglik, units, _LOWER, _UPPER, free, _shape_margin)
    summit = climb(problem, np.where(free, _to_point(start), 0.0))

    point, low, high = summit.point.copy(), summit.at_lower.copy(), summit.at_upper.copy()
    for at in (2, 6):
        if low[at] or low[at + 1]:
            # Without volatility the persistence means nothing: report the nested model.
            point[at : at + 2], low[at : at + 2], high[at : at + 2] = 0.0, (False, True), False
    bounds = [
        f"{SIDES[k // 4]} {_COORDINATES[k % 4]} at its {'lower' if low[k] else 'upper'} bound"
        for k in np.flatnonzero(low | high)
    ]
    if _shape_margin(point)[0] < 1e-5:
        bounds.append("total shape at its lower bound")

    process = _to_process(point)[0]
    fine = filter_shocks(shocks, process, 2 * fineness).loglik
    error = abs(fine - summit.loglik)
    if error >= GRID_TOLERANCE and fineness < _FINEST:
        return _fit_from(shocks, process, free, 2 * fineness)
    converged = summit.converged and error < GRID_TOLERANCE
    return BegeFit(process, fine, converged, summit.iterations, tuple(bounds), error)
