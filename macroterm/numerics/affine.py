"""Zero-coupon yields of a Gaussian affine model, and their exact derivatives.

The state follows X_t = mu + Phi X_{t-1} + e_t with Var(e_t) = Omega, and the one-period rate is
r_t = delta_0 + delta_1' X_t. The n-period yield is then a_n + b_n' X_t (Ang and Piazzesi, 2003).
Nothing is inverted or diagonalised, so unit, repeated, complex and explosive roots all price.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError
from macroterm.numerics.affine_kernels import differentiate, recurse

MONTHLY_TO_PERCENT = 1200.0
Maturities = Sequence[int] | IntArray


@dataclass(frozen=True)
class AffineModel:
    """Dynamics of K states and the short rate. To price bonds, give the risk-neutral dynamics.

    `rate_scale` is the rate's unit: 1200 for percent a year with monthly periods, 1 for decimals
    a period. Yields come out in that unit, and only the convexity term depends on it.
    """

    intercept: Array  # mu, (K,)
    feedback: Array  # Phi, (K, K)
    covariance: Array  # Omega, (K, K), symmetric and possibly singular
    rate_intercept: float  # delta_0
    rate_loadings: Array  # delta_1, (K,)
    rate_scale: float = MONTHLY_TO_PERCENT


@dataclass(frozen=True)
class YieldMap:
    """Yields at N maturities as an affine function of the state."""

    intercepts: Array  # a, (N,)
    loadings: Array  # b, (N, K)

    def at(self, states: Array) -> Array:
        """Yields (..., N) at states (..., K)."""
        return self.intercepts + states @ self.loadings.T


@dataclass(frozen=True)
class YieldDerivatives:
    """Jacobians of a `YieldMap` by mu and Phi, with the output's axes first."""

    intercepts_by_intercept: Array  # (N, K)
    intercepts_by_feedback: Array  # (N, K, K)
    loadings_by_feedback: Array  # (N, K, K, K)


def price(model: AffineModel, maturities: Maturities) -> YieldMap:
    """The yields' intercepts (N,) and loadings (N, K) at `maturities`, in whole periods."""
    return _solve(model, maturities)[0]


def price_with_intercept_effects(
    model: AffineModel, maturities: Maturities
) -> tuple[YieldMap, Array]:
    """The yields as `price` gives them, and da / dmu (N, K). Their intercepts are linear in mu."""
    yields, periods, sums = _solve(model, maturities)
    return yields, _intercept_effects(periods, sums)


def price_with_derivatives(
    model: AffineModel, maturities: Maturities
) -> tuple[YieldMap, YieldDerivatives]:
    """The yields as `price` gives them, and their derivatives. It costs K^4 a period."""
    yields, periods, sums = _solve(model, maturities)
    count, size = yields.loadings.shape
    forward = np.empty((count, size + 1, size * size))
    differentiate(_plain(model.feedback), sums, _tilts(model, sums), _plain(periods), forward)
    by_feedback = forward.reshape(count, size + 1, size, size)
    return yields, YieldDerivatives(
        intercepts_by_intercept=_intercept_effects(periods, sums),
        intercepts_by_feedback=by_feedback[:, 0],
        loadings_by_feedback=by_feedback[:, 1:],
    )


def _solve(model: AffineModel, maturities: Maturities) -> tuple[YieldMap, IntArray, Array]:
    """The yields, the maturities as an array, and n b_n for n = 0 .. the longest."""
    periods = np.asarray(maturities)
    listed = periods.tolist()
    if periods.dtype.kind not in "iu" or min(listed, default=0) < 1:
        raise InputError(f"Maturities must be whole periods from 1 up, not {listed}.")
    size = len(model.intercept)
    square = (size, size)
    # The kernels check no bounds.
    if (model.feedback.shape, model.covariance.shape) != (square, square) or (
        len(model.rate_loadings) != size
    ):
        raise InputError(f"Every part of an affine model must have its intercept's {size} states.")
    drift = np.zeros(max(listed) + 1)
    sums = np.zeros((len(drift), size))
    recurse(
        _plain(model.intercept),
        _plain(model.feedback),
        _plain(model.covariance / model.rate_scale),
        _plain(model.rate_loadings),
        drift,
        sums,
    )
    intercepts = model.rate_intercept + drift[periods] / periods
    return YieldMap(intercepts, sums.take(periods, axis=0) / periods[:, None]), periods, sums


def _intercept_effects(periods: IntArray, sums: Array) -> Array:
    return sums.cumsum(axis=0)[periods - 1] / periods[:, None]


def _tilts(model: AffineModel, sums: Array) -> Array:
    return model.intercept - sums @ (model.covariance / model.rate_scale)


def _plain(values: Array | IntArray) -> Array:
    """A writable C-ordered float copy, so that each kernel compiles once."""
    return np.array(values, dtype=np.float64, order="C")
