"""The extended Kalman filter: the likelihood of forward rates, and its exact gradient.

Each month the filter linearises the forward rates f_n of `pricing.py` around the predicted factors,
where their slope is Phi(z) b_n. It starts from a mean of zero and wide variances.
"""

import numpy as np

from macroterm.arrays import Array
from macroterm.models.shadow_rate import filter_kernels as kernels
from macroterm.models.shadow_rate import pricing
from macroterm.models.shadow_rate.forwards import Forwards
from macroterm.models.shadow_rate.pricing import Parameters

FIRST_COVARIANCE = np.diag([100, 100, 100 / 144])


class Filtered:
    """One pass of the filter. `by_month` (T,) holds the log densities."""

    def __init__(self, parameters: Parameters, forwards: Forwards, bound: float) -> None:
        self.parameters, self._ahead = parameters, forwards.ahead
        self._curve = curve = pricing.priced_curve(parameters, bound, int(forwards.ahead.max()))
        rows = (curve.loadings, curve.intercepts - bound, np.sqrt(curve.variances))
        var, months = parameters.dynamics, len(forwards.rates)
        self._inputs = (
            np.ascontiguousarray(forwards.rates - bound),
            np.vstack([var.intercept, var.feedback, var.covariance, [0, 0, 0], FIRST_COVARIANCE]),
            np.column_stack(rows)[forwards.ahead],
            float(np.square(parameters.error_deviation)),
        )
        self._states = np.empty((months * kernels.STATE_ROWS, 3))
        self._seen = np.empty((*forwards.rates.shape, 4))
        self.by_month = np.empty(months)
        kernels.run_filter(*self._inputs, self._states, self._seen, self.by_month)

    @property
    def loglik(self) -> float:
        return float(self.by_month.sum())

    @property
    def factors(self) -> Array:
        """The factors' means (T, 3), each from the forward rates up to its month."""
        return self._by_state[:, kernels.FILTERED].copy()

    @property
    def covariances(self) -> Array:
        """The covariances (T, 3, 3) of `factors`."""
        return self._by_state[:, kernels.VARIANCE : kernels.VARIANCE + 3].copy()

    @property
    def _by_state(self) -> Array:
        return self._states.reshape(-1, kernels.STATE_ROWS, 3)

    def gradient(self) -> Parameters:
        """The log-likelihood's derivative by each parameter."""
        by_var, by_curve = np.zeros_like(self._inputs[1]), np.zeros_like(self._inputs[2])
        by_noise = kernels.pull_back(*self._inputs, self._states, self._seen, by_var, by_curve)
        at = self.parameters
        by_roots, by_covariance = pricing.pull_back(at, self._curve, self._ahead, by_curve)
        by_covariance += by_var[kernels.COVARIANCE : kernels.COVARIANCE + 3]
        return Parameters(
            intercept=by_var[kernels.INTERCEPT],
            feedback=by_var[kernels.FEEDBACK : kernels.FEEDBACK + 3],
            roots=by_roots,
            volatility=2 * by_covariance @ at.volatility,
            level=float(by_curve[:, 3].sum()),
            error_deviation=2 * at.error_deviation * by_noise,
        )
