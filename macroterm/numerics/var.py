"""Vector autoregressions: x[t] = intercept + feedback @ (x[t-1], ..., x[t-p]) + shock[t]."""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.numerics.regression import ols


@dataclass(frozen=True)
class Var:
    """A VAR(p): `intercept` (k,), `feedback` (k, k p) from lag 1 on, shock `covariance` (k, k)."""

    intercept: Array
    feedback: Array
    covariance: Array

    @property
    def lags(self) -> int:
        return int(self.feedback.shape[1] // len(self.intercept))

    @property
    def largest_root(self) -> float:
        """Modulus of the largest eigenvalue; above 1 the VAR is explosive."""
        return float(np.abs(np.linalg.eigvals(self.companion().feedback)).max())

    def companion(self) -> "Var":
        """The same process as a VAR(1) in (x[t], ..., x[t-p+1])."""
        size, stacked = self.feedback.shape
        if not (extra := stacked - size):
            return self
        return Var(
            np.pad(self.intercept, (0, extra)),
            np.vstack([self.feedback, np.eye(extra, stacked)]),
            np.pad(self.covariance, (0, extra)),
        )

    def forecast(self, history: Array, steps: int) -> Array:
        """Expectations 1 to `steps` periods after the last row of `history` (T, k): (steps, k)."""
        return self.simulate(history, np.zeros((steps, len(self.intercept))))

    def simulate(self, history: Array, shocks: Array) -> Array:
        """The path (n, k) that `shocks` (n, k) drive after the last row of `history` (T, k)."""
        lags = self.lags
        path = np.vstack([history[-lags:], shocks + self.intercept])
        for t in range(lags, len(path)):
            path[t] += self.feedback @ path[t - lags : t][::-1].ravel()
        return path[lags:]

    def residuals(self, data: Array) -> Array:
        """One-step errors (T, k), missing in the first p rows."""
        return data - self.intercept - lagged(data, self.lags) @ self.feedback.T

    def responses(self, steps: int) -> Array:
        """Responses (1 + steps, k, k): [h, i, j] is i's move h periods after a unit shock to j."""
        size, feedback = len(self.intercept), self.companion().feedback
        effects = [np.eye(len(feedback), size)]
        for _ in range(steps):
            effects.append(feedback @ effects[-1])
        return np.array(effects)[:, :size]

    def stationary_moments(self) -> tuple[Array, Array]:
        """Mean (k p,) and covariance of the companion state. They exist if `largest_root` < 1."""
        form = self.companion()
        size = len(form.intercept)
        mean = np.linalg.solve(np.eye(size) - form.feedback, form.intercept)
        lyapunov = np.eye(size**2) - np.kron(form.feedback, form.feedback)
        covariance = np.linalg.solve(lyapunov, form.covariance.ravel()).reshape(size, size)
        return mean, (covariance + covariance.T) / 2


def lagged(data: Array, lags: int) -> Array:
    """The lags (T, k lags) of `data` (T, k): row t is (x[t-1], ..., x[t-lags]), NaN at first."""
    padded = np.vstack([np.full((lags, data.shape[1]), np.nan), data])
    return np.hstack([padded[lags - lag : len(padded) - lag] for lag in range(1, lags + 1)])


def fit_var(data: Array, lags: int = 1, constant: bool = True) -> Var:
    """The VAR of `data` (T, k) by least squares on its complete rows, the covariance over T."""
    fit = ols(data, lagged(data, lags), constant)
    intercept = fit.coefficients[0] if constant else np.zeros(data.shape[1])
    feedback = np.ascontiguousarray(fit.coefficients[int(constant) :].T)
    return Var(intercept, feedback, fit.residuals.T @ fit.residuals / fit.count)
