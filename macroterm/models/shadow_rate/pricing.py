"""Forward rates and yields above a lower bound, by Wu and Xia's approximation.

The one-month rate n months ahead is bound + s_n g((a_n + b_n'x - bound) / s_n), where
g(z) = z Phi(z) + phi(z). That is the mean of max(bound, u) for a normal u with the deviation s_n.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr

from macroterm.arrays import Array, IntArray
from macroterm.models.shadow_rate.parameters import SHADOW_LOADINGS, Parameters
from macroterm.numerics.affine import MONTHLY_TO_PERCENT


@dataclass(frozen=True)
class BoundedCurve:
    """`intercepts` a (n,), `loadings` b (n, 3) and `variances` s^2 (n,), from 0 months ahead."""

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
        """Mean one-month rates (..., N). The factors' uncertainty just adds to s^2."""
        loadings, variances = self.loadings[ahead], self.variances[ahead]
        if covariance is not None:
            variances = variances + ((loadings @ covariance) * loadings).sum(axis=-1)
        deviations = np.sqrt(np.maximum(variances, 1e-200))
        z = (self.intercepts[ahead] + mean @ loadings.T - self.bound) / deviations
        return self.bound + deviations * (z * ndtr(z) + np.exp(-z * z / 2) / np.sqrt(2 * np.pi))

    def expected(self, mean: Array, covariance: Array | None, maturities: Sequence[int]) -> Array:
        """A yield is the mean of the forward rates over its life."""
        lives = np.array(maturities)
        sums = self.forwards(mean, covariance, np.arange(lives.max())).cumsum(axis=-1)
        return sums[..., lives - 1] / lives


def priced_curve(parameters: Parameters, bound: float, longest: int) -> BoundedCurve:
    """Forward rates from 0 to `longest` months ahead."""
    loadings, covariance = _powers(parameters.roots, longest), parameters.dynamics.covariance
    sums = _before(loadings)
    convexity = ((sums @ covariance) * sums).sum(axis=1) / (2 * MONTHLY_TO_PERCENT)
    variances = _before(((loadings @ covariance) * loadings).sum(axis=1))
    return BoundedCurve(bound, parameters.level - convexity, loadings, variances)


def expected_curve(parameters: Parameters, bound: float, longest: int) -> BoundedCurve:
    """The expected short rates, which the same formula gives exactly under the factors' own VAR."""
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
    """Derivatives by the roots and the shocks' covariance, from those by b, a and s (N, 5)."""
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
    """b_n = (r1^n, r2^n, n r2^(n-1)) for n = 0 .. `longest`."""
    steps = np.arange(longest + 1)
    powers = np.zeros((longest + 1, 3))
    powers[:, :2] = roots ** steps[:, None]
    powers[1:, 2] = steps[1:] * powers[:-1, 1]
    return powers


def _before(terms: Array) -> Array:
    """The sum of the earlier rows."""
    return terms.cumsum(axis=0) - terms
