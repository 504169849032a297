"""Loadings of the one-factor model r_t = B f_t + e_t, from unconditional moments."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array, BoolArray
from macroterm.errors import InputError
from macroterm.models.inflation_factor.kernels import fit_off_diagonal, maximise_likelihood
from macroterm.numerics.components import principal_components

# Noise takes at least this share of a series' variance, so that no weight is infinite.
MIN_NOISE_SHARE = 0.005
MAX_LOADING = float(np.sqrt(1 - MIN_NOISE_SHARE))
MIN_OVERLAP = 12  # months that two series must share for their correlation to count
TOLERANCE = 1e-11
MAX_ITERATIONS = 10_000


@dataclass(frozen=True)
class Moments:
    """The diagonal of D (N,), which holds standard deviations, and S* (N, N) of equations 4-5."""

    deviations: Array
    correlation: Array


@dataclass(frozen=True)
class Loadings:
    """B* = `standardised` (N,) and the diagonal of D; `on_bound` marks the constrained series."""

    standardised: Array
    deviations: Array
    on_bound: BoolArray
    converged: bool

    @property
    def values(self) -> Array:
        """B = D B*."""
        return self.deviations * self.standardised

    @property
    def noise_variances(self) -> Array:
        """The diagonal of Phi."""
        return self.deviations**2 * (1 - self.standardised**2)


def moments_of(panel: Array) -> Moments:
    """The moments of `panel` (T, N). Each correlation uses the months that have both series."""
    if not np.isnan(panel).any():
        return Moments(panel.std(axis=0, ddof=1), np.asarray(np.corrcoef(panel, rowvar=False)))
    correlation = pd.DataFrame(panel).corr(min_periods=MIN_OVERLAP).to_numpy()
    return Moments(np.nanstd(panel, axis=0, ddof=1), correlation)


def constrained_loadings(moments: Moments) -> Loadings:
    """Equation 5: the loadings in [0, 1) that best fit the correlations off the diagonal."""
    loadings = np.full(len(moments.deviations), 0.5)
    correlation = np.array(moments.correlation, order="C")
    converged = fit_off_diagonal(correlation, loadings, MAX_LOADING, TOLERANCE, MAX_ITERATIONS)
    if np.count_nonzero(loadings) < 2:
        raise InputError(
            "No two of the price series are positively correlated over months that they share, "
            "so they have no common factor. Name other `series`."
        )
    on_bound = (loadings == 0) | (loadings == MAX_LOADING)
    return Loadings(loadings, moments.deviations, on_bound, converged)


def likelihood_loadings(moments: Moments, start: Loadings) -> Loadings:
    """Loadings by maximum-likelihood factor analysis. `start` fills in unknown correlations."""
    implied = np.outer(start.standardised, start.standardised)
    correlation = np.where(np.isnan(moments.correlation), implied, moments.correlation).copy("C")
    # Two series that nearly coincide make a second maximum, at which they are the factor.
    twin = np.triu(correlation, 1).max(axis=1).argmax()
    fits = []
    for loadings in (start.standardised.copy(), MAX_LOADING * correlation[twin]):
        noise = 1 - loadings**2
        converged = maximise_likelihood(
            correlation, loadings, noise, MIN_NOISE_SHARE, TOLERANCE, MAX_ITERATIONS
        )
        model = np.outer(loadings, loadings) + np.diag(noise)
        deviance = np.linalg.slogdet(model)[1] + np.trace(np.linalg.solve(model, correlation))
        # Off its bound the noise is 1 - b^2 at a maximum; on it, this makes it so.
        standardised = loadings / np.sqrt(loadings**2 + noise)
        on_bound = noise == MIN_NOISE_SHARE
        fits.append((deviance, Loadings(standardised, moments.deviations, on_bound, converged)))
    (first_deviance, first), (second_deviance, second) = fits
    return second if second_deviance < first_deviance - 1e-9 else first


def component_loadings(panel: Array, moments: Moments) -> Loadings:
    """Loadings on the first principal component of `panel`, scaled to unit variance."""
    component = principal_components(panel, 1)
    vector = component.loadings[:, 0]
    size = np.sqrt(component.shares[0] * (moments.deviations**2).sum())
    standardised = np.copysign(size, vector.sum()) * vector / moments.deviations
    return Loadings(standardised, moments.deviations, np.zeros(len(vector), bool), True)
