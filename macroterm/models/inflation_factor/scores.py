"""The factor's path and variance: the iterated Kalman filter (equations 6-8) and its rivals."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.fitted.status import FitStatus
from macroterm.models.inflation_factor.loadings import (
    Loadings,
    component_loadings,
    constrained_loadings,
    likelihood_loadings,
    moments_of,
)
from macroterm.numerics.garch import GarchFit, fit_garch
from macroterm.settings.studies.inflation_factor import Method

MAX_ITERATIONS = 500
TOLERANCE = 1e-8
# Each pass shrinks the factor, and its variance with it. In a noisy panel nothing stops that.
COLLAPSED = 1e-3


@dataclass(frozen=True)
class Estimate:
    """`level` is f_t (T,), missing in months without data; `garch.variance` is Delta_t."""

    level: Array
    garch: GarchFit
    loadings: Loadings
    iterations: int = 0
    failure: str = ""

    @property
    def status(self) -> FitStatus:
        """How the estimation went. The log-likelihood is that of the GARCH model for `level`."""
        failures = [
            self.failure,
            "" if self.loadings.converged else "the loadings did not converge",
            "" if self.garch.converged else "GARCH did not converge",
        ]
        bounds = [f"GARCH on the bound {bound}" for bound in self.garch.bounds]
        if count := int(self.loadings.on_bound.sum()):
            bounds.append(f"{count} of the loadings on a bound")
        note = "; ".join(filter(None, failures + bounds))
        iterations = self.iterations or self.garch.iterations
        return FitStatus(
            not any(failures), iterations, self.garch.loglik, note, on_bound=bool(bounds)
        )


def estimate(panel: Array, methods: Iterable[Method]) -> dict[Method, Estimate]:
    """The factor of `panel` (T, N), which may have gaps, by each of the methods.

    The filter and factor analysis do not depend on the units of any series. The other three
    weight the series as they are given.
    """
    moments = moments_of(panel)
    constrained = constrained_loadings(moments)
    estimates: dict[Method, Estimate] = {}
    weights: Array
    for method in methods:
        match method:
            case "kalman":
                estimates[method] = iterated_filter(panel, constrained)
                continue
            case "average":
                loadings, weights = constrained, np.ones(panel.shape[1])
            case "cross_section":
                loadings, weights = constrained, constrained.values
            case "factor_analysis":  # Bartlett's scores
                loadings = likelihood_loadings(moments, constrained)
                weights = loadings.values / loadings.noise_variances
            case "principal_component":
                loadings = component_loadings(panel, moments)
                weights = loadings.values
        level, _ = weighted_score(panel, weights, loadings)
        estimates[method] = Estimate(level, fit_garch(level), loadings)
    return estimates


def weighted_score(panel: Array, weights: Array, loadings: Loadings) -> tuple[Array, Array]:
    """The score w'r_t / w'B and its divisor, both (T,), over the series that each month has."""
    observed = ~np.isnan(panel)
    divisor = observed @ (weights * loadings.values)
    divisor = np.where(divisor > 0, divisor, np.nan)
    return np.where(observed, panel, 0.0) @ weights / divisor, divisor


def iterated_filter(panel: Array, loadings: Loadings) -> Estimate:
    """The factor of `panel` (T, N), by filtering given the variances and GARCH in turn.

    With one factor and diagonal noise, Delta_t B'(B Delta_t B' + Phi)^-1 r_t is the generalised
    least-squares score, shrunk by Delta_t p_t / (1 + Delta_t p_t), where p_t = B' Phi^-1 B.
    """
    score, precision = weighted_score(panel, loadings.values / loadings.noise_variances, loadings)
    observed = ~np.isnan(score)
    level = score * precision / (1 + precision)
    garch = fit_garch(level)
    first_size = np.abs(level[observed]).max()
    for iteration in range(1, MAX_ITERATIONS + 1):
        signal = garch.variance * precision
        previous, level = level, score * signal / (1 + signal)
        garch = fit_garch(level, start=garch)
        size = np.abs(level[observed]).max()
        if size < COLLAPSED * first_size:
            failure = "the factor shrank to zero: the series have too little in common"
            return Estimate(level, garch, loadings, iteration, failure)
        if np.abs(level - previous)[observed].max() < TOLERANCE * size:
            # The passes followed one maximum of the likelihood; another may have overtaken it.
            best = fit_garch(level)
            if best.loglik < garch.loglik + 1e-6:
                return Estimate(level, garch, loadings, iteration)
            garch = best
    failure = "the iterated filter did not converge: more series or shorter changes may help"
    return Estimate(level, garch, loadings, MAX_ITERATIONS, failure)
