"""The recursive forecasts of section 5, by every variant and benchmark."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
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
from macroterm.race.blocks import stacked, with_sale_maturities
from macroterm.race.loop import forecast_together, run_race
from macroterm.race.origins import origins_of_batch
from macroterm.race.rows import Recursion, joined, with_outcomes
from macroterm.race.store import Store
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.entrant import Entrant
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.variants import BONDS, data_for, variants

FORECAST_YEARS = TRAINING_YEARS = 10


@dataclass(frozen=True)
class Raced:
    """Those of the study's models that the race also fits, to the same data and settings.

    A block that the race has not stored yet is fitted as the race would, so neither waits.
    """

    entrants: Sequence[Entrant]
    request: Request
    store: Store

    def recursions(
        self, known: Known, origins: Sequence[pd.Period], request: Request
    ) -> dict[str, Recursion]:
        """Each entrant's rows for the study's `request`; none if the race does not ask for all."""
        asked, found = with_sale_maturities(self.request), {}
        wanted = with_sale_maturities(request)
        if {*wanted.horizons} - {*asked.horizons} or {*wanted.maturities} - {*asked.maturities}:
            return {}
        implied = np.full((len(origins), len(request.return_maturities)), np.nan)
        batch = run_race(self.entrants, known, origins, self.request, self.store)
        for name, blocks in batch.blocks.items():
            block = replace(stacked(blocks), returns=implied)
            found[name] = with_outcomes(name, block, known, request)
        return found


def first_origin(known: Known, study: MacroYieldsStudy) -> pd.Period | None:
    """The first origin, or None if the sample ends before it."""
    year = max(known.origin.year - FORECAST_YEARS + 1, known.yields.index[0].year + TRAINING_YEARS)
    first = pd.Period(study.first_origin or f"{year}-01", "M")
    return first if first <= known.origin else None


def forecast_batch(
    known: Known,
    study: MacroYieldsStudy,
    benchmarks: BenchmarkModel,
    batch: int,
    batches: int,
    raced: Raced | None = None,
) -> list[Recursion]:
    """All models' forecasts from one of `batches` shares of the origins; empty if it has none."""
    first = first_origin(known, study)
    if first is None or not (origins := origins_of_batch(known, str(first), batch, batches)):
        return []
    request = Request(study.horizons, study.model.maturities, BONDS)
    shared = raced.recursions(known, origins, request) if raced else {}
    models = {name: model for name, model in variants(study).items() if name not in shared}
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
    return [joined([*shared.values(), forecast_together(entrants, known, origins, request)])]


def _has_large_panel(known: Known, benchmarks: BenchmarkModel) -> bool:
    try:
        ln_components(known, benchmarks)
    except InputError:  # the in-sample part reports it
        return False
    return True
