"""The model's equations, in percent a year: forward rates and yields above a lower bound.

    x_{t+1} = mu + rho x_t + Sigma e_{t+1}        three factors, e ~ N(0, I)
    r_t = max(bound, delta_0 + x1_t + x2_t)       the short rate; the second term is the shadow rate

Bonds are priced as if x had no constant and the feedback [[r1, 0, 0], [0, r2, 1], [0, 0, r2]]. By
Wu and Xia's approximation, the one-month forward rate n months ahead is then

    f_n = bound + s_n g((a_n + b_n'x - bound) / s_n),    g(z) = z Phi(z) + phi(z)
    b_n = (r1^n, r2^n, n r2^(n-1))
    a_n = delta_0 - |Sigma' (b_0 + ... + b_{n-1})|^2 / 2400
    s_n^2 = |Sigma' b_0|^2 + ... + |Sigma' b_{n-1}|^2

That is the mean of max(bound, u) for u ~ N(a_n + b_n'x, s_n^2). A yield is the mean of the forward
rates over its life. An observed forward rate has an independent error of variance omega.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from macroterm.arrays import Array, IntArray
from macroterm.numerics.affine import MONTHLY_TO_PERCENT
from macroterm.numerics.var import Var

SHADOW_LOADINGS = np.array([1.0, 1.0, 0.0])  # delta_1
LOWER = np.tril_indices(3)


@dataclass(frozen=True)
class Parameters:
    """The 22 parameters. Derivatives by them have the same form.

    intercept, feedback: mu (3,) and rho (3, 3) of the factors' VAR.
    roots: (2,), r1 and r2 of the risk-neutral feedback.
    volatility: Sigma (3, 3), a lower triangle except within a search.
    level: delta_0.
    error_deviation: the square root of omega.
    """

    intercept: Array
    feedback: Array
    roots: Array
    volatility: Array
    level: float
    error_deviation: float

    @property
    def dynamics(self) -> Var:
        return Var(self.intercept, self.feedback, self.volatility @ self.volatility.T)

    @property
    def values(self) -> Array:
        """The parameters as one vector (22,), in the order of the fields."""
        parts = (self.intercept, self.feedback.ravel(), self.roots, self.volatility[LOWER])
        return np.concatenate([*parts, [self.level, self.error_deviation]])


@dataclass(frozen=True)
class BoundedCurve:
    """The rates f_n from n = 0: `intercepts` a (n,), `loadings` b (n, 3), `variances` s^2 (n,)."""

    bound: float
    intercepts: Array
    loadings: Array
    variances: Array

    @property
    def covered(self) -> range:
        return range(1, len(self.intercepts) + 1)

    def in_terms_of(self, shift: Array, rotation: Array) -> "BoundedCurve":
        """The same curve for the factors `shift` + `rotation` @ x."""
        loadings = self.loadings @ np.linalg.inv(rotation)
        return replace(self, intercepts=self.intercepts - loadings @ shift, loadings=loadings)

    def forwards(self, mean: Array, covariance: Array | None, ahead: IntArray) -> Array:
        """Mean forward rates (..., N) for factors with this `mean` (..., 3) and `covariance`.

        The rates begin `ahead` (N,) months from now. The factors' uncertainty just adds to s^2.
        """
        loadings, variances = self.loadings[ahead], self.variances[ahead]
        if covariance is not None:
            variances = variances + ((loadings @ covariance) * loadings).sum(axis=-1)
        deviations = np.sqrt(np.maximum(variances, 1e-200))
        z = (self.intercepts[ahead] + mean @ loadings.T - self.bound) / deviations
        return self.bound + deviations * (z * ndtr(z) + np.exp(-z * z / 2) / np.sqrt(2 * np.pi))

    def expected(self, mean: Array, covariance: Array | None, maturities: Sequence[int]) -> Array:
        """Mean yields (..., N) at `maturities`: the means of `forwards` over each bond's life."""
        lives = np.array(maturities)
        sums = self.forwards(mean, covariance, np.arange(lives.max())).cumsum(axis=-1)
        return sums[..., lives - 1] / lives


def priced_curve(parameters: Parameters, bound: float, longest: int) -> BoundedCurve:
    """The curve of the model's forward rates, from 0 to `longest` months ahead."""
    loadings, covariance = _powers(parameters.roots, longest), parameters.dynamics.covariance
    sums = _before(loadings)
    convexity = ((sums @ covariance) * sums).sum(axis=1) / (2 * MONTHLY_TO_PERCENT)
    variances = _before(((loadings @ covariance) * loadings).sum(axis=1))
    return BoundedCurve(bound, parameters.level - convexity, loadings, variances)


def expected_curve(parameters: Parameters, bound: float, longest: int) -> BoundedCurve:
    """The curve of expected short rates, which f_n gives exactly under the factors' own VAR."""
    loadings, power = SHADOW_LOADINGS[None], parameters.feedback
    while len(loadings) <= longest:
        loadings, power = np.vstack([loadings, loadings @ power]), power @ power
    loadings = loadings[: longest + 1]
    variances = _before(((loadings @ parameters.volatility) ** 2).sum(axis=1))
    drift = _before(loadings @ parameters.intercept)
    return BoundedCurve(bound, parameters.level + drift, loadings, variances)


def pull_back(
    parameters: Parameters, curve: BoundedCurve, ahead: IntArray, by_curve: Array
) -> tuple[Array, Array]:
    """Derivatives by the roots (2,) and by Sigma Sigma' (3, 3), from those by b, a and s (N, 5)."""
    loadings, covariance = curve.loadings, parameters.dynamics.covariance
    steps = np.arange(len(loadings))
    earlier = (steps < ahead[:, None]).astype(float)
    sums = earlier @ loadings
    by_sums = -sums * by_curve[:, 3:4] / MONTHLY_TO_PERCENT
    weighted = loadings * (by_curve[:, 4] / np.sqrt(curve.variances[ahead]) @ earlier)[:, None]
    by_loadings = (weighted + earlier.T @ by_sums) @ covariance
    by_loadings[ahead] += by_curve[:, :3]
    slopes = (by_loadings[1:] * steps[1:, None] * loadings[:-1]).sum(axis=0)
    by_roots = np.array([slopes[0], slopes[1] + slopes[2]])
    return by_roots, (loadings.T @ weighted + sums.T @ by_sums) / 2


def _powers(roots: Array, longest: int) -> Array:
    """b_n (1 + longest, 3) for n from 0."""
    steps = np.arange(longest + 1)
    powers = np.zeros((longest + 1, 3))
    powers[:, :2] = roots ** steps[:, None]
    powers[1:, 2] = steps[1:] * powers[:-1, 1]
    return powers


def _before(terms: Array) -> Array:
    """For each row of `terms`, the sum of the earlier rows."""
    return terms.cumsum(axis=0) - terms
