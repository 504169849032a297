"""The race by calendar years, each of which is fitted once and then kept."""

import logging
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from macroterm.errors import InputError
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import Request
from macroterm.panels.calendar import months
from macroterm.panels.known import Known
from macroterm.progress import progress
from macroterm.race.blocks import Block, PackedBlock, forecast_block, stacked
from macroterm.race.entrants import forecaster_factory
from macroterm.race.premia import ModelPremia, estimate_premia
from macroterm.race.real_time import OnVintages, VintageFallsShort
from macroterm.race.rows import by_year, fit_rows
from macroterm.race.store import Store
from macroterm.settings.entrant import Entrant

NO_MACRO = "It needs macro data, and this run has none."

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Batch:
    """What one job found: each model's blocks, and why a model was not run at all."""

    blocks: dict[str, list[PackedBlock]]
    left_out: dict[str, str]


@dataclass(frozen=True)
class Share:
    """One of `count` jobs. Tasks are dealt out in turn, and the first job has the `number` 0."""

    number: int = 0
    count: int = 1

    def has(self, task: int) -> bool:
        return task % self.count == self.number


def forecast_share(
    entrants: Sequence[Entrant],
    known: Known,
    origins: Sequence[pd.Period],
    request: Request,
    store: Store,
    share: Share,
) -> Batch:
    """One job's blocks, of which only those that `store` lacks are fitted.

    Both years and families are dealt out, which splits a whole race and a new month alike.
    """
    left_out = {each.name: NO_MACRO for each in entrants if _lacks_data(each, known)}
    running = [each for each in entrants if each.name not in left_out]
    families = list(dict.fromkeys(each.family for each in running))
    blocks: dict[str, list[PackedBlock]] = {}
    for dates in progress(by_year(origins), "the race's years"):
        year, seen, number = _Year(known, dates, request), known.digest(dates), dates[0].year
        for entrant in running:
            if share.has(number + families.index(entrant.family)):
                made_from = [vars(request), seen]
                fit = partial(year.block, entrant)
                block = store.fetch(PackedBlock, entrant, str(number), made_from, fit)
                blocks.setdefault(entrant.name, []).append(block)
    return Batch(blocks, left_out)


def warm_up_origins(known: Known, first: pd.Period, count: int) -> list[pd.Period]:
    """Up to `count` months before `first`, whose forecast errors only start the bands."""
    return list(months(max(first - count, known.yields.index[0] + 1), first - 1))


def premia_share(
    entrants: Sequence[Entrant],
    known: Known,
    maturities: Sequence[int],
    draws: int,
    seed: int,
    store: Store,
    share: Share,
) -> dict[str, ModelPremia]:
    """One job's fits to the whole sample, of the models that split yields."""
    running = [each for each in entrants if each.has_premia and not _lacks_data(each, known)]
    seen = known.digest([known.origin])
    return {
        entrant.name: store.fetch(
            ModelPremia,
            entrant,
            "premia",
            [maturities, draws, seed, seen],
            partial(_premia, entrant, known, maturities, draws, seed),
        )
        for task, entrant in enumerate(running)
        if share.has(task)
    }


def gathered(
    batches: Iterable[Batch], optional: Iterable[str] = ()
) -> tuple[dict[str, Block], dict[str, str]]:
    """Each model's forecasts from all origins, and the reason for each model that is left out.

    A model without any forecast is an error, unless it is among the `optional` ones.
    """
    parts: dict[str, list[Block]] = {}
    left_out: dict[str, str] = {}
    for batch in batches:
        left_out |= batch.left_out
        for model, blocks in batch.blocks.items():
            parts.setdefault(model, []).extend(block.unpacked() for block in blocks)
    whole = {model: stacked(parts[model]) for model in sorted(parts)}
    usable, failed = without_failures(whole, set(optional), "Its log is in logs/forecast_origins. ")
    return usable, left_out | failed


def without_failures(
    whole: Mapping[str, Block], optional: Collection[str], hint: str = ""
) -> tuple[dict[str, Block], dict[str, str]]:
    """The models that have some forecast, and why each of the `optional` others has none."""
    left_out = {}
    for model, block in whole.items():
        if np.isfinite(block.yields).any() or np.isfinite(block.returns).any():
            continue
        if any(status.converged for status in block.statuses):
            left_out[model] = "It forecasts none of the horizons and maturities that are asked for."
            continue
        note = block.statuses[-1].note.rstrip(".")
        if model not in optional:
            raise InputError(
                f"{model} failed at every origin, the last time with: {note}. "
                f"{hint}Mend it, or take it out of the race."
            )
        left_out[model] = f"It failed at every origin, the last time with: {note}."
    return {model: whole[model] for model in whole if model not in left_out}, left_out


def premia_by_origin(blocks: Mapping[str, Block], maturities: Sequence[int]) -> pd.DataFrame:
    """The rows of term_premia_by_origin.parquet."""
    parts = []
    for model, block in blocks.items():
        values = block.premia[:, [block.asked.maturities.index(each) for each in maturities]]
        row, column = np.nonzero(np.isfinite(values))
        columns = {"origin": block.origins[row], "maturity": np.array(maturities)[column]}
        rows = pd.DataFrame({"model": model, **columns, "term_premium": values[row, column]})
        parts.append(rows.assign(warning=np.array([s.warning for s in block.statuses])[row]))
    return pd.concat(parts, ignore_index=True)


@dataclass(frozen=True)
class _Year:
    """All its models get the same `Known` objects, so they can share work through a cache."""

    known: Known
    origins: Sequence[pd.Period]
    request: Request

    @cached_property
    def pasts(self) -> list[Known]:
        return [self.known.at(origin) for origin in self.origins]

    def block(self, entrant: Entrant) -> PackedBlock:
        log.info("fitting %s from %s to %s", entrant.name, self.origins[0], self.origins[-1])
        make = forecaster_factory(entrant.target, entrant.settings)
        return PackedBlock.of(forecast_block(make(), self.pasts, self.request, entrant.forgiven))


def _premia(
    entrant: Entrant, known: Known, maturities: Sequence[int], draws: int, seed: int
) -> ModelPremia:
    log.info("fitting %s to the whole sample", entrant.name)
    make = forecaster_factory(entrant.target, entrant.settings)
    forgiven: tuple[type[Exception], ...] = (VintageFallsShort, *entrant.forgiven)
    try:
        return OnVintages(make()).call(
            known,
            lambda model, data: estimate_premia(entrant.name, model, data, maturities, draws, seed),
        )[0]
    except forgiven as error:
        status = FitStatus(False, note=str(error))
        return ModelPremia(
            failure=fit_rows(f"{entrant.name}.term_premia", [known.origin], [status])
        )


def _lacks_data(entrant: Entrant, known: Known) -> bool:
    return entrant.needs_macro and known.macro.levels.columns.empty
