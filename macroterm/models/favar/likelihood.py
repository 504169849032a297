"""The likelihood of the yields given the states, with one error variance a maturity.

With the variances concentrated out it is -T/2 times the sum of the logs of each maturity's squared
errors. A pricing error is the error of an unrestricted regression on the states plus the distance
of the model from that regression, and the two are orthogonal. So a trial costs the same for any
sample length, and the regressions' likelihood is a ceiling on the model's.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError
from macroterm.models.favar.kernels import reweighted
from macroterm.numerics.affine import (
    AffineModel,
    YieldMap,
    price_with_derivatives,
    price_with_intercept_effects,
)
from macroterm.numerics.regression import ols
from macroterm.numerics.var import Var

# In percent. It keeps the likelihood bounded where the states span a yield exactly.
LEAST_ERROR = 1e-4


@dataclass(frozen=True)
class Misfit:
    """How far a model is from the regressions.

    `loss` is the log-likelihood that it gives up, `weights` (N,) are one over the errors'
    standard deviations, and `residuals` (N (1 + K),) are the weighted distances.
    """

    loss: float
    weights: Array
    residuals: Array


@dataclass(frozen=True)
class Trial(Misfit):
    """A misfit with its prices of risk (K, 1 + K): lambda_0 beside lambda_1 of equation 6."""

    prices: Array


@dataclass(frozen=True)
class Likelihood:
    """The likelihood in the prices of risk, for N maturities and K states, the short rate last."""

    var: Var
    maturities: IntArray
    months: int
    state_means: Array  # (K,)
    state_root: Array  # (K, K); times its transpose, the centred states' sum of squares
    yield_means: Array  # (N,)
    slopes: Array  # (N, K), of the regressions
    squares: Array  # (N,), the regressions' sums of squared errors

    @classmethod
    def of(cls, var: Var, states: Array, yields: Array, maturities: IntArray) -> "Likelihood":
        """The likelihood on the complete rows of `states` (T, K) and `yields` (T, N)."""
        fit = ols(yields, states)
        used = states[fit.used]
        centred = used - used.mean(axis=0)
        spread = np.maximum(centred.std(axis=0), 1e-12 * np.abs(used).max() + 1e-300)
        if np.linalg.eigvalsh(var.covariance / np.outer(spread, spread))[0] < 1e-10:
            raise InputError(
                "A state of the FAVAR is constant, or follows exactly from the others and their "
                "lags. Use fewer `factors` or `lags`, or other `series`."
            )
        return cls(
            var,
            maturities,
            fit.count,
            used.mean(axis=0),
            np.linalg.cholesky(centred.T @ centred),
            fit.target.mean(axis=0),
            fit.coefficients[1:].T,
            np.maximum((fit.residuals**2).sum(axis=0), fit.count * LEAST_ERROR**2),
        )

    @property
    def ceiling(self) -> float:
        """The log-likelihood of the unrestricted regressions."""
        return float(-self.months / 2 * (np.log(2 * np.pi * self.squares / self.months) + 1).sum())

    @property
    def on_floor(self) -> bool:
        """Whether the states span a yield so well that its error's variance is at the floor."""
        return bool((self.squares <= self.months * LEAST_ERROR**2).any())

    @cached_property
    def impact(self) -> Array:
        """Sigma of equation 2, lower triangular."""
        return np.linalg.cholesky(self.var.covariance)

    @cached_property
    def feedback(self) -> Array:
        """Phi, summed over the lags."""
        size = len(self.state_means)
        return self.var.feedback.reshape(size, -1, size).sum(axis=1)

    @cached_property
    def short_rate(self) -> Array:
        """delta, which picks the short rate from the states."""
        return np.eye(len(self.state_means))[-1]

    def risk_neutral(self, prices: Array) -> AffineModel:
        """The dynamics of equations 8 and 9: mu - Sigma lambda_0 and Phi - Sigma lambda_1."""
        shift = self.impact @ prices
        return AffineModel(
            self.var.intercept - shift[:, 0],
            self.feedback - shift[:, 1:],
            self.var.covariance,
            0.0,
            self.short_rate,
        )

    def trial(self, sensitivities: Array) -> Trial:
        """The misfit at lambda_1 = `sensitivities` (K, K), with lambda_0 at its best."""
        prices = np.zeros((len(sensitivities), 1 + len(sensitivities)))
        prices[:, 1:] = sensitivities
        yields, effects = price_with_intercept_effects(self.risk_neutral(prices), self.maturities)
        prices[:, 0], misfit = self.best_level(yields, -effects @ self.impact)
        return Trial(misfit.loss, misfit.weights, misfit.residuals, prices)

    def best_level(self, yields: YieldMap, effects: Array) -> tuple[Array, Misfit]:
        """The move (K,) along `effects` (N, K) that best places the intercepts, and the misfit."""
        tilts = (yields.loadings - self.slopes) @ self.state_root
        gaps = self.months**0.5 * (yields.at(self.state_means) - self.yield_means)
        others = self.squares + (tilts**2).sum(axis=1)
        if not np.isfinite(others.sum() + gaps @ gaps + np.vdot(effects, effects)):
            return np.zeros(effects.shape[1]), Misfit(np.inf, others, np.zeros(0))
        move = np.empty(effects.shape[1])
        left = reweighted(effects, gaps, others, move)
        squares = others + left**2
        weights = np.sqrt(self.months / squares)
        loss = float(self.months / 2 * np.log(squares / self.squares).sum())
        residuals = (np.concatenate([left[:, None], tilts], axis=1) * weights[:, None]).ravel()
        return move / self.months**0.5, Misfit(loss, weights, residuals)

    def derivatives(self, prices: Array) -> Array:
        """Derivatives (N, 1 + K, K (1 + K)) of each (a_n, b_n) by the `prices`, row by row."""
        _, by = price_with_derivatives(self.risk_neutral(prices), self.maturities)
        count, size = self.slopes.shape
        neutral = np.zeros((count, 1 + size, size, 1 + size))
        neutral[:, 0, :, 0] = by.intercepts_by_intercept
        neutral[:, 0, :, 1:] = by.intercepts_by_feedback
        neutral[:, 1:, :, 1:] = by.loadings_by_feedback
        return (-self.impact.T @ neutral).reshape(count, 1 + size, -1)

    def jacobian(self, trial: Trial) -> Array:
        """The residuals' Jacobian J (N (1 + K), K (1 + K)). The information is J'J."""
        weighted = self._whiten @ self.derivatives(trial.prices) * trial.weights[:, None, None]
        return weighted.reshape(-1, trial.prices.size)

    @cached_property
    def _whiten(self) -> Array:
        size = len(self.state_means)
        whiten = np.zeros((1 + size, 1 + size))
        whiten[0] = np.sqrt(self.months) * np.append(1.0, self.state_means)
        whiten[1:, 1:] = self.state_root.T
        return whiten
