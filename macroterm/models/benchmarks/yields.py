"""Benchmark forecasts of yields."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import Forecast, Held, Request
from macroterm.numerics import nelson_siegel
from macroterm.numerics.regression import ols
from macroterm.numerics.var import fit_var
from macroterm.panels.forwards import forward_yields
from macroterm.panels.known import Known
from macroterm.panels.labels import labels
from macroterm.panels.returns import columns_at
from macroterm.settings.benchmarks import BenchmarkModel

LEAST_MONTHS = 36  # beyond the longest horizon


@dataclass
class RandomWalk:
    """Every yield stays where it is."""

    settings: BenchmarkModel

    def forecast(self, known: Known, request: Request) -> Forecast:
        today = columns_at(known.yields, request.maturities)[-1]
        return _forecast(np.tile(today, (len(request.horizons), 1)), request)

    def held(self, known: Known, request: Request) -> Held:
        return Held(lambda data: self.forecast(data, request).yields)


@dataclass
class ForwardRate:
    """The yield h months ahead is today's forward rate from h to h plus the maturity.

    Forward rates are constant between two quoted maturities. Outside them, see `beyond_curve`.
    """

    settings: BenchmarkModel

    def forecast(self, known: Known, request: Request) -> Forecast:
        today = known.yields.iloc[-1:]
        forwards = forward_yields(today, request.horizons, request.maturities)[0]
        quoted = today.columns[np.isfinite(today.to_numpy()[0])]
        starts = np.array(request.horizons)[:, None]
        outside = (starts < quoted[0]) | (starts + np.array(request.maturities) > quoted[-1])
        note = ""
        if self.settings.beyond_curve == "skip":
            forwards[outside] = np.nan
        elif outside.any():
            note = f"forward rates held flat outside {quoted[0]:.0f} to {quoted[-1]:.0f} months"
        return _forecast(forwards, request, note)


@dataclass
class DieboldLi:
    """Diebold and Li (2006): autoregressions of the Nelson-Siegel level, slope and curvature."""

    settings: BenchmarkModel

    def forecast(self, known: Known, request: Request) -> Forecast:
        settings = self.settings
        known.require_months(LEAST_MONTHS + max(request.horizons), "diebold_li")
        curve = known.curve(settings.factor_maturities)
        factors = nelson_siegel.factors(curve, settings.decay).to_numpy()
        blocks = np.hsplit(factors, 3 if settings.factor_dynamics == "ar" else 1)
        paths = [_project(block, block, request.horizons, settings) for block in blocks]
        loadings = nelson_siegel.loadings(request.maturities, settings.decay)
        return _forecast(np.hstack(paths) @ loadings.T, request)


@dataclass
class YieldVar:
    """A VAR(1) in the levels of a few yields. Any other yield is regressed on those few."""

    settings: BenchmarkModel

    def forecast(self, known: Known, request: Request) -> Forecast:
        known.require_months(LEAST_MONTHS + max(request.horizons), "yield_var")
        state = known.curve(self.settings.var_maturities).to_numpy()
        wanted = columns_at(known.yields, request.maturities)
        priced = np.isfinite(wanted).sum(axis=0) >= LEAST_MONTHS + max(request.horizons)
        paths = np.full((len(request.horizons), len(priced)), np.nan)
        # Yields with gaps get regressions of their own, so that they cost the others no months.
        complete = priced & np.isfinite(wanted).all(axis=0)
        groups = [np.flatnonzero(complete), *np.flatnonzero(priced & ~complete)[:, None]]
        for group in filter(len, groups):
            paths[:, group] = _project(wanted[:, group], state, request.horizons, self.settings)
        return _forecast(paths, request)


def _project(
    targets: Array, state: Array, horizons: Sequence[int], settings: BenchmarkModel
) -> Array:
    """Forecasts (horizons, m) of `targets` (T, m) from the last row of `state` (T, k)."""
    if settings.multi_step == "direct":
        return np.vstack([ols(targets[h:], state[:-h]).predict(state[-1:]) for h in horizons])
    path = np.vstack([state[-1], fit_var(state).forecast(state, max(horizons) - 1)])
    return ols(targets[1:], state[:-1]).predict(path[np.array(horizons) - 1])


def _forecast(values: Array, request: Request, note: str = "") -> Forecast:
    table = pd.DataFrame(values, labels(request.horizons), labels(request.maturities))
    return Forecast(yields=table, status=FitStatus(note=note))
