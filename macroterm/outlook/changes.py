"""Why the pool's forecast of a given month differs from last month's.

Each member walks from its old forecast to its new one. With the old estimates held fixed it takes
in revised data, then new yields, then new macro releases. New estimates make the last step.
"""

import copy
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.models.interface import CanHold, Forecast, Forecaster, Held, Release, Request
from macroterm.panels.calendar import months
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.race.answer_checks import picked
from macroterm.race.blocks import attempt
from macroterm.race.entrants import forecaster_factory
from macroterm.race.faults import Interrupted
from macroterm.race.loop import warm_up_origins
from macroterm.race.real_time import OnVintages
from macroterm.settings.entrant import Entrant

SOURCES = ("revisions", "new_yields", "new_releases", "new_estimates")
UNSPLIT = "unsplit"
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Walk:
    """`steps` (5, horizons, maturities) is a member's forecast before, and after each source.

    Horizons count from the new origin. A forecast that the member cannot give is NaN.
    """

    steps: Array
    releases: tuple[Release, ...] = ()


class Replay:
    """One model refitted as the race did it, warm starts included, so that it ends the same.

    The `warm_up` months before the `first` origin have warm starts of their own. As in the race,
    bad input there costs only the forecast.
    """

    def __init__(
        self, entrant: Entrant, known: Known, first: pd.Period, request: Request, warm_up: int = 0
    ) -> None:
        self._entrant, self._known, self._first, self.request = entrant, known, first, request
        self._earliest = min(warm_up_origins(known, first, warm_up), default=first)
        self._make = forecaster_factory(entrant.target, entrant.settings)
        self._kind, self.interrupted = type(self._make()), False
        self._ready: dict[pd.Period, OnVintages] = {}

    def ready_for(self, origin: pd.Period) -> OnVintages:
        """A forecaster that has been through the earlier origins of that year."""
        if origin not in self._ready:
            first = self._first if origin >= self._first else self._earliest
            start = max(first, origin.asfreq("Y").asfreq("M", "start"))
            start = origin - 1 if start < origin and origin - 1 in self._ready else start
            runner = copy.deepcopy(self._ready.get(start)) or OnVintages(self._make())
            for month in months(start, origin)[:-1] if start < origin else ():
                self._attempt(runner, month)
            if not self._entrant.target.startswith("macroterm."):
                return runner  # a user's class may hold what cannot be copied
            self._ready[origin] = runner
        return copy.deepcopy(self._ready[origin])

    def yields(self, origin: pd.Period) -> pd.DataFrame | None:
        answer = self._attempt(self.ready_for(origin), origin)
        return answer.yields if answer.status.converged else None

    def held(self, known: Known) -> Held | None:
        def hold(model: Forecaster, data: Known) -> Held | None:
            return model.held(data, self.request) if isinstance(model, CanHold) else None

        return self.ready_for(known.origin).call(known, hold)[0]

    def _attempt(self, runner: OnVintages, origin: pd.Period) -> Forecast:
        forgiven = self._entrant.forgiven if origin >= self._first else (InputError,)
        answer = attempt(self._kind, runner, self._known.at(origin), self.request, forgiven)
        self.interrupted |= isinstance(answer.status, Interrupted)
        return answer


def with_month_before(request: Request) -> Request:
    """The horizons that reach the same months from the origin before."""
    earlier = (horizon + 1 for horizon in request.horizons)
    return Request(tuple(sorted({*request.horizons, *earlier})), request.maturities)


def walk(replay: Replay, known: Known, request: Request) -> Walk:
    """`replay` must have been made for `with_month_before(request)`."""
    old, new = known.at(known.origin - 1), known.at(known.origin)

    def cut(table: pd.DataFrame | None, later: int) -> Any:
        horizons = [horizon + later for horizon in request.horizons]
        return np.nan if table is None else picked(table, horizons, request.maturities)

    steps = np.full((1 + len(SOURCES), len(request.horizons), len(request.maturities)), np.nan)
    steps[0], steps[4] = cut(replay.yields(old.origin), 1), cut(replay.yields(new.origin), 0)
    held = replay.held(old) if np.isfinite(steps[0] + steps[4]).any() else None
    if held is None:
        return Walk(steps)
    levels = _as_far_as(new.macro, old.macro)
    revised = replace(old, macro=replace(new.macro, levels=levels.loc[: old.origin]))
    steps[1], steps[3] = cut(held.forecast(revised), 1), cut(held.forecast(new), 0)
    if held.releases is None:
        steps[2] = cut(held.forecast(replace(new, macro=replace(new.macro, levels=levels))), 0)
        return Walk(steps)
    macro = [each for each in held.releases(revised, new) if isinstance(each.series, str)]
    steps[2] = steps[3] - sum(cut(each.effect, 0) for each in macro)
    return Walk(steps, tuple(macro))


def changes(walks: Mapping[str, Walk], floors: pd.Series, request: Request) -> pd.DataFrame:
    """The rows of changes.csv. `floors` ends with those of the two origins.

    `unsplit` is there only if a member cannot be held fixed, or has one of the two forecasts only.
    """
    floor = floors.to_numpy()[[-2, -2, -1, -1, -1], None, None]
    shape = (len(walks), len(floor), len(request.horizons), len(request.maturities))
    steps = np.maximum(np.reshape([each.steps for each in walks.values()], shape), floor)
    counts = np.isfinite(steps).sum(axis=0)
    with np.errstate(invalid="ignore"):
        before, after = (np.nansum(steps[:, end], axis=0) / counts[end] for end in (0, -1))
        whole = np.isfinite(steps).all(axis=1, keepdims=True)
        split = np.where(whole, np.diff(steps, axis=1), 0).sum(axis=0) / counts[-1]
    parts = dict(zip(SOURCES, split, strict=True))
    if (np.abs(rest := after - before - split.sum(axis=0)) > _ROUNDING).any():
        parts[UNSPLIT] = rest
    values = np.where(np.isnan(rest)[..., None], np.nan, np.stack([*parts.values()], axis=-1))
    index = pd.MultiIndex.from_product(
        [request.horizons, request.maturities, parts], names=["horizon", "maturity", "source"]
    )
    return pd.DataFrame({"change": values.ravel()}, index).dropna().reset_index()


def members_warnings(fits: pd.DataFrame, members: Collection[str], origin: pd.Period) -> str:
    """The column `warning` of changes.csv, from the rows of fits.csv at `origin` and before it."""
    used = fits["model"].isin(members) & fits["origin"].isin([origin - 1, origin])
    rows = fits[used & fits["converged"] & (fits["warning"] != "")]
    return "; ".join(f"{row.model} in {row.origin}: {row.warning}" for row in rows.itertuples())


def _as_far_as(new: MacroPanel, old: MacroPanel) -> pd.DataFrame:
    """Today's values of the months that were out already, under whichever name."""
    earlier = old.levels.reindex(new.levels.index, columns=[*map(old.column, new.levels.columns)])
    return new.levels.where(earlier.notna().to_numpy())
