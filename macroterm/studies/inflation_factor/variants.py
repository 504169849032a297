"""The application under conventions that the paper does not state, and its figures suggest.

Each variant adds one convention to those before it. config/published names them in words.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar

from macroterm.exhibits import Findings
from macroterm.models.inflation_factor.model import InflationFactorFit, known_rates
from macroterm.models.interface import HOLDING
from macroterm.numerics.components import principal_components, standardised
from macroterm.numerics.garch import fit_garch
from macroterm.panels.known import Known
from macroterm.settings.studies.inflation_factor import InflationFactorStudy
from macroterm.studies.inflation_factor.description import statistics_part
from macroterm.studies.inflation_factor.out_of_sample import (
    compare,
    fixed_forecasts,
    loss_figures,
    resamples_of,
)
from macroterm.studies.inflation_factor.regressions import regressions_part, subsets_part
from macroterm.studies.inflation_factor.variables import (
    SHORT_NAMES,
    Variables,
    extract,
    variables_of,
)
from macroterm.studies.parts import as_variant

_OIL = "OILPRICEx"


def variants_part(known: Known, settings: InflationFactorStudy, seed: int) -> Findings:
    """The scorecard's figures under each variant, and no exhibits."""
    figures: dict[str, float] = {}
    for name, own in _each_variant(known, settings, seed):
        figures |= as_variant(name, own)
    return Findings(figures=figures)


def _each_variant(
    known: Known, settings: InflationFactorStudy, seed: int
) -> Iterator[tuple[str, dict[str, float]]]:
    model = settings.model.model_copy(update={"growth_months": 12})
    rates = known_rates(known, model).loc[: settings.macro_end]
    factors = {
        method: with_unit_mean_square(extract(rates, model, method)) for method in SHORT_NAMES
    }
    if not all(factor.status.converged for factor in factors.values()):
        return

    def tables(variables: Variables) -> dict[str, float]:
        regressions = regressions_part(variables, settings.newey_west_lags)
        return statistics_part(variables).figures | regressions.figures

    def forecasts(variables: Variables, block: int) -> dict[str, float]:
        resamples = resamples_of(len(variables.holdout), settings.test_draws, seed, block)
        return loss_figures(compare(fixed_forecasts(variables), variables.returns, resamples))

    variables = variables_of(known, factors, settings)
    losses = loss_figures(compare(fixed_forecasts(variables), variables.returns, None))
    share = principal_components(standardised(rates.to_numpy()), 1).shares[0]
    yield "annual", tables(variables) | losses | {"first_component_share": float(share)}

    factors["kalman"] = with_constant_mean(factors["kalman"])
    yield "constant_mean", tables(variables_of(known, factors, settings))

    factors["principal_component"] = _raw_component(factors["principal_component"], rates)
    yield "raw_component", statistics_part(variables_of(known, factors, settings)).figures

    rival = factors["factor_analysis"]
    factors["factor_analysis"] = replace(rival, variance=np.sqrt(rival.variance))
    variables = variables_of(known, factors, settings)
    chosen = subsets_part(variables).figures
    yield "root_variance", tables(variables) | chosen | forecasts(variables, HOLDING)
    yield "short_blocks", forecasts(variables, 1)


def with_unit_mean_square(factor: InflationFactorFit) -> InflationFactorFit:
    size = (factor.level**2).mean()
    return replace(factor, level=factor.level / np.sqrt(size), variance=factor.variance / size)


def with_constant_mean(factor: InflationFactorFit) -> InflationFactorFit:
    """`factor` with the variance of a GARCH about its likeliest constant mean, averaging one."""
    level = factor.level.to_numpy()
    search = minimize_scalar(
        lambda mean: -fit_garch(level - mean).loglik, bounds=np.nanquantile(level, [0.1, 0.9])
    )
    variance = pd.Series(fit_garch(level - search.x).variance, factor.level.index)
    return replace(factor, variance=variance / variance.mean())


def _raw_component(factor: InflationFactorFit, rates: pd.DataFrame) -> InflationFactorFit:
    """The first component of the series in their own units. Oil, a stand-in, would swamp it."""
    panel = rates.loc[factor.level.index, factor.loadings.index].drop(columns=_OIL, errors="ignore")
    level = standardised(principal_components(panel.to_numpy(), 1).scores)[:, 0]
    variance = pd.Series(fit_garch(level).variance, panel.index)
    return replace(factor, level=pd.Series(level, panel.index), variance=variance)
