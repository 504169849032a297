"""Excess returns from the Cochrane-Piazzesi factor and the inflation factor, without look-ahead."""

from dataclasses import replace

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.models.inflation_factor.model import InflationFactorFit, fit_rates, known_rates
from macroterm.models.interface import HOLDING, Forecast, Request
from macroterm.numerics.regression import predict_each
from macroterm.panels.known import Known
from macroterm.panels.returns import at_maturities, excess_returns, return_factor
from macroterm.settings.studies.inflation_factor import InflationFactorModel

CP_MATURITIES = (12, 24, 36, 48, 60)
MIN_MONTHS = 48


class InflationFactor:
    """The forecaster `inflation_factor`, which extracts the factor anew at each origin."""

    def __init__(self, settings: InflationFactorModel) -> None:
        self.settings = settings

    def forecast(self, known: Known, request: Request) -> Forecast:
        known.require_months(MIN_MONTHS, "the inflation factor")
        factor = fit_rates(known_rates(known, self.settings), self.settings)
        # The variance outlasts a short gap, but is no longer news after a year without data.
        if factor.level.iloc[-12:].isna().all():
            note = f"no prices after {factor.level.last_valid_index()}"
            return Forecast(status=replace(factor.status, converged=False, note=note))
        moments = [
            _when_published(getattr(factor, name), known) for name in self.settings.predictors
        ]
        predictors = np.column_stack([cochrane_piazzesi(known.yields), *moments])
        returns = excess_returns(known.yields, request.return_maturities, HOLDING)
        forecasts = pd.Series(latest_forecast(returns.to_numpy(), predictors), returns.columns)
        return Forecast(excess_returns=forecasts, status=factor.status)


def cochrane_piazzesi(yields: pd.DataFrame, last_purchase: pd.Period | None = None) -> pd.Series:
    """The Cochrane-Piazzesi factor by month, in percent, from bonds bought to `last_purchase`.

    It is the mean 2- to 5-year excess return as the 1- to 5-year yields fit it.
    """
    returns = excess_returns(yields, CP_MATURITIES[1:], HOLDING).loc[:last_purchase]
    return return_factor(at_maturities(yields, CP_MATURITIES), returns)


def as_published(factor: InflationFactorFit, known: Known) -> pd.DataFrame:
    """Columns `level` and `variance` on the yields' months, dated when their prices came out."""
    moments = {"level": factor.level, "variance": factor.variance}
    columns = {name: _when_published(series, known) for name, series in moments.items()}
    return pd.DataFrame(columns, known.yields.index)


def latest_forecast(returns: Array, predictors: Array) -> Array:
    """Forecasts (N,) of `returns` (T, N) at the last row of `predictors` (T, k), by regression."""
    return predict_each(returns, predictors, predictors[-1:])[0]


def _when_published(series: pd.Series, known: Known) -> Array:
    """`series` (T,) on the yields' months, lagged by the delay. Arrays are quicker than pandas."""
    rows = known.yields.index.asi8 - known.sample.macro_lag - series.index.asi8[0]
    inside = (rows >= 0) & (rows < len(series))
    return np.where(inside, series.to_numpy().take(rows, mode="clip"), np.nan)
