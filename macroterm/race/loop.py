"""The one loop over years and models, which the pipeline, the API and the studies all run."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import pandas as pd

from macroterm.models.interface import Request
from macroterm.panels.known import Known
from macroterm.progress import progress
from macroterm.race.blocks import PackedBlock, forecast_block, stacked
from macroterm.race.entrants import Maker, forecaster_factory, is_built_in, lacks_data
from macroterm.race.origins import by_year
from macroterm.race.rows import Recursion, joined, with_outcomes
from macroterm.race.store import NO_STORE, Store
from macroterm.settings.entrant import Entrant

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Batch:
    """What one job found: each model's blocks, and the reason for each model that did not run."""

    blocks: dict[str, list[PackedBlock]]
    left_out: dict[str, str]


@dataclass(frozen=True)
class Share:
    """One of `count` jobs. Tasks are dealt out in turn, and the first job has the `number` 0."""

    number: int = 0
    count: int = 1

    def has(self, task: int) -> bool:
        """Whether the task with this number falls to this job."""
        return task % self.count == self.number


EVERYTHING = Share()


def run_race(
    entrants: Sequence[Entrant],
    known: Known,
    origins: Sequence[pd.Period],
    request: Request,
    store: Store = NO_STORE,
    share: Share = EVERYTHING,
    makers: Mapping[str, Maker] | None = None,
) -> Batch:
    """Refit each entrant at each origin on what was known then, and return this share's blocks.

    Only the blocks that `store` lacks are fitted. Both years and families are dealt out among the
    shares, which splits a whole race and a single new month evenly. An entrant is made from its
    `target`, unless `makers` has its name.
    """
    left_out = {each.name: why for each in entrants if (why := lacks_data(each, known))}
    running = [each for each in entrants if each.name not in left_out]
    families = list(dict.fromkeys(each.family for each in running))
    blocks: dict[str, list[PackedBlock]] = {}
    for dates in progress(by_year(origins), "the race's years"):
        year, number = _Year(known, dates, request, makers or {}), dates[0].year
        made_from = [vars(request), known.digest(dates)] if store.folder else []
        for entrant in running:
            if share.has(number + families.index(entrant.family)):
                fit = partial(year.block, entrant)
                block = store.fetch(PackedBlock, entrant, str(number), made_from, fit)
                blocks.setdefault(entrant.name, []).append(block)
    return Batch(blocks, left_out)


def forecast_together(
    makers: Mapping[str, Maker], known: Known, origins: Sequence[pd.Period], request: Request
) -> Recursion:
    """The forecasts and fits of these models from at least one origin, beside the outcomes.

    This is the race as a paper's own exercise runs it: nothing is stored, forgiven or averaged.
    """
    batch = run_race([Entrant(name) for name in makers], known, origins, request, makers=makers)
    return joined(
        with_outcomes(name, stacked(blocks), known, request)
        for name, blocks in batch.blocks.items()
    )


@dataclass(frozen=True)
class _Year:
    known: Known
    origins: Sequence[pd.Period]
    request: Request
    makers: Mapping[str, Maker]

    def block(self, entrant: Entrant) -> PackedBlock:
        log.info("fitting %s from %s to %s", entrant.name, self.origins[0], self.origins[-1])
        if entrant.name in self.makers:
            forecaster = self.makers[entrant.name]()
        else:
            forecaster = forecaster_factory(entrant.target, entrant.settings)()
        # A user's model may alter its data, so it gets copies of its own.
        pasts = self._shared if is_built_in(type(forecaster)) else self._pasts()
        return PackedBlock.of(forecast_block(forecaster, pasts, self.request, entrant.forgiven))

    @cached_property
    def _shared(self) -> list[Known]:
        """Models cache what they derive from a `Known`, so the same objects spare them work."""
        return self._pasts()

    def _pasts(self) -> list[Known]:
        return [self.known.at(origin) for origin in self.origins]
