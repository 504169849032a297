"""The three regressions, on a curve with every month of maturity, in percent a year.

Returns are in the same unit, so a convexity term is divided by 1200.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import eigh

from macroterm.arrays import Array, IntArray
from macroterm.numerics.affine import MONTHLY_TO_PERCENT, AffineModel, YieldMap, price
from macroterm.numerics.var import Var

FIRST_IN_FACTORS = 3  # months; shorter yields are noisy
_NEGLIGIBLE = 1e-11  # share of the first component's variance


@dataclass(frozen=True)
class Components:
    """The factors are (yields from 3 months on - `mean`) @ `weights`, with unit variances."""

    mean: Array
    weights: Array

    def of(self, curve: Array) -> Array:
        return np.asarray((curve[:, FIRST_IN_FACTORS - 1 :] - self.mean) @ self.weights)


@dataclass(frozen=True)
class Pricing:
    """`risk_neutral` has mu - lambda_0 and Phi - lambda_1. `return_variance` is sigma^2."""

    risk_neutral: AffineModel
    return_variance: float

    def yields(self, longest: int, dynamics: Var | None = None) -> YieldMap:
        """From one month on. Under the factors' own `dynamics`, yields without prices of risk."""
        model, lives = self.risk_neutral, np.arange(1, longest + 1)
        if dynamics:
            model = replace(model, intercept=dynamics.intercept, feedback=dynamics.feedback)
        priced = price(model, lives)
        noise = self.return_variance / (2 * MONTHLY_TO_PERCENT) * (lives - 1) / lives
        return YieldMap(priced.intercepts - noise, priced.loadings)


def principal_components(curve: Array, count: int) -> Components:
    """Fewer than `count` if the curve moves in fewer ways."""
    yields = curve[~np.isnan(curve[:, 0]), FIRST_IN_FACTORS - 1 :]
    mean = yields.mean(axis=0)
    centred = yields - mean
    covariance = centred.T @ centred / (len(yields) - 1)
    largest = (len(mean) - count, len(mean) - 1)
    variances, vectors = (part[..., ::-1] for part in eigh(covariance, subset_by_index=largest))
    kept = variances > _NEGLIGIBLE * max(variances[0], 1e-6)
    # Each factor raises the longest yield, so that signs do not flip from one fit to the next.
    signs = np.where(vectors[-1, kept] < 0, -1, 1)
    return Components(mean, vectors[:, kept] * signs / np.sqrt(variances[kept]))


def returned_bonds(longest: int) -> IntArray:
    return np.array([6, *range(12, longest + 1, 12)])


def paired_months(factors: Array) -> IntArray:
    """The months that have factors, as has the month before."""
    return np.flatnonzero(~np.isnan(factors[1:, 0] + factors[:-1, 0])) + 1


def three_steps(curve: Array, factors: Array) -> tuple[Var, Pricing]:
    """The factors' VAR and the prices of bonds, from the pairs of months that `curve` has."""
    seen, later = ~np.isnan(factors[:, 0]), paired_months(factors)
    before, size = _with_constant(factors[later - 1]), factors.shape[1]

    # 1. The VAR. Its constant is then dropped, so that the factors revert to their sample mean.
    feedback = np.linalg.lstsq(before, factors[later])[0][1:].T
    shocks = factors[later] - before[:, 1:] @ feedback.T
    covariance = np.atleast_2d(np.cov(shocks.T))

    # 2. Excess returns on a constant, last month's factors and this month's shocks.
    bonds = returned_bonds(curve.shape[1])
    bought, sold = curve[:, bonds - 1] * bonds - curve[:, :1], curve[:, bonds - 2] * (bonds - 1)
    returns, design = bought[later - 1] - sold[later], np.hstack([before, shocks])
    slopes = np.linalg.lstsq(design, returns)[0]
    variance = float(np.mean((returns - design @ slopes) ** 2))
    expected, exposures = slopes[: size + 1].T, slopes[size + 1 :].T

    # 3. Prices of risk, from the expected returns across bonds.
    convexity = ((exposures @ covariance) * exposures).sum(axis=1) + variance
    expected[:, 0] += convexity / (2 * MONTHLY_TO_PERCENT)
    prices = np.linalg.lstsq(exposures, expected)[0]

    rate = np.linalg.lstsq(_with_constant(factors[seen]), curve[seen, 0])[0]
    neutral = AffineModel(-prices[:, 0], feedback - prices[:, 1:], covariance, rate[0], rate[1:])
    return Var(np.zeros(size), feedback, covariance), Pricing(neutral, variance)


def _with_constant(values: Array) -> Array:
    return np.column_stack([np.ones(len(values)), values])
