"""Levenberg-Marquardt for likelihoods that are reweighted sums of squares.

scipy's `least_squares` needs the loss to be one fixed sum of squares, and stops on small steps,
which a narrow valley also produces. This search stops when little gain is left to be had.
"""

from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np

from macroterm.arrays import Array
from macroterm.numerics.optimise.result import Optimum


class Point(Protocol):
    """A loss, and residuals r such that its gradient is J'r and its Hessian is close to J'J."""

    @property
    def loss(self) -> float: ...

    @property
    def residuals(self) -> Array: ...


P = TypeVar("P", bound=Point)


def minimise(
    evaluate: Callable[[Array], P],
    linearise: Callable[[P], Array],
    start: Array,
    tolerance: float,
    max_iterations: int,
) -> Optimum[P]:
    """The minimum of `evaluate`'s loss from `start` (n,). `linearise` gives J at a point.

    The search has converged when an undamped Gauss-Newton step would gain less than `tolerance`.
    `evaluate` may return a loss that is not finite, and the step is then shortened.
    """
    where, point, damping = start, evaluate(start), 1e-6
    if not np.isfinite(point.loss):
        return Optimum(where, point.loss, False, 0, point)
    iteration = 0
    while True:
        jacobian = linearise(point)
        scale = np.maximum(np.linalg.norm(jacobian, axis=0), np.finfo(float).tiny)
        left, singular, right = np.linalg.svd(jacobian / scale, full_matrices=False)
        along = (point.residuals @ left) * (singular > 1e-12)
        converged = bool(along @ along / 2 < tolerance)
        if converged or iteration == max_iterations:
            return Optimum(where, point.loss, converged, iteration, point)
        while True:
            moved = where - (along * singular / (singular**2 + damping)) @ right / scale
            trial = evaluate(moved)
            if trial.loss < point.loss:
                break
            damping *= 8
            if damping > 1e8:
                return Optimum(where, point.loss, False, iteration, point)
        where, point, damping, iteration = moved, trial, max(damping / 5, 1e-24), iteration + 1
