"""The E-step: the likelihood, the smoothed factors and their moments, exact with any gaps.

Factors and series together are a Markov chain, and the idiosyncratic terms follow from them. So
they need no place in the state, and the small noise epsilon of Appendix A is exactly zero here.
"""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.models.macro_yields import expectation_kernels as kernels
from macroterm.models.macro_yields.parameters import FIRST_MONTH_SPREAD, Parameters
from macroterm.models.macro_yields.ragged_end import RaggedEnd, months_in_chain
from macroterm.numerics.state_space.information_smoother import LAG, LAST, PartlyObservedChain


@dataclass(frozen=True)
class Moments:
    """The expected sums of products of x_t = (1, F_t) and v_t that the M-step and the score need.

    factors: (4, 1 + k, 1 + k), the sums of x_t x_t' and of x_t x_{t-1}', then x_1 x_1', x_T x_T'.

    With the first month's stationary density, the sum of products of two paths, each
    quasi-differenced by b, is m_0 + m_1 b + m_2 b^2. The other arrays stack m_0, m_1 and m_2.

    common: (3, 1 + k, 1 + k), of x with itself.
    mixed: (3, N, 1 + k), of v_i with x.
    own: (3, N), of v_i with itself.
    """

    factors: Array
    common: Array
    mixed: Array
    own: Array


@dataclass(frozen=True)
class Expectation:
    """The E-step at `parameters`, with the smoothed `factors` (T, k) and `idiosyncratic` (T, N)."""

    parameters: Parameters
    loglik: float
    factors: Array
    idiosyncratic: Array
    moments: Moments


class Smoother:
    """The E-step on `data` (T, N), which has NaN in its gaps. Call it with the parameters."""

    def __init__(self, data: Array, factor_count: int) -> None:
        months = months_in_chain(data)
        data, self._end = data[:months], data[months - 1 :]
        self._shape = data.shape
        hidden = np.full((months, factor_count), np.nan)
        self._chain = PartlyObservedChain(np.column_stack([np.ones(months), hidden, data]))
        self._constant = np.isfinite(data).sum() * np.log(2 * np.pi)
        self._constant += factor_count * np.log(FIRST_MONTH_SPREAD)

    def __call__(self, at: Parameters) -> Expectation:
        (months, series), common = self._shape, 1 + at.factor_count
        of_factors = np.zeros((4, common, common))
        log_det_shocks = kernels.factor_weights(
            at.dynamics, at.shock_covariance, at.first_mean, FIRST_MONTH_SPREAD, of_factors
        )
        weights = np.zeros((4, common + series, common + series))
        weights[:, :common, :common] = of_factors
        kernels.series_weights(at.measurement, at.persistence, at.noise_variance, weights)
        end = RaggedEnd(self._end, at) if len(self._end) > 1 else None
        if end:
            weights[LAST][np.ix_(end.entries, end.entries)] += end.weights
        posterior = self._chain.smooth(weights)

        v = np.empty((months, series))
        factors, terms = np.zeros((4, common, common)), np.empty((3, common, common))
        mixed, own = np.empty((3, series, common)), np.zeros((3, series))
        kernels.sum_path(posterior.mean, at.measurement.T.copy(), v, factors, mixed, own)
        # p(z) = p(z, hidden) / p(hidden | z), here at the mean of the hidden entries.
        of_series = quasi_differenced(own, at.persistence) / at.noise_variance
        of_series += months * np.log(at.noise_variance) - np.log1p(-(at.persistence**2))
        of_factors[LAG] *= 2
        deviance = (
            self._constant
            + months * log_det_shocks
            + np.vdot(of_factors, factors)
            + of_series.sum()
            + posterior.log_determinant
        )
        kernels.add_covariances(posterior.covariances, at.measurement, factors, terms, mixed, own)
        path = posterior.mean[:, 1:common]
        if end:
            last = posterior.mean[-1]
            later, later_v, added = end.path(last)
            path, v, deviance = np.vstack([path, later]), np.vstack([v, later_v]), deviance + added
            end.add_moments(last, posterior.covariances[LAST], factors, terms, mixed, own)
        return Expectation(at, float(-deviance / 2), path, v, Moments(factors, terms, mixed, own))


def quasi_differenced(terms: Array, persistence: Array) -> Array:
    """m_0 + m_1 b + m_2 b^2 for the three `terms` of `Moments` and b = `persistence`."""
    return terms[0] + persistence * (terms[1] + persistence * terms[2])
