"""Maximise a log-likelihood whose optimum may lie on a bound, and say on which.

The other searches of this package need an interior optimum. This rescales and restarts SLSQP.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from macroterm.arrays import Array, BoolArray
from macroterm.numerics.optimise.result import Optimum

Smooth = Callable[[Array], tuple[float, Array]]  # a value and its gradient

_ROUNDS = 8
_NO_GAIN = 1e-4
_ON_BOUND = 1e-6


@dataclass(frozen=True)
class Problem:
    """Maximise `loglik` over the `free` coordinates, within a box and with `margin` >= 0.

    `units` gives, at a point, moves of each coordinate that matter about equally.
    """

    loglik: Smooth
    units: Callable[[Array], Array]
    lower: Array
    upper: Array
    free: BoolArray
    margin: Smooth | None = None


def climb(problem: Problem, start: Array) -> Optimum[tuple[BoolArray, BoolArray]]:
    """The maximum from `start` (n,). Its detail marks the coordinates on a lower and upper bound.

    On a flat ridge one search can stop early, so it is repeated until a fresh one gains nothing.
    """
    point, last, iterations = np.clip(start, problem.lower, problem.upper), -np.inf, 0
    for _ in range(_ROUNDS):
        point, loglik, success, steps = _search(problem, point)
        iterations += steps
        if converged := success and abs(loglik - last) < _NO_GAIN:
            break
        last = loglik
    low, high = point - problem.lower < _ON_BOUND, problem.upper - point < _ON_BOUND
    return Optimum(point, loglik, converged, iterations, (low & problem.free, high & problem.free))


def _search(problem: Problem, origin: Array) -> tuple[Array, float, bool, int]:
    free, margin = problem.free, problem.margin
    unit = problem.units(origin)[free]

    def place(step: Array) -> Array:
        point = origin.copy()
        point[free] += unit * step
        return np.clip(point, problem.lower, problem.upper)

    def objective(step: Array) -> tuple[float, Array]:
        loglik, gradient = problem.loglik(place(step))
        if not np.isfinite(loglik + gradient.sum()):
            return np.inf, np.zeros_like(step)
        return -loglik, -gradient[free] * unit

    constraints = margin and {
        "type": "ineq",
        "fun": lambda step: margin(place(step))[0],
        "jac": lambda step: margin(place(step))[1][free] * unit,
    }
    room = np.column_stack([problem.lower - origin, problem.upper - origin])
    result = minimize(
        objective,
        np.zeros(len(unit)),
        jac=True,
        method="SLSQP",
        bounds=room[free] / unit[:, None],
        constraints=constraints or (),
        options={"ftol": 1e-6, "maxiter": 200},
    )
    success = bool(result.success and np.isfinite(result.fun))
    return place(result.x), -float(result.fun), success, int(result.nit)
