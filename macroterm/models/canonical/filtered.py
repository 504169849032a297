"""Maximum likelihood when every yield has an error: models TS and FV, by the Kalman filter."""

from dataclasses import replace

import numpy as np

from macroterm.arrays import Array
from macroterm.models.canonical.form import CanonicalForm, RiskNeutral, angles_of
from macroterm.models.canonical.model import FactorModel, status_of
from macroterm.models.canonical.observations import Observations, complement, pricing_weights
from macroterm.models.canonical.states import by_measurement, filtering
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.optimise.rescaled import maximise
from macroterm.numerics.state_space.kalman import kalman_filter, loglik_gradient
from macroterm.numerics.var import Var

TOLERANCE = 1e-5


class _FreeCurve:
    """Equation 8's yields. A point moves the coefficients outside the state's portfolios."""

    def __init__(self, model: FactorModel, spanned: bool) -> None:
        self.base, self.others = model.curve, complement(model.weights)
        self.columns = np.eye(len(model.names))[0 if spanned else model.macro_count :]
        self.start = np.zeros(len(self.others) * (1 + len(self.columns)))

    def at(self, point: Array, covariance: Array) -> tuple[YieldMap, RiskNeutral | None]:
        move = self.others.T @ point.reshape(len(self.others), -1)
        loadings = self.base.loadings + move[:, 1:] @ self.columns
        return YieldMap(self.base.intercepts + move[:, 0], loadings), None

    def gradient(self, point: Array, covariance: Array, by: YieldMap) -> tuple[Array, Array]:
        by_move = np.column_stack([by.intercepts, by.loadings @ self.columns.T])
        return (self.others @ by_move).ravel(), 0 * covariance


class _PricedCurve:
    """Equation 7's yields. A point holds the angles, the drift and the free delta_0 and delta_1."""

    def __init__(self, model: FactorModel, pricing: RiskNeutral, data: Observations) -> None:
        self.count, self.fixed = len(pricing.offset), len(model.weights)
        self.weights, self.maturities = pricing_weights(data, self.count), data.maturities
        self.delta = self.weights @ np.column_stack([model.curve.intercepts, model.curve.loadings])
        self.delta[: self.fixed] = np.eye(1 + len(model.names))[-self.fixed :]
        angles, drift = angles_of(pricing.eigenvalues), pricing.latent.intercept[-1:]
        self.start = np.concatenate([angles, drift, self.delta[self.fixed :].ravel()])

    def at(self, point: Array, covariance: Array) -> tuple[YieldMap, RiskNeutral | None]:
        form, drift, levels = self._form(point, covariance)
        curve = YieldMap(form.intercepts(drift, levels), form.loadings)
        return curve, form.risk_neutral(drift, levels)

    def gradient(self, point: Array, covariance: Array, by: YieldMap) -> tuple[Array, Array]:
        """The gradients by the point and by Sigma, from that `by` the yields' coefficients."""
        form, drift, levels = self._form(point, covariance)
        back = form.gradient(drift, levels, by.intercepts, by.loadings)
        by_delta = np.column_stack([back.levels, back.slopes])[self.fixed :]
        return np.concatenate([back.angles, [back.drift], by_delta.ravel()]), back.covariance

    def _form(self, point: Array, covariance: Array) -> tuple[CanonicalForm, float, Array]:
        delta = self.delta.copy()
        delta[self.fixed :] = point[self.count + 1 :].reshape(-1, delta.shape[1])
        angles = point[: self.count]
        form = CanonicalForm(angles, delta[:, 1:], covariance, self.weights, self.maturities)
        return form, point[self.count], delta[:, 0]


class FilteredLikelihood:
    """The Kalman filter's log-likelihood as a function of one vector, the point.

    A point holds log sigma_y, K_0^P, I + K_1^P, Sigma's Cholesky factor and the curve's parameters.
    """

    def __init__(self, initial: FactorModel, data: Observations, spanned: bool) -> None:
        self.initial, self.data = replace(initial, filtered=True), data
        pricing, dynamics = initial.risk_neutral, initial.dynamics
        self.curve = (
            _PricedCurve(initial, pricing, data) if pricing else _FreeCurve(initial, spanned)
        )
        self.lower = np.tril_indices(len(initial.names))
        parts = [
            np.log([initial.error_sd]),
            dynamics.intercept,
            dynamics.feedback.ravel(),
            np.linalg.cholesky(dynamics.covariance)[self.lower],
            self.curve.start,
        ]
        self.start = np.concatenate(parts)
        self.cuts = np.cumsum([len(part) for part in parts[:-1]])

    def model(self, point: Array) -> FactorModel:
        log_sd, intercept, feedback, _, rest = np.split(point, self.cuts)
        root = self._root(point)
        dynamics = Var(intercept, feedback.reshape(len(root), -1), root @ root.T)
        curve, pricing = self.curve.at(rest, dynamics.covariance)
        error_sd = np.exp(log_sd[0])
        return replace(
            self.initial, dynamics=dynamics, curve=curve, error_sd=error_sd, risk_neutral=pricing
        )

    def __call__(self, point: Array) -> tuple[float, Array]:
        """The log-likelihood and its gradient."""
        model = self.model(point)
        size, space = len(model.names), filtering(model, self.data)
        filtered = kalman_filter(space.system, space.observations)
        by = loglik_gradient(space.system, filtered)
        by_curve, by_variance = by_measurement(model, self.data, space.first, by)
        by_dynamics = (
            by.state_intercept[:size],
            by.transition[:size],
            by.innovation_covariance[:size, :size],
        )
        return filtered.loglik, self.chained(point, by_variance, by_dynamics, by_curve)

    def chained(
        self, point: Array, by_variance: float, by_dynamics: tuple[Array, ...], by_curve: YieldMap
    ) -> Array:
        """The gradient by the point, from those by sigma_y^2, the VAR's parts and the curve."""
        by_intercept, by_feedback, by_shocks = by_dynamics
        root, rest = self._root(point), point[self.cuts[-1] :]
        by_rest, by_covariance = self.curve.gradient(rest, root @ root.T, by_curve)
        parts = [
            np.array([2 * np.exp(point[0]) ** 2 * by_variance]),
            by_intercept,
            by_feedback.ravel(),
            (2 * (by_covariance + by_shocks) @ root)[self.lower],
            by_rest,
        ]
        return np.concatenate(parts)

    def _root(self, point: Array) -> Array:
        root = np.zeros_like(self.initial.dynamics.covariance)
        root[self.lower] = point[self.cuts[2] : self.cuts[3]]
        return root


def fit_filtered(initial: FactorModel, data: Observations, spanned: bool = True) -> FactorModel:
    """The estimate TS from an `initial` TSn, or FV from an `initial` FVn."""
    likelihood = FilteredLikelihood(initial, data, spanned)
    found = maximise(likelihood, likelihood.start, TOLERANCE)
    model = likelihood.model(found.point)
    status = status_of(
        found.value, model.dynamics, model.risk_neutral, found.converged, found.iterations
    )
    return replace(model, status=status)
