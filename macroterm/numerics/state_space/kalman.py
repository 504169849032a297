"""Kalman filter, smoother and exact likelihood gradient of a time-invariant state space.

    y_t = d + Z x_t + e_t,        e_t ~ N(0, diag(h))
    x_t = c + A x_{t-1} + u_t,    u_t ~ N(0, Q),        x_1 ~ N(a, P)

Observations may be missing (NaN), and h, Q and P may be singular. Correlated measurement errors
are handled by rotating the observations to the errors' principal axes, or by moving the errors
into the state. Shapes: T periods, p series, m states.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError
from macroterm.numerics.state_space import kalman_kernels


@dataclass(frozen=True)
class StateSpace:
    """The system matrices. `initial_*` describe the first period's state before its data."""

    observation_intercept: Array  # d (p,)
    loadings: Array  # Z (p, m)
    noise_variances: Array  # h (p,), zero for a series observed exactly
    state_intercept: Array  # c (m,)
    transition: Array  # A (m, m)
    innovation_covariance: Array  # Q (m, m)
    initial_mean: Array  # a (m,)
    initial_covariance: Array  # P (m, m)

    def __post_init__(self) -> None:
        if np.ndim(self.loadings) != 2:
            raise InputError("The loadings must be a matrix of series by states.")
        p, m = np.shape(self.loadings)
        shapes = [(p,), (p, m), (p,), (m,), (m, m), (m, m), (m,), (m, m)]
        for field, shape in zip(fields(self), shapes, strict=True):
            # The kernels check no bounds, and compile once for writable C-ordered float64.
            value = np.array(getattr(self, field.name), dtype=float, order="C")
            if value.shape != shape:
                raise InputError(
                    f"With {p} series and {m} states, {field.name} must have shape {shape}, "
                    f"not {value.shape}."
                )
            object.__setattr__(self, field.name, value)


@dataclass(frozen=True)
class Filtered:
    """Moments of the state given the past (`predicted_*`) and given the present too.

    `errors`, `variances` and `gains` belong to each observation given the past and the series
    before it in the same period. They are zero where it is missing or adds nothing.
    """

    logliks: Array  # (T,), -inf where exact observations contradict each other
    predicted_mean: Array  # (T, m)
    predicted_covariance: Array  # (T, m, m)
    mean: Array  # (T, m)
    covariance: Array  # (T, m, m)
    errors: Array  # (T, p)
    variances: Array  # (T, p)
    gains: Array  # (T, p, m)
    twins: IntArray  # (T,), an earlier period with the same covariances and gains, or itself

    @property
    def loglik(self) -> float:
        return float(self.logliks.sum())


@dataclass(frozen=True)
class Smoothed:
    """Moments of the state given all the data."""

    mean: Array  # (T, m)
    covariance: Array  # (T, m, m)


@dataclass(frozen=True)
class _Adjoint:
    """The outputs of `kalman_kernels.backward`, which describes them."""

    scores: Array
    information: Array
    error_scores: Array
    error_information: Array
    loading_terms: Array
    twins: IntArray


def kalman_filter(system: StateSpace, observations: Array) -> Filtered:
    """The state's moments and the log-likelihood in each period of `observations` (T, p)."""
    p, m = system.loadings.shape
    observations = np.asarray(observations, dtype=float)
    if observations.ndim != 2 or observations.shape[1] != p or not len(observations):
        raise InputError(
            f"The observations must have at least one row and {p} columns, one for each row of "
            f"the loadings, not shape {observations.shape}."
        )
    if (system.noise_variances < 0).any():
        raise InputError("A noise variance is negative: use zero for an exact observation.")
    n = len(observations)
    shapes = [(n,), (n, m), (n, m, m), (n, m), (n, m, m), (n, p), (n, p), (n, p, m)]
    result = Filtered(*_outputs(shapes))
    if not np.isfinite(system.observation_intercept).all():
        result.logliks[:] = np.nan  # the kernel would take these series for missing
    result.predicted_mean[0] = system.initial_mean
    result.predicted_covariance[0] = system.initial_covariance
    kalman_kernels.forward(
        np.ascontiguousarray(observations - system.observation_intercept),
        system.loadings,
        system.noise_variances,
        system.state_intercept,
        system.transition,
        system.innovation_covariance,
        result.predicted_mean,
        result.predicted_covariance,
        result.mean,
        result.covariance,
        result.errors,
        result.variances,
        result.gains,
        result.logliks,
        result.twins,
    )
    return result


def smooth(system: StateSpace, filtered: Filtered) -> Smoothed:
    """The state's moments given all the data, from the filter's. No covariance is inverted."""
    adjoint = _adjoint(system, filtered)
    carried = system.transition @ filtered.covariance[:-1]
    learned = adjoint.information[1:] @ carried
    covariance = filtered.covariance.copy()
    covariance[:-1] -= carried.mT @ learned
    return Smoothed(
        mean=_smoothed_mean(filtered, adjoint),
        covariance=(covariance + covariance.mT) / 2,
    )


def loglik_gradient(system: StateSpace, filtered: Filtered) -> StateSpace:
    """The derivative of the log-likelihood with respect to every entry of `system`.

    It costs about two passes of the filter. For a small change of the system the likelihood
    moves by the sum of gradient * change over all entries, both triangles of a covariance
    included. So if Q = L L', the gradient with respect to L is 2 G L, with G that of Q.
    """
    adjoint = _adjoint(system, filtered)
    mean = _smoothed_mean(filtered, adjoint)
    first, later = adjoint.scores[0], adjoint.scores[1:]
    distinct, places = np.unique(adjoint.twins[:-1], return_inverse=True)
    carried = system.transition @ filtered.covariance[distinct]
    learned = (adjoint.information[distinct + 1] @ carried)[places]
    return StateSpace(
        observation_intercept=adjoint.error_scores.sum(axis=0),
        loadings=adjoint.error_scores.T @ mean + adjoint.loading_terms,
        noise_variances=((adjoint.error_scores**2).sum(axis=0) - adjoint.error_information) / 2,
        state_intercept=later.sum(axis=0),
        transition=later.T @ mean[:-1] - learned.sum(axis=0),
        innovation_covariance=(later.T @ later - adjoint.information[1:].sum(axis=0)) / 2,
        initial_mean=first,
        initial_covariance=(np.outer(first, first) - adjoint.information[0]) / 2,
    )


def _adjoint(system: StateSpace, filtered: Filtered) -> _Adjoint:
    n, p, m = filtered.gains.shape
    if system.loadings.shape != (p, m):
        raise InputError("These results were filtered with another system: filter again.")
    result = _Adjoint(*_outputs([(n, m), (n, m, m), (n, p), (p,), (p, m)]))
    kalman_kernels.backward(
        system.loadings,
        system.transition.T.copy(),
        filtered.covariance,
        filtered.errors,
        filtered.variances,
        filtered.gains,
        filtered.twins,
        result.scores,
        result.information,
        result.error_scores,
        result.error_information,
        result.loading_terms,
        result.twins,
    )
    return result


def _outputs(shapes: Sequence[tuple[int, ...]]) -> list[Any]:
    """Zeroed arrays of these shapes, and one for the twins. The first has a row for each period."""
    return [*map(np.zeros, shapes), np.zeros(shapes[0][0], dtype=np.int64)]


def _smoothed_mean(filtered: Filtered, adjoint: _Adjoint) -> Array:
    correction = np.einsum("tjk,tk->tj", filtered.predicted_covariance, adjoint.scores)
    return filtered.predicted_mean + correction
