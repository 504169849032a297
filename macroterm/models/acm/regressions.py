"""The model's three regressions, on a curve with every month of maturity, in percent a year.

X_t holds K principal components of the yields y, and rx is a bond's excess return over a month,
rx^n_{t+1} = n y^n_t - (n - 1) y^{n-1}_{t+1} - y^1_t.

    1. X_{t+1} = Phi X_t + v_{t+1}                                   Var(v) = Sigma
    2. rx^n_{t+1} = a_n + c_n'X_t + beta_n'v_{t+1} + e^n_{t+1}       Var(e) = sigma^2
    3. a_n + (beta_n' Sigma beta_n + sigma^2) / 2400 = beta_n'lambda_0,    c_n' = beta_n'lambda_1

With the short rate y^1_t = delta_0 + delta_1'X_t, a yield is (A_n + B_n'X_t) / n, where A_1 =
delta_0, B_1 = delta_1 and

    A_{n+1} = A_n + delta_0 - B_n'lambda_0 - (B_n' Sigma B_n + sigma^2) / 2400
    B_{n+1} = delta_1 + (Phi - lambda_1)'B_n

The yields at lambda_0 = lambda_1 = 0 are the expected short rates; the rest is the term premium.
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
        """The factors (T, K) of a `curve` (T, longest) that starts at one month."""
        return np.asarray((curve[:, FIRST_IN_FACTORS - 1 :] - self.mean) @ self.weights)


@dataclass(frozen=True)
class Pricing:
    """The bonds' prices. `risk_neutral` has -lambda_0 and Phi - lambda_1, beside sigma^2."""

    risk_neutral: AffineModel
    return_variance: float

    def yields(self, longest: int, dynamics: Var | None = None) -> YieldMap:
        """The yields of 1 to `longest` months; without prices of risk if `dynamics` is given."""
        model, lives = self.risk_neutral, np.arange(1, longest + 1)
        if dynamics:
            model = replace(model, intercept=dynamics.intercept, feedback=dynamics.feedback)
        priced = price(model, lives)
        noise = self.return_variance / (2 * MONTHLY_TO_PERCENT) * (lives - 1) / lives
        return YieldMap(priced.intercepts - noise, priced.loadings)


def principal_components(curve: Array, count: int) -> Components:
    """The first `count` components of `curve` (T, longest), or fewer if it moves in fewer ways."""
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
    """The maturities whose returns are regressed: 6 months, and whole years to `longest`."""
    return np.array([6, *range(12, longest + 1, 12)])


def paired_months(factors: Array) -> IntArray:
    """The rows of `factors` (T, K) that have values, as has the row before."""
    return np.flatnonzero(~np.isnan(factors[1:, 0] + factors[:-1, 0])) + 1


def three_steps(curve: Array, factors: Array) -> tuple[Var, Pricing]:
    """The VAR of `factors` (T, K), and the bonds' prices that fit `curve` (T, longest)."""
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
