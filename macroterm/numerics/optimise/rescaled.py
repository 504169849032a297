"""Maximise a smooth but badly scaled log-likelihood whose exact gradient is known.

BFGS runs in coordinates in which the current Hessian is the identity. Convergence is judged by
the gain that a Newton step still promises, which does not depend on the parameters' units, and
by the absence of any direction of ascent, so that a saddle does not pass for a maximum.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from macroterm.arrays import Array
from macroterm.numerics.derivatives import jacobian
from macroterm.numerics.optimise.result import Optimum

Objective = Callable[[Array], tuple[float, Array]]
# The columns of its detail are steps in which the last Hessian was minus the identity.
Maximum = Optimum[Array]

STEP = 1e-4  # of a difference, in standard errors
FIRST_SCALE = 1e-3  # stands for a standard error until a Hessian has been taken
FLAT = 1e-2  # curvatures are floored here, which presumes parameters of order one or less
NEAR = 1.0  # a Hessian still describes a point whose log-likelihood is this much higher


def maximise(
    objective: Objective, start: Array, tolerance: float = 1e-7, rounds: int = 30
) -> Maximum:
    """The maximum from `start` (n,), within `tolerance` log-likelihood points if it converged.

    `objective` gives the log-likelihood and its gradient. Each round takes one Hessian. The first
    only finds the scales, so it never ends the search.
    """
    objective = _guarded(objective)
    scales = np.diag(FIRST_SCALE * np.maximum(np.abs(start), 1))
    found: Maximum = Optimum(start, objective(start)[0], False, 0, scales)
    for number in range(rounds):
        second = _hessian(objective, found.point, found.detail)
        if not (np.isfinite(found.value) and np.isfinite(second).all()):
            break
        curvatures, axes = np.linalg.eigh(-second)
        basis = axes / np.sqrt(np.maximum(np.abs(curvatures), FLAT))
        concave = curvatures[0] > -FLAT
        origin = found.point if concave else _off_saddle(objective, found.point, basis[:, 0])
        climbed = _climb(objective, origin, basis, tolerance)
        gain = climbed.value - found.value
        found = replace(climbed, iterations=found.iterations + climbed.iterations)
        if number == 0:
            continue
        if found.converged and gain < (NEAR if concave else tolerance):
            return found
        if gain <= 0:
            break
    return replace(found, converged=False)


def follow(
    objective: Objective, earlier: Maximum, watched: Iterable[Array] = (), tolerance: float = 1e-7
) -> Maximum:
    """The maximum after a small change of the data, from the `earlier` one and its Hessian.

    That saves most of the work, but misses a maximum that has turned into a saddle, as one on an
    axis of symmetry can. So the curvature along each `watched` direction is measured anew.
    """
    guarded = _guarded(objective)
    found = _climb(guarded, earlier.point, earlier.detail, tolerance)
    if found.converged and all(_curvature(guarded, found.point, way) < FLAT for way in watched):
        return found
    return maximise(objective, found.point, tolerance)


def _hessian(objective: Objective, point: Array, basis: Array) -> Array:
    """The Hessian, by one-sided differences along the well-scaled columns of `basis`."""
    gradient = objective(point)[1]
    changes = np.array([objective(point + STEP * step)[1] - gradient for step in basis.T])
    scaled, back = changes @ basis / STEP, np.linalg.inv(basis)
    return back.T @ (scaled + scaled.T) @ back / 2


def _curvature(objective: Objective, point: Array, direction: Array) -> float:
    unit = direction / np.linalg.norm(direction)
    change = jacobian(lambda length: objective(point + length * unit)[1], np.zeros(1), step=1e-6)
    return float(unit @ change[:, 0])


def _climb(objective: Objective, origin: Array, basis: Array, tolerance: float) -> Maximum:
    """Where BFGS ends, in steps along `basis`. `converged` means only a stationary point."""

    def descent(move: Array) -> tuple[float, Array]:
        value, gradient = objective(origin + basis @ move)
        return -value, -gradient @ basis

    options = {"gtol": np.sqrt(tolerance), "norm": 2, "maxiter": 30 + 2 * len(origin)}
    with np.errstate(all="ignore"):
        found = minimize(descent, np.zeros_like(origin), jac=True, method="BFGS", options=options)
    if not np.isfinite(found.fun):
        return Optimum(origin, objective(origin)[0], False, found.nit, basis)
    stationary = bool(found.jac @ found.jac / 2 < tolerance)
    return Optimum(origin + basis @ found.x, -float(found.fun), stationary, found.nit, basis)


def _off_saddle(objective: Objective, point: Array, direction: Array) -> Array:
    """The best point along `direction`, in which the gradient may be zero at a saddle."""
    trials = [point + length * direction for length in (0, 1, -1, 0.1, -0.1, 0.01, -0.01)]
    return max(trials, key=lambda trial: objective(trial)[0])


def _guarded(objective: Objective) -> Objective:
    """`objective` with a memory of its points, and minus infinity where the model breaks down."""
    seen: dict[bytes, tuple[float, Array]] = {}

    def remembered(point: Array) -> tuple[float, Array]:
        key = point.tobytes()
        if key not in seen:
            seen[key] = evaluate(point)
        return seen[key]

    def evaluate(point: Array) -> tuple[float, Array]:
        try:
            with np.errstate(all="ignore"):
                value, gradient = objective(point)
            if np.isfinite(value + gradient.sum()):
                return value, gradient
        except np.linalg.LinAlgError:
            pass
        return -np.inf, np.full(len(point), np.nan)

    return remembered
