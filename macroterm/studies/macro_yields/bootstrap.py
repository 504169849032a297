"""The residual bootstrap of Appendix F."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.status import FitStatus
from macroterm.models.macro_yields.data import LEAST_OBSERVATIONS
from macroterm.models.macro_yields.fit import MacroYieldsFit, WarmStart, fit_data
from macroterm.models.macro_yields.identification import turned
from macroterm.models.macro_yields.parameters import Parameters
from macroterm.numerics.random import stream
from macroterm.progress import progress

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Draw:
    """One re-estimation. `parameters` have the estimate's units and rotation; None if it failed."""

    loadings: str
    number: int
    status: FitStatus
    parameters: Parameters | None = None


def resample(fit: MacroYieldsFit, generator: np.random.Generator) -> pd.DataFrame:
    """A sample from the fitted model, driven by its own shocks, with the gaps of the real one.

    The factors' and the idiosyncratic shocks are drawn independently, each a whole month at a time.
    If too few months are whole, the shocks of a series with gaps are scaled to its fitted variance.
    """
    at, factors, noise = fit.parameters, fit.factors.to_numpy(), fit.idiosyncratic.to_numpy()
    missing = fit.data.isna().to_numpy()
    own_shocks = noise[1:] - at.persistence * noise[:-1]
    seen = ~(missing[1:] | missing[:-1]).any(axis=1)
    if seen.sum() >= LEAST_OBSERVATIONS:  # beside a gap, a smoothed shock is much too small
        own_shocks = own_shocks[seen]
    else:
        gapped = missing.any(axis=0)
        own_shocks[:, gapped] *= np.sqrt(at.noise_variance / own_shocks.var(axis=0))[gapped]

    def drawn(shocks: Array) -> Array:
        return (shocks - shocks.mean(axis=0))[generator.integers(len(shocks), size=len(noise) - 1)]

    later = at.var.simulate(factors[:1], drawn(at.var.residuals(factors)[1:]))
    path = np.vstack([noise[:1], drawn(own_shocks)])
    for t in range(1, len(path)):
        path[t] += at.persistence * path[t - 1]
    values = at.intercept + np.vstack([factors[:1], later]) @ at.loadings.T + path
    return pd.DataFrame(np.where(missing, np.nan, values), fit.data.index, fit.data.columns)


def bootstrap(
    fit: MacroYieldsFit, numbers: Sequence[int], seed: int, from_estimate: bool = False
) -> list[Draw]:
    """A re-estimation on each numbered sample, from that sample's own two-step start.

    With `from_estimate`, free loadings start at `fit`. Anchored ones are always computed anew.
    """
    loadings, draws = fit.settings.loadings, []
    start = WarmStart(fit.parameters) if from_estimate and loadings == "free" else None
    for number in progress(numbers, f"macro_yields, {loadings}: bootstrap draws"):
        sample = resample(fit, stream(seed, "macro_yields.bootstrap", number))
        try:
            refit = fit_data(sample, fit.settings, start)[0]
        except np.linalg.LinAlgError as error:
            log.warning("Draw %d failed", number, exc_info=True)
            draws.append(Draw(loadings, number, FitStatus(False, note=f"LinAlgError: {error}")))
            continue
        aligned = turned(_in_units_of(sample, refit), fit.parameters.loadings)
        draws.append(
            Draw(loadings, number, refit.status, aligned if refit.status.converged else None)
        )
    return draws


def _in_units_of(sample: pd.DataFrame, refit: MacroYieldsFit) -> Parameters:
    """The parameters of `refit` for the macro series of `sample`, before their standardising."""
    at, before, after = refit.parameters, sample.to_numpy(), refit.data.to_numpy()
    scale = np.nanstd(before, axis=0) / np.nanstd(after, axis=0)
    measurement = at.measurement * scale[:, None]
    measurement[:, 0] += np.nanmean(before - scale * after, axis=0)
    return replace(at, measurement=measurement, noise_variance=at.noise_variance * scale**2)
