"""The recursive forecasts of section 5, by every variant and benchmark."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from macroterm.errors import InputError
from macroterm.models.benchmarks.factors import ln_components
from macroterm.models.benchmarks.returns import (
    CochranePiazzesi,
    CpLn,
    HistoricalMean,
    LudvigsonNg,
)
from macroterm.models.benchmarks.yields import RandomWalk
from macroterm.models.interface import Forecaster, Request
from macroterm.models.macro_yields.forecaster import MacroYields
from macroterm.panels.known import Known
from macroterm.race.loop import forecast_together
from macroterm.race.origins import origins_of_batch
from macroterm.race.rows import Recursion
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.variants import BONDS, data_for, variants

FORECAST_YEARS = TRAINING_YEARS = 10


def first_origin(known: Known, study: MacroYieldsStudy) -> pd.Period | None:
    """The first origin, or None if the sample ends before it."""
    year = max(known.origin.year - FORECAST_YEARS + 1, known.yields.index[0].year + TRAINING_YEARS)
    first = pd.Period(study.first_origin or f"{year}-01", "M")
    return first if first <= known.origin else None


def forecast_batch(
    known: Known, study: MacroYieldsStudy, benchmarks: BenchmarkModel, batch: int, batches: int
) -> list[Recursion]:
    """All models' forecasts from one of `batches` shares of the origins; empty if it has none."""
    first = first_origin(known, study)
    if first is None or not (origins := origins_of_batch(known, str(first), batch, batches)):
        return []
    models = variants(study)
    known = data_for(known, models.values())
    entrants: dict[str, Callable[[], Forecaster]] = {
        **{name: partial(MacroYields, settings) for name, settings in models.items()},
        "random_walk": partial(RandomWalk, benchmarks),
        "historical_mean": partial(HistoricalMean, benchmarks),
        "cochrane_piazzesi": partial(CochranePiazzesi, benchmarks),
    }
    if _has_large_panel(known, benchmarks):
        entrants["ludvigson_ng"] = partial(LudvigsonNg, benchmarks)
        entrants["cp_ln"] = partial(CpLn, benchmarks)
    request = Request(study.horizons, study.model.maturities, BONDS)
    return [forecast_together(entrants, known, origins, request)]


def _has_large_panel(known: Known, benchmarks: BenchmarkModel) -> bool:
    try:
        ln_components(known, benchmarks)
    except InputError:  # the in-sample part reports it
        return False
    return True
