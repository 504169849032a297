"""Maximum likelihood when the state's portfolios have no error: models TSn and FVn.

The likelihood (14) is conditional on the first p months. The historical feedback is OLS, and the
rest depends on the data through a few moments, so an evaluation costs the same on any sample.
The errors of the J - L orthonormal portfolios beside the state's have one variance.
"""

from dataclasses import replace

import numpy as np

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.models.canonical.form import CanonicalForm, FormGradient, angles_of
from macroterm.models.canonical.model import FactorModel, status_of
from macroterm.models.canonical.observations import Observations, pricing_weights
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.optimise.rescaled import Maximum, maximise
from macroterm.numerics.random import stream
from macroterm.numerics.regression import ols
from macroterm.numerics.var import fit_var

LOG_TWO_PI = np.log(2 * np.pi)
# Ranges of the starting rates of mean reversion, a month.
LEVEL, SLOW, FAST = (0.001, 0.004), (0.005, 0.02), (0.06, 0.25)
SAME_OPTIMUM = 1e-2
CONTENDER = 30.0  # filtering, or a year's data, is not expected to close a wider gap between optima


class ExactLikelihood:
    """The likelihood with all but eigenvalues, delta_1 and Sigma concentrated out.

    A point holds the eigenvalues' angles, then the departures of delta_1 and of Sigma's factor
    from OLS. Departures are small and change little from month to month.
    """

    def __init__(self, data: Observations, lags: int, spanned: bool) -> None:
        factors = data.factors
        size, portfolios = factors.shape[1], len(data.weights)
        self.data, self.count = data, size if spanned else portfolios
        self.free = self.count - portfolios  # rows of delta_1 that are not the identity's
        self.weights = pricing_weights(data, self.count)
        self.dynamics = fit_var(factors, lags)
        self.transitions = int(np.isfinite(self.dynamics.residuals(factors)).all(axis=1).sum())
        if np.linalg.matrix_rank(self.dynamics.covariance) < size:
            raise InputError(
                f"The factors {', '.join(data.names)} are collinear, or the sample is too short "
                f"for {lags} lags. Use fewer factors or lags."
            )

        priced = slice(size - self.count, size)
        section = ols(data.yields[lags:], factors[lags:, priced])
        self.months, self.residual_squares = section.count, float(np.sum(section.residuals**2))
        if self.residual_squares < 1e-18 * np.sum(section.target**2):
            raise InputError("The factors fit this curve without any error: use fewer of them.")
        loadings = np.pad(section.coefficients[1:].T, ((0, 0), (priced.start, 0)))
        self.unrestricted = YieldMap(section.coefficients[0], loadings)
        used = factors[lags:][section.used]
        used = np.nan_to_num(used)  # an unspanned factor may be missing: its loadings are zero
        self.mean = used.mean(axis=0)
        self.mean_yields = self.unrestricted.at(self.mean)
        self.scatter = (used - self.mean).T @ (used - self.mean)
        self.slopes = self.weights @ loadings
        self.slopes[:portfolios] = np.eye(size)[-portfolios:]

        # Given the pricing factors' shocks, those of unspanned factors are as in OLS.
        covariance = self.dynamics.covariance
        root = np.linalg.cholesky(covariance[priced, priced])
        self.exposure = np.linalg.solve(root, covariance[priced]).T
        self.identity, self.lower = np.eye(self.count), np.tril_indices(self.count)
        self.errors = self.months * (len(data.maturities) - portfolios)
        jacobian = np.linalg.slogdet(data.weights @ data.weights.T)[1] / 2
        shocks = size * (LOG_TWO_PI + 1) + np.linalg.slogdet(covariance)[1]
        self.constant = self.months * jacobian - self.transitions * shocks / 2

    def start(self, angles: Array) -> Array:
        """The point with the eigenvalues' `angles` (N,), and delta_1 and Sigma as in OLS."""
        return np.concatenate([angles, np.zeros(self.free * len(self.mean) + len(self.lower[0]))])

    def __call__(self, point: Array) -> tuple[float, Array]:
        """The log-likelihood and its gradient."""
        form, stretch = self._unpack(point)
        loglik, by = self._cross_section(form)
        shrink = np.linalg.inv(stretch)
        penalty = np.log(np.abs(stretch.diagonal())).sum() + ((shrink**2).sum() - self.count) / 2
        by_stretch = 2 * self.exposure.T @ by.covariance @ self.exposure @ stretch
        by_stretch -= self.transitions * shrink.T @ (self.identity - shrink @ shrink.T)
        by_slopes = by.slopes[self.count - self.free :].ravel()
        gradient = np.concatenate([by.angles, by_slopes, by_stretch[self.lower]])
        return loglik - self.transitions * penalty, gradient

    def at_ols(self, angles: Array) -> tuple[float, Array]:
        """The log-likelihood and its gradient by `angles`, with delta_1 and Sigma as in OLS."""
        loglik, by = self._cross_section(self._form(angles, self.slopes, self.dynamics.covariance))
        return loglik, by.angles

    def factor_var(self) -> FactorModel:
        """The estimate FVn: the factors' VAR, and the regressions of yields on the factors."""
        data, squares = self.data, self.residual_squares
        return FactorModel(
            names=data.names,
            maturities=data.maturities,
            weights=data.weights,
            dynamics=self.dynamics,
            curve=self.unrestricted,
            error_sd=float(np.sqrt(squares / self.errors)),
            filtered=False,
            risk_neutral=None,
            status=status_of(self._loglik(squares), self.dynamics, None),
        )

    def no_arbitrage(self, found: Maximum) -> FactorModel:
        """The estimate TSn at the point that a search has `found`."""
        form = self._unpack(found.point)[0]
        pricing = form.risk_neutral(*self._drift_and_levels(form))
        curve = pricing.curve(self.data.maturities)
        dynamics = replace(self.dynamics, covariance=form.covariance)
        return replace(
            self.factor_var(),
            dynamics=dynamics,
            curve=curve,
            error_sd=float(np.sqrt(self._pricing_errors(curve)[0] / self.errors)),
            risk_neutral=pricing,
            status=status_of(found.value, dynamics, pricing, found.converged, found.iterations),
        )

    def _unpack(self, point: Array) -> tuple[CanonicalForm, Array]:
        """The form, and the Cholesky factor of Sigma relative to that of OLS."""
        cut = self.count + self.free * len(self.mean)
        slopes, stretch = self.slopes.copy(), self.identity.copy()
        slopes[self.count - self.free :] += point[self.count : cut].reshape(-1, len(self.mean))
        stretch[self.lower] += point[cut:]
        excess = self.exposure @ (stretch @ stretch.T - self.identity) @ self.exposure.T
        return self._form(point[: self.count], slopes, self.dynamics.covariance + excess), stretch

    def _form(self, angles: Array, slopes: Array, covariance: Array) -> CanonicalForm:
        return CanonicalForm(angles, slopes, covariance, self.weights, self.data.maturities)

    def _drift_and_levels(self, form: CanonicalForm) -> tuple[float, Array]:
        return form.nearest(self.mean_yields - form.loadings @ self.mean, self.free)

    def _cross_section(self, form: CanonicalForm) -> tuple[float, FormGradient]:
        """The log-likelihood, but for what Sigma's departure costs the VAR, and its gradient."""
        drift, levels = self._drift_and_levels(form)
        curve = YieldMap(form.intercepts(drift, levels), form.loadings)
        squares, mean_error, moments = self._pricing_errors(curve)
        # The drift and the levels are at their optimum, so their own changes do not count.
        precision = self.errors / squares
        by = form.gradient(drift, levels, precision * self.months * mean_error, precision * moments)
        return self._loglik(squares), by

    def _pricing_errors(self, curve: YieldMap) -> tuple[float, Array, Array]:
        """The errors' sum of squares, their means (J,) and their cross products with Z (J, S)."""
        gap = self.unrestricted.loadings - curve.loadings
        mean = self.unrestricted.intercepts - curve.intercepts + gap @ self.mean
        centred = gap @ self.scatter
        squares = self.residual_squares + self.months * mean @ mean + (centred * gap).sum()
        return squares, mean, centred + self.months * mean[:, None] * self.mean

    def _loglik(self, squares: float) -> float:
        return self.constant - self.errors * (LOG_TWO_PI + np.log(squares / self.errors) + 1) / 2


def search(likelihood: ExactLikelihood, starts: int, seed: int) -> list[Maximum]:
    """The `contenders` among the optima that `starts` random starts lead to, best first.

    Each start first moves the eigenvalues alone, which is cheap and decides the optimum.
    """
    count = likelihood.count
    angles = [angles_of(_starting_eigenvalues(count, number, seed)) for number in range(starts)]
    rough = [maximise(likelihood.at_ols, start, SAME_OPTIMUM / 10) for start in angles]
    return contenders([maximise(likelihood, likelihood.start(at.point)) for at in _distinct(rough)])


def contenders(optima: list[Maximum]) -> list[Maximum]:
    """The distinct optima that are not far below the best, best first."""
    ranked = _distinct(optima)
    return [found for found in ranked if found.value >= ranked[0].value - CONTENDER]


def _starting_eigenvalues(count: int, number: int, seed: int) -> Array:
    """Random eigenvalues (count,). Optima differ in how many are slow, so `number` varies that."""
    slow = number % max(count - 1, 1)
    low, high = np.log([LEVEL, *[SLOW] * slow, *[FAST] * (count - 1 - slow)]).T
    return 1 - np.exp(stream(seed, "canonical.start", number).uniform(low, high))


def _distinct(optima: list[Maximum]) -> list[Maximum]:
    kept: list[Maximum] = []
    for found in sorted(optima, key=lambda found: -found.value):
        if not kept or kept[-1].value - found.value > SAME_OPTIMUM:
            kept.append(found)
        elif found.converged and not kept[-1].converged:
            kept[-1] = found
    return kept
