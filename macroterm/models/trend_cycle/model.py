"""Each yield is a + b trend + a cycle. The trend stays put and the cycles revert to zero."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.fitted.status import FitStatus, with_root
from macroterm.models.interface import Forecast, Held, Request
from macroterm.models.trend_cycle.settings import TrendCycleModel
from macroterm.numerics.components import principal_components
from macroterm.numerics.regression import ols
from macroterm.numerics.var import Var, fit_var
from macroterm.panels.known import Known
from macroterm.panels.labels import labels
from macroterm.panels.macro import MissingSeries
from macroterm.panels.returns import columns_at
from macroterm.panels.transforms import screened, transformed_series

LEAST_MONTHS = 60
STALE_MONTHS = 12


@dataclass(frozen=True)
class TrendCycleFit:
    """K components of the cycles of N yields, and their effect on M yields to be forecast.

    `on_trend` has the rows a and b, and a column for each of the N maturities. `weights` (N, K)
    turns their cycles into components, which follow `var`. `loadings` is M maturities by K.
    """

    settings: TrendCycleModel
    on_trend: pd.DataFrame
    weights: Array
    var: Var
    loadings: pd.DataFrame
    status: FitStatus

    def forecast(self, known: Known, horizons: Sequence[int]) -> pd.DataFrame:
        """Expected yields, horizons by maturities, from the end of `known`, which may be later."""
        return self.forecast_at(known.yields, trend_inflation(known, self.settings)[-1], horizons)

    def forecast_at(
        self, yields: pd.DataFrame, trend: float, horizons: Sequence[int]
    ) -> pd.DataFrame:
        """The last row of `yields` plus its cycles' expected change: horizons by maturities."""
        today = columns_at(yields, self.on_trend.columns.tolist())[-1]
        cycles = today - [1, trend] @ self.on_trend.to_numpy()
        seen = np.isfinite(cycles)
        state = np.full(self.weights.shape[1], np.nan)
        if seen.sum() >= len(state):
            state = np.linalg.lstsq(self.weights[seen], cycles[seen], rcond=None)[0]
        path = self.var.forecast(state[None], max(horizons))[np.array(horizons) - 1]
        change = (path - state) @ self.loadings.to_numpy().T
        maturities = self.loadings.index
        expected = columns_at(yields, maturities.tolist())[-1] + change
        return pd.DataFrame(expected, labels(horizons), maturities)


def trend_inflation(known: Known, settings: TrendCycleModel) -> Array:
    """Trend inflation (T,) in percent: each month's discounted mean of published 12-month rates.

    The mean has a long memory, so like a growth rate it reaches back before the sample's start.
    """
    if settings.prices not in known.macro:
        raise MissingSeries(
            f"The macro panel has no series {settings.prices}. Name a price index that it has in "
            "`models.trend_cycle.prices`.",
            [settings.prices],
        )
    rates = transformed_series(known.macro, {settings.prices: "growth_12"})
    inflation = screened(rates, known.sample.outliers).iloc[:, 0].shift(known.sample.macro_lag)
    if inflation.iloc[-STALE_MONTHS:].isna().all():
        raise InputError(f"{settings.prices} has no value in the year to {known.origin}.")
    return np.asarray(inflation.ewm(alpha=1 - settings.discount).mean())[-len(known.yields) :]


def estimate(known: Known, settings: TrendCycleModel, maturities: Sequence[int]) -> TrendCycleFit:
    """The fit for forecasts at `maturities`. Adding a maturity changes no other's forecast."""
    return _estimate(known.yields, trend_inflation(known, settings), settings, maturities)


def _estimate(
    yields: pd.DataFrame, trend: Array, settings: TrendCycleModel, maturities: Sequence[int]
) -> TrendCycleFit:
    terms = np.union1d(settings.maturities, maturities)
    values = columns_at(yields, terms)
    on_trend = _regress(values, np.column_stack([np.ones(len(trend)), trend]))
    cycles = values - on_trend[0] - np.outer(trend, on_trend[1])
    used = np.isin(terms, settings.maturities) & np.isfinite(on_trend[0])
    if used.sum() < settings.components:
        raise InputError(
            f"Fewer than {settings.components} of `models.trend_cycle.maturities` have "
            f"{LEAST_MONTHS} months of yields and inflation."
        )
    components = principal_components(cycles[:, used], settings.components)
    var = fit_var(components.scores, constant=False)
    loadings = _regress(cycles[:, np.searchsorted(terms, maturities)], components.scores)
    root = var.largest_root
    return TrendCycleFit(
        settings,
        pd.DataFrame(on_trend[:, used], labels(["constant", "trend"]), terms[used]),
        components.loadings,
        var,
        pd.DataFrame(loadings.T, labels(maturities)),
        with_root(FitStatus(note=f"explosive VAR (root {root:.4f})" if root > 1 else ""), root),
    )


def _regress(targets: Array, design: Array) -> Array:
    """Coefficients (k, m). A column with gaps has its own regression, and a short one none."""
    usable = np.isfinite(design).all(axis=1)
    counts = np.isfinite(targets[usable]).sum(axis=0)
    long, whole = counts >= LEAST_MONTHS, counts == usable.sum()
    coefficients = np.full((design.shape[1], targets.shape[1]), np.nan)
    for group in [np.flatnonzero(long & whole), *np.flatnonzero(long & ~whole)[:, None]]:
        if len(group):
            coefficients[:, group] = ols(targets[:, group], design, constant=False).coefficients
    return coefficients


@dataclass
class TrendCycle:
    """The forecaster `trend_cycle`: today's yields plus the expected decay of their cycles."""

    settings: TrendCycleModel

    def forecast(self, known: Known, request: Request) -> Forecast:
        known.require_months(LEAST_MONTHS, "trend_cycle")
        trend = trend_inflation(known, self.settings)
        fit = _estimate(known.yields, trend, self.settings, request.maturities)
        yields = fit.forecast_at(known.yields, trend[-1], request.horizons)
        return Forecast(yields, status=fit.status)

    def held(self, known: Known, request: Request) -> Held:
        fit = estimate(known, self.settings, request.maturities)
        return Held(lambda data: fit.forecast(data, request.horizons))
