"""The parameters of equations 19 to 21, and which of them an estimation may move.

    z_t = a + Gamma F_t + v_t           N series: the yields, then the macro series
    F_t = mu + A F_{t-1} + u_t          k factors: level, slope, curvature, then the macro factors
    v_t = B v_{t-1} + xi_t              u_t ~ N(0, Q), xi_t ~ N(0, R); B and R are diagonal

v_1 has its stationary law. F_1 ~ N(pi_1, FIRST_MONTH_SPREAD * Q) with pi_1 estimated: that needs
no stationarity of A, and it leaves the likelihood unchanged when the macro factors are rotated.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from macroterm.arrays import Array, BoolArray
from macroterm.fitted.model import MAX_PERSISTENCE
from macroterm.numerics import nelson_siegel
from macroterm.numerics.matrix_kernels import cholesky
from macroterm.numerics.var import Var

CURVE_FACTORS = 3
FIRST_MONTH_SPREAD = 100.0
DECAY_BOUNDS = (0.005, 0.5)
# Within this share of a bound, a parameter is reported as on it.
NEAR_BOUND = 0.01


@dataclass(frozen=True)
class Parameters:
    """One point in the parameter space.

    measurement: (N, 1 + k), the columns a and Gamma.
    persistence, noise_variance: (N,), the diagonals of B and R.
    dynamics: (k, 1 + k), the columns mu and A.
    shock_covariance: (k, k), Q.
    first_mean: (k,), pi_1.
    decay: lambda of equation 2, a month.
    """

    measurement: Array
    persistence: Array
    noise_variance: Array
    dynamics: Array
    shock_covariance: Array
    first_mean: Array
    decay: float

    @property
    def factor_count(self) -> int:
        return len(self.dynamics)

    @property
    def intercept(self) -> Array:
        """a, (N,)."""
        return self.measurement[:, 0]

    @property
    def loadings(self) -> Array:
        """Gamma, (N, k)."""
        return self.measurement[:, 1:]

    @property
    def var(self) -> Var:
        """The factors' VAR: mu, A and Q."""
        return Var(self.dynamics[:, 0], self.dynamics[:, 1:], self.shock_covariance)

    def in_basis(self, shift: Array, basis: Array) -> "Parameters":
        """The same law of the data, written for the factors `shift + basis @ F_t`."""
        forth = np.vstack([np.eye(1, 1 + len(shift)), np.column_stack([shift, basis])])
        back = np.linalg.inv(forth)
        dynamics = basis @ self.dynamics @ back
        dynamics[:, 0] += shift
        return replace(
            self,
            measurement=self.measurement @ back,
            dynamics=dynamics,
            shock_covariance=basis @ self.shock_covariance @ basis.T,
            first_mean=shift + basis @ self.first_mean,
        )


@dataclass(frozen=True)
class Restrictions:
    """What is estimated. Every other entry keeps its starting value (H_1 and H_2 of Appendix A).

    maturities: of the yields, which are the first series, in months.
    free_measurement, free_dynamics: masks of the parameters of the same names.
    variance_floor: the least value of R and of an eigenvalue of Q.
    """

    maturities: Array
    free_measurement: BoolArray
    free_dynamics: BoolArray
    free_decay: bool
    variance_floor: float


def on_bounds(at: Parameters, variance_floor: float) -> tuple[BoolArray, BoolArray]:
    """Masks (N,) of the series whose variance, and whose persistence, is on its bound."""
    highest = MAX_PERSISTENCE - (1 - MAX_PERSISTENCE) * NEAR_BOUND
    return at.noise_variance < variance_floor * (1 + NEAR_BOUND), abs(at.persistence) > highest


def with_decay(measurement: Array, maturities: Array, decay: float) -> Array:
    """`measurement` with the yields' loadings of equation 2 at this decay."""
    changed = measurement.copy()
    changed[: len(maturities), 1 : 1 + CURVE_FACTORS] = nelson_siegel.loadings(maturities, decay)
    return changed


def floored(covariance: Array, floor: float) -> Array:
    """`covariance` with no eigenvalue under `floor`: the likeliest such matrix."""
    excess = covariance.copy()
    excess.flat[:: len(excess) + 1] -= floor
    if not math.isnan(cholesky(excess, len(excess))):  # the usual case, and much the quicker
        return covariance
    values, vectors = np.linalg.eigh(covariance)
    return (vectors * np.maximum(values, floor)) @ vectors.T
