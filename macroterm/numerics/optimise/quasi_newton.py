"""Quasi-Newton ascent that never goes down, and whose curvature can be handed to the next problem.

Started from the inverse complete-data information, this is the acceleration of EM by Jamshidian
and Jennrich (1997). scipy's BFGS costs the cube of the dimension a step, and its L-BFGS-B takes no
starting curvature.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from scipy.linalg import blas

from macroterm.arrays import Array
from macroterm.numerics.optimise.result import Optimum

T = TypeVar("T")

QUIET_STEPS = 5
_SUFFICIENT_RISE = 1e-4
_STILL_STEEP = 0.9
_TRIALS = 20


@dataclass(frozen=True)
class Point(Generic[T]):
    """The objective at `vector`, with whatever else its evaluation found."""

    vector: Array
    value: float
    gradient: Array
    detail: T


@dataclass(frozen=True)
class Ascent(Generic[T]):
    """The record of a climb: the objective's `values` after each step, and its `last` detail.

    `metric` (n, n) estimates minus the inverse Hessian, and can start a neighbouring search.
    """

    values: list[float]
    last: T
    metric: Array


def ascend(
    evaluate: Callable[[Array], Point[T] | None],
    point: Point[T],
    safe_metric: Callable[[T], Array],
    tolerance: float,
    max_steps: int,
    metric: Array | None = None,
) -> Optimum[Ascent[T]]:
    """The maximum that BFGS reaches from `point`. `evaluate` gives None outside its domain.

    A metric stands for minus the inverse Hessian. BFGS learns one, from `metric` on if it is given,
    and where that finds no way up `safe_metric` replaces it. The search has converged when
    QUIET_STEPS steps together gained less than `tolerance`, and both metrics predict less than that
    to remain.
    """
    fresh = metric is None
    metric = np.array(safe_metric(point.detail) if metric is None else metric, order="F")
    values = [point.value]
    converged = False
    while len(values) <= max_steps:
        direction = metric @ point.gradient
        slope = float(direction @ point.gradient)
        quiet = len(values) > QUIET_STEPS and values[-1] - values[-1 - QUIET_STEPS] < tolerance
        higher = None
        if slope > 0 and not (quiet and slope < tolerance):
            higher = _line_search(evaluate, point, direction, slope)
        if higher is not None:
            metric = _updated(
                metric, higher.vector - point.vector, point.gradient - higher.gradient
            )
            point, fresh = higher, False
            values.append(point.value)
            continue
        metric_now = safe_metric(point.detail)
        converged = max(slope, float(point.gradient @ metric_now @ point.gradient)) < tolerance
        if converged or fresh:
            break
        metric, fresh = np.array(metric_now, order="F"), True
    ascent = Ascent(values[1:], point.detail, metric)
    return Optimum(point.vector, point.value, converged, len(ascent.values), ascent)


def _line_search(
    evaluate: Callable[[Array], Point[T] | None], point: Point[T], direction: Array, slope: float
) -> Point[T] | None:
    """A higher point along `direction`, or None. Long steps cross plateaus."""
    length, best = 1.0, None
    for _ in range(_TRIALS):
        trial = evaluate(point.vector + length * direction)
        rise = -np.inf if trial is None else trial.value - point.value
        if trial and rise > _SUFFICIENT_RISE * length * slope:
            if best and trial.value <= best.value:
                break
            best = trial
            if length < 1 or trial.gradient @ direction < _STILL_STEEP * slope:
                break
            length *= 4
        elif best or length * slope < 1e-13 * abs(point.value):  # lost in rounding
            break
        else:
            length *= max(0.1, 0.5 / (1 - rise / (length * slope)))  # the top of a parabola
    return best


def _updated(metric: Array, step: Array, fall: Array) -> Array:
    """The BFGS update, in place, for a `step` over which the gradient fell by `fall`."""
    curvature = float(step @ fall)
    if curvature <= 0:
        return metric
    predicted = metric @ fall
    ratio = float(fall @ predicted) / curvature
    half = ((1 + ratio) / 2 * step - predicted) / curvature
    metric = blas.dger(1.0, half, step, a=metric, overwrite_a=True)
    return np.asarray(blas.dger(1.0, step, half, a=metric, overwrite_a=True))
