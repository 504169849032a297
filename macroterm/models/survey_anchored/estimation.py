"""Maximum likelihood among stable cycles, and the covariance of the estimates."""

import numpy as np
from scipy.linalg import block_diag

from macroterm.arrays import Array
from macroterm.fitted.status import FitStatus, status_on_bounds
from macroterm.models.survey_anchored.system import (
    FEEDBACK,
    LOWER,
    NOISE,
    Observations,
    cycle_shocks,
    loglik,
)
from macroterm.numerics.derivatives import hessian
from macroterm.numerics.optimise.quasi_newton import Point, ascend
from macroterm.numerics.var import Var

HIGHEST_ROOT, AT_BOUND = 0.99, 0.989
BARRIER = 0.05  # about the log-likelihood that the barrier costs a maximum on the bound
TOLERANCE = 1e-5  # in log-likelihood points
MOST_STEPS = 1000
FLAT = 1e-2  # the least curvature, so that no direction has a standard error above 10


def maximise(data: Observations) -> tuple[Array, FitStatus]:
    """The vector of parameters at the maximum. Every search starts from the same round numbers."""
    alike = block_diag([[1, 0.6, 0.3], [0.6, 1, 0.6], [0.3, 0.6, 1]], 1)
    start = np.concatenate(
        [
            [0.2, 0.1, 0.2],
            0.9 * np.eye(4).ravel(),
            (np.linalg.cholesky(alike) * [0.25, 0.25, 0.25, 1])[LOWER],
            [0.0, 0.5],
            [2.0 if name == "inflation" else 0.1 for name in data.noises[0]],
        ]
    )
    first = _point(start, data)
    assert first
    found = ascend(
        lambda vector: _point(vector, data),
        first,
        lambda vector: _rough_covariance(vector, data),
        TOLERANCE,
        MOST_STEPS,
    )
    feedback = found.point[FEEDBACK].reshape(4, 4)
    at_bound = np.abs(np.linalg.eigvals(feedback)).max() > AT_BOUND
    bounds = [f"a root of the cycles is at its bound of {HIGHEST_ROOT}"] if at_bound else []
    value = found.value + _barrier(feedback)[0]
    return found.point, status_on_bounds(found.converged, found.iterations, value, bounds)


def error_directions(vector: Array, data: Observations) -> Array:
    """Rows (n, n) of independent errors of the estimates, each of one standard deviation.

    They come from the Hessian. A root at its bound counts as known.
    """

    def gradient(at: Array) -> Array:
        point = _point(at, data)
        return point.gradient if point else np.full(len(at), np.nan)

    curvatures, axes = np.linalg.eigh(-hessian(gradient, vector, step=1e-6))
    return np.asarray((axes / np.sqrt(np.maximum(np.abs(curvatures), FLAT))).T)


def _point(vector: Array, data: Observations) -> Point[Array] | None:
    barrier, push = _barrier(vector[FEEDBACK].reshape(4, 4))
    if not np.isfinite(barrier):
        return None
    value, gradient = loglik(vector, data)
    gradient[FEEDBACK] -= push.ravel()
    return Point(vector, value - barrier, gradient, vector)


def _barrier(feedback: Array) -> tuple[float, Array]:
    """A small cost that grows without limit as a root nears HIGHEST_ROOT, and its gradient.

    It sums -log(1 - x z) over all pairs of scaled roots, which stays smooth where two roots meet.
    """
    scaled = feedback / HIGHEST_ROOT
    if np.abs(np.linalg.eigvals(scaled)).max() >= 1:
        return np.inf, np.zeros((4, 4))
    pairs = np.eye(16) - np.einsum("ij,kl->ikjl", scaled, scaled).reshape(16, 16)
    slopes = 2 * np.einsum("jlik,kl->ij", np.linalg.inv(pairs).reshape(4, 4, 4, 4), scaled)
    return -BARRIER * float(np.linalg.slogdet(pairs)[1]), BARRIER * slopes / HIGHEST_ROOT


def _rough_covariance(vector: Array, data: Observations) -> Array:
    """About what the estimates' covariance would be if the states were seen. It scales a search."""
    counts, root = np.isfinite(data.values).sum(axis=0), cycle_shocks(vector)
    shocks = root @ root.T
    spread = Var(np.zeros(4), vector[FEEDBACK].reshape(4, 4), shocks).stationary_moments()[1]
    noise = (0.01 + vector[NOISE] ** 2) / np.bincount(data.noises[1], counts[3:])
    months = counts[0]
    return np.asarray(
        block_diag(
            0.03 / months * np.eye(3),
            np.kron(shocks, np.linalg.pinv(spread)) / months,
            np.diag(shocks.diagonal()[LOWER[0]]) / months,
            np.eye(2) / months,
            np.diag(noise),
        )
    )
