"""The recursive forecasts of section V: Tables IX-XI."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from macroterm.exhibits import Findings, Omission, Table
from macroterm.models.benchmarks.yields import DieboldLi, RandomWalk, YieldVar
from macroterm.models.favar.forecaster import Favar, MacroVar
from macroterm.models.interface import Forecaster, Request
from macroterm.numerics.random import stream
from macroterm.panels.known import Known
from macroterm.race.loop import forecast_together
from macroterm.race.rows import Recursion
from macroterm.scoring.bootstrap import pairwise_reality_check, stationary_resamples
from macroterm.scoring.contests import contests
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.studies.favar import FavarStudy

BLOCK = 12  # months; the paper's smoothing parameter is one over it
LEVEL = 0.05
_RIVALS = {
    "macro_var": "the model on named macro series",
    "yield_var": "the yield VAR",
    "diebold_li": "Diebold-Li",
    "random_walk": "the random walk",
}
MODELS = ["favar", *_RIVALS]


def forecast_holdout(known: Known, study: FavarStudy) -> Recursion:
    """Forecasts by the five models of section V.A, from each of the last `holdout_months`."""
    maturities = study.model.maturities
    rivals = BenchmarkModel(
        factor_maturities=maturities, var_maturities=maturities, factor_dynamics="var"
    )
    makers: list[Callable[[], Forecaster]] = [
        partial(Favar, study.model),
        partial(MacroVar, study.model),
        *(partial(kind, rivals) for kind in (YieldVar, DieboldLi, RandomWalk)),
    ]
    origins = list(known.yields.index[-study.holdout_months :])
    request = Request(study.horizons, maturities)
    entrants = dict(zip(MODELS, makers, strict=True))
    return forecast_together(entrants, known, origins, request)


def forecast_accuracy(recursion: Recursion, draws: int, seed: int) -> Findings:
    """Tables IX-XI, each cell on the origins at which all five models have a forecast."""
    rmse, statistics, p_values = {}, {}, {}
    for contest in contests(recursion.forecasts):
        losses = contest.errors.reindex(columns=MODELS).dropna() ** 2
        if losses.empty:
            continue
        cell = contest.horizon, contest.maturity
        gains = losses[MODELS[1:]].sub(losses["favar"], axis=0)
        rmse[cell] = np.sqrt(losses.mean())
        statistics[cell] = -np.sqrt(len(gains)) * gains.mean()
        p_values[cell] = pd.Series(np.nan, gains.columns)
        if len(gains) >= 2 * max(BLOCK, contest.horizon):
            generator = stream(seed, "favar.reality_check", len(gains))
            resamples = stationary_resamples(len(gains), BLOCK, draws, generator)
            p_values[cell][:] = pairwise_reality_check(gains.to_numpy(), resamples)
    if not rmse:
        reason = "no forecast of all five models has an outcome in the sample"
        return Findings(omitted=(Omission("Tables IX-XI", reason),))
    return _exhibits(recursion.fits, *map(_by_cell, (rmse, statistics, p_values)))


def _by_cell(rows: dict[tuple[int, int], pd.Series]) -> pd.DataFrame:
    return pd.DataFrame(rows).T.rename_axis(index=["horizon", "maturity"], columns=None)


def _exhibits(
    fits: pd.DataFrame, rmse: pd.DataFrame, statistics: pd.DataFrame, p_values: pd.DataFrame
) -> Findings:
    relative = rmse[MODELS[:-1]].div(rmse["random_walk"], axis=0)
    origins = f"{fits['origin'].min()} to {fits['origin'].max()}"
    note = f"Refitted at each origin, {origins}. Horizons and maturities in months."
    figures = {}
    for name, frame in {"rmse": rmse, "relative_rmse": relative, "white": statistics}.items():
        for (horizon, maturity, model), value in frame.stack().items():
            own = (name, model) == ("relative_rmse", "favar")
            figures[f"{name}{'' if own else f'.{model}'}.h{horizon}.{maturity}"] = float(value)

    horizon = rmse.index[-1][0]
    ratios = relative.loc[horizon, "favar"]
    wins = rmse.loc[horizon].gt(rmse.loc[horizon, "favar"], axis=0).sum()
    significant = (p_values.loc[horizon] < LEVEL).sum()
    tested = p_values.loc[horizon].notna().all(axis=None)
    counts = [
        f"{words} at {wins[model]}" + (f" ({significant[model]} significant)" if tested else "")
        for model, words in _RIVALS.items()
    ]
    lead = (
        f"Forecasting {horizon} months ahead from {origins}, the FAVAR's root mean squared error "
        f"is {ratios.iloc[0]:.2f} times the random walk's for the {ratios.index[0]}-month yield "
        f"and {ratios.iloc[-1]:.2f} times for the {ratios.index[-1]}-month yield."
    )
    summary = [
        lead,
        f"At that horizon, of {len(ratios)} maturities, it beats {', '.join(counts[:-1])} and "
        f"{counts[-1]}.",
    ]
    if failed := int((~fits["converged"]).sum()):
        summary.append(f"{failed} of {len(fits)} recursive fits failed and are left out.")
    tables = (
        Table("table_9", "Table IX: root mean squared forecast errors, percent", rmse, note),
        Table("table_10", "Table X: the same errors relative to the random walk", relative, note),
        Table(
            "table_11",
            "Table XI: White's reality check of the FAVAR against each rival",
            statistics,
            "The root of the number of forecasts times the FAVAR's mean squared error less the "
            f"rival's. *: the FAVAR is better at 5%, by a stationary bootstrap with {BLOCK}-month "
            "blocks; not tested with fewer forecasts than two blocks or two horizons.",
            marks=(p_values < LEVEL).map(lambda significant: "*" if significant else ""),
        ),
        Table("table_11_p_values", "Table XI: its p-values", p_values),
    )
    return Findings(summary=tuple(summary), gist=(lead,), tables=tables, figures=figures)
