"""Central differences, for standard errors and the delta method."""

from collections.abc import Callable

import numpy as np

from macroterm.arrays import Array


def jacobian(
    function: Callable[[Array], Array | float], point: Array, step: float = 1e-5, floor: float = 1.0
) -> Array:
    """The derivatives (..., n) of `function`, whose values have the shape (...), at `point` (n,).

    Each argument moves by `step` times its size, or times `floor` if that is larger.
    """
    moves = np.diag(step * np.maximum(np.abs(point), floor))
    columns = [
        (np.asarray(function(point + move)) - function(point - move)) / (2 * move.sum())
        for move in moves
    ]
    return np.stack(columns, axis=-1)


def hessian(
    gradient: Callable[[Array], Array], point: Array, step: float = 1e-5, floor: float = 1.0
) -> Array:
    """The symmetric Hessian (n, n) from an exact gradient."""
    second = jacobian(gradient, point, step, floor)
    return (second + second.T) / 2


def delta_method(
    gradient: Callable[[Array], Array], point: Array, values: Callable[[Array], Array]
) -> Array:
    """Standard errors (m,) of the m `values` of a log-likelihood's maximum `point` (n,).

    They come from differences of its `gradient`. They are NaN for a value that does not move, and
    all NaN if `point` is no strict maximum.
    """
    information = -hessian(gradient, point, step=1e-6)
    slopes = jacobian(values, point, step=1e-6)
    with np.errstate(all="ignore"):
        scale = 1 / np.sqrt(np.diag(information))
    scaled = information * np.outer(scale, scale)
    if not np.isfinite(scaled).all() or np.linalg.eigvalsh(scaled)[0] <= 0:
        return np.full(len(slopes), np.nan)
    variances = np.sum((slopes * scale) @ np.linalg.inv(scaled) * (slopes * scale), axis=1)
    return np.sqrt(np.where(variances > 0, variances, np.nan))
