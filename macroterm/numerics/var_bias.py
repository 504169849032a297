"""The small-sample bias of a VAR(1)'s feedback, for one matrix (K, K) or a stack of them.

Least squares understates persistence, so forecasts return to the mean too quickly. Take X_t = mu +
Phi X_{t-1} + v_t, with Var(v) = Sigma, Var(X) = Gamma and the eigenvalues r_i of Phi. With F = Phi'
and T observations, Pope's formula gives the estimate's bias to the order 1/T:

    -Sigma [(I - F)^-1 + F (I - F^2)^-1 + sum_i r_i (I - r_i F)^-1] Gamma^-1 / T
"""

import numpy as np

from macroterm.arrays import Array

MAX_ROOT = 0.9999
_HALVINGS = 8


def largest_roots(feedback: Array) -> Array:
    """The largest modulus (...) among the eigenvalues of each `feedback` (..., K, K)."""
    return np.asarray(np.abs(np.linalg.eigvals(feedback)).max(axis=-1))


def made_stationary(feedback: Array) -> Array:
    """`feedback` (..., K, K), scaled down where its largest root is above `MAX_ROOT`."""
    return feedback * (MAX_ROOT / np.maximum(largest_roots(feedback), MAX_ROOT))[..., None, None]


def bias(feedback: Array, covariance: Array, count: int) -> Array:
    """E[estimate] - `feedback`, (..., K, K), for a stationary VAR and `count` observations.

    In the basis of the eigenvectors the formula's bracket is diagonal, and Gamma is a sum of
    geometric series.
    """
    roots, vectors = np.linalg.eig(feedback)
    inverse = np.linalg.inv(vectors)
    series = 1 / (1 - roots[..., :, None] * roots[..., None, :])
    bracket = 1 / (1 - roots) + roots / (1 - roots**2) + (series * roots[..., None, :]).sum(axis=-1)
    shocks = inverse @ covariance @ inverse.mT
    rotated = (shocks * bracket[..., None, :]) @ np.linalg.solve(shocks * series, inverse)
    return np.asarray(-(vectors @ rotated).real / count)


def without_bias(feedback: Array, covariance: Array, count: int) -> Array:
    """`feedback` (..., K, K) less as much of its bias as keeps the roots within `MAX_ROOT`.

    `covariance` is that of the shocks. An explosive estimate is first scaled down to that root.
    """
    start = made_stationary(feedback.reshape(-1, *feedback.shape[-2:]))
    step = -bias(start, covariance.reshape(start.shape), count)
    corrected = start + step
    too_far = largest_roots(corrected) > MAX_ROOT
    if too_far.any():
        reached, step = start[too_far], step[too_far]
        for _ in range(_HALVINGS):
            step = step / 2
            reached = reached + step * (largest_roots(reached + step) <= MAX_ROOT)[:, None, None]
        corrected[too_far] = reached
    return corrected.reshape(feedback.shape)
