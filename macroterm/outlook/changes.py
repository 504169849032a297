"""Why the pool's forecast of a given month differs from an earlier one.

Each member walks from its old forecast to its new one. With the old estimates held fixed it takes
in revised data, then new yields, then new macro releases. New estimates make the last step.
"""

import copy
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.models.interface import CanHold, Forecast, Forecaster, Held, Release, Request
from macroterm.numerics.interpolation import linear
from macroterm.panels.calendar import months
from macroterm.panels.known import Known, usual_lag
from macroterm.panels.macro import MacroPanel
from macroterm.race.answer_checks import picked
from macroterm.race.blocks import attempt
from macroterm.race.entrants import forecaster_factory, is_built_in
from macroterm.race.faults import Interrupted
from macroterm.race.origins import by_year, warm_up_origins
from macroterm.race.pool import carried
from macroterm.race.real_time import OnVintages
from macroterm.settings.entrant import Entrant

SOURCES = ("revisions", "new_yields", "new_releases", "new_estimates")
UNSPLIT, NEW_SETTINGS = "unsplit", "new_settings"
_ROUNDING = 1e-12
_SEARCH = 1e-3  # points by which two searches for the same fit may differ


@dataclass(frozen=True)
class Walk:
    """`steps` (5, horizons, maturities) is a member's forecast before, and after each source.

    Horizons count from the new origin, but those of the first two steps from an archived outlook
    count from its own. A forecast that the member cannot give is NaN.
    """

    steps: Array
    releases: tuple[Release, ...] = ()


@dataclass(frozen=True)
class Issued:
    """An archived `view` from `age` months before today's origin, by horizon and maturity.

    `floor` is the pool's floor on its data, in percent.
    `same_basis` says whether the settings and the code behind the pool are still the same.
    """

    view: pd.DataFrame
    age: int
    floor: float
    same_basis: bool


class Replay:
    """One model refitted as the race did it, warm starts included, so that it ends the same.

    The race's origins begin at `first`, and the `warm_up` months before that have blocks of their
    own. `interrupted` says whether a fit met a passing fault.
    """

    def __init__(
        self, entrant: Entrant, known: Known, first: pd.Period, request: Request, warm_up: int = 0
    ) -> None:
        self._entrant, self._known, self._first, self.request = entrant, known, first, request
        stages = (warm_up_origins(known, first, warm_up), months(first, known.origin))
        self._blocks = [block for origins in stages for block in by_year(origins)]
        self._make = forecaster_factory(entrant.target, entrant.settings)
        self._kind, self.interrupted = type(self._make()), False
        self._ready: dict[pd.Period, OnVintages] = {}

    def ready_for(self, origin: pd.Period) -> OnVintages:
        """A forecaster that has been through the earlier origins of that origin's block."""
        block = next((block for block in self._blocks if origin in block), [origin])
        done = max(
            (month for month in block if month in self._ready and month <= origin), default=None
        )
        runner = OnVintages(self._make()) if done is None else copy.deepcopy(self._ready[done])
        for month in block[block.index(done or block[0]) : block.index(origin)]:
            self._attempt(runner, self._known.at(month))
        if is_built_in(self._kind):  # a user's class may hold what cannot be copied
            self._ready[origin] = copy.deepcopy(runner)
        return runner

    def yields(self, known: Known) -> pd.DataFrame | None:
        """The forecast from `known`, horizons by maturities; None if the fit failed."""
        answer = self._attempt(self.ready_for(known.origin), known)
        return answer.yields if answer.status.converged else None

    def held(self, known: Known) -> Held | None:
        """The model with its estimates from `known` held fixed; None if it cannot hold them."""

        def hold(model: Forecaster, data: Known) -> Held | None:
            return model.held(data, self.request) if isinstance(model, CanHold) else None

        return self.ready_for(known.origin).call(known, hold)[0]

    def _attempt(self, runner: OnVintages, known: Known) -> Forecast:
        entrant = self._entrant if known.origin >= self._first else self._entrant.in_side_run()
        answer = attempt(self._kind, runner, known, self.request, entrant.forgiven)
        self.interrupted |= isinstance(answer.status, Interrupted)
        return answer


def with_month_before(request: Request) -> Request:
    """`request` and each horizon plus one, which reaches the same month from a month earlier."""
    earlier = (horizon + 1 for horizon in request.horizons)
    return Request(tuple(sorted({*request.horizons, *earlier})), request.maturities)


def month_before(known: Known) -> Known:
    """The data as they stood at the end of the month before.

    In life, macro data trail the curve by a month more than they do in hindsight: a vintage
    appears during the month after its name. If today's data trail so, last month's did too.
    """
    old = known.at(known.origin - 1)
    if known.vintages and known.vintage:
        due = old.origin - known.sample.vintage_delay
        if known.vintage <= due:
            return replace(old, vintages=known.vintages.until(due - 1)).at(old.origin)
    elif usual_lag(known.macro.levels) > known.sample.macro_lag:
        levels = old.macro.levels.copy()
        levels.loc[old.origin - known.sample.macro_lag :] = np.nan
        return replace(old, macro=replace(old.macro, levels=levels))
    return old


def walk(replay: Replay, known: Known, request: Request, archived: Known | None = None) -> Walk:
    """One member's steps to today's forecast, in percent.

    They start from the `archived` data. Without those they start from `month_before`, and `replay`
    must have been made for `with_month_before(request)`.
    """
    old, new = archived or month_before(known), known.at(known.origin)

    def cut(table: pd.DataFrame | None, data: Known) -> Any:
        if table is None:
            return np.nan
        later = 0 if archived else (new.origin - data.origin).n
        values = picked(table, [each + later for each in request.horizons], request.maturities)
        today = data.yields.iloc[-1].reindex(request.maturities).to_numpy()
        return carried(values, today, request.maturities)

    steps = np.full((1 + len(SOURCES), len(request.horizons), len(request.maturities)), np.nan)
    with suppress(InputError):  # the earlier data may lack what today's settings ask for
        steps[0] = cut(replay.yields(old), old)
    steps[4] = cut(replay.yields(new), new)
    held = replay.held(old) if np.isfinite(steps[0] + steps[4]).any() else None
    if held is None:
        return Walk(steps)
    levels = _as_far_as(new.macro, old.macro)
    past = new.yields.loc[: old.origin - 1].reindex_like(old.yields)  # it may be revised too
    yields = past.where(past.notna(), old.yields)
    revised = replace(old, yields=yields, macro=replace(new.macro, levels=levels.loc[: old.origin]))
    steps[1], steps[3] = cut(held.forecast(revised), old), cut(held.forecast(new), new)
    if held.releases is None:
        steps[2] = cut(held.forecast(replace(new, macro=replace(new.macro, levels=levels))), new)
        return Walk(steps)
    macro = [each for each in held.releases(revised, new) if isinstance(each.series, str)]
    effects = (picked(each.effect, request.horizons, request.maturities) for each in macro)
    steps[2] = steps[3] - sum(effects)
    return Walk(steps, tuple(macro))


def changes(
    walks: Mapping[str, Walk], floors: pd.Series, request: Request, issued: Issued | None = None
) -> pd.DataFrame:
    """The rows of changes.csv, in percentage points. `floors` ends with the two origins' floors.

    `unsplit` is there only if a member cannot be held fixed, or has one of the two forecasts only.
    From an `issued` view the sources add up to the change from it, in the months that it reached.
    """
    earlier = issued.floor if issued else floors.iloc[-2]
    floor = np.repeat([earlier, floors.iloc[-1]], [2, 3])[:, None, None]
    shape = (len(walks), len(floor), len(request.horizons), len(request.maturities))
    steps = np.maximum(np.reshape([each.steps for each in walks.values()], shape), floor)
    reached = np.add(request.horizons, issued.age if issued else 0)
    if issued and walks:  # between its horizons, as that view was
        steps[:, :2] = linear(steps[:, :2], request.horizons, reached, axis=2)
    counts = np.isfinite(steps).sum(axis=0)
    with np.errstate(invalid="ignore"):
        before, after = (np.nansum(steps[:, end], axis=0) / counts[end] for end in (0, -1))
        whole = np.isfinite(steps).all(axis=1, keepdims=True)
        split = np.where(whole, np.diff(steps, axis=1), 0).sum(axis=0) / counts[-1]
    parts = dict(zip(SOURCES, split, strict=True))
    if (np.abs(rest := after - before - split.sum(axis=0)) > _ROUNDING).any():
        parts[UNSPLIT] = rest
    if issued:
        gap = before - issued.view.reindex(reached, columns=request.maturities).to_numpy()
        source = (
            NEW_SETTINGS if not issued.same_basis and (abs(gap) > _SEARCH).any() else SOURCES[-1]
        )
        parts[source], rest = parts.get(source, 0) + gap, rest + gap
    values = np.where(np.isnan(rest)[..., None], np.nan, np.stack([*parts.values()], axis=-1))
    index = pd.MultiIndex.from_product(
        [request.horizons, request.maturities, parts], names=["horizon", "maturity", "source"]
    )
    return pd.DataFrame({"change": values.ravel()}, index).dropna().reset_index()


def members_warnings(
    fits: pd.DataFrame, members: Collection[str], origin: pd.Period, age: int = 1
) -> str:
    """The column `warning` of changes.csv, from fits.csv at `origin` and `age` before."""
    used = fits["model"].isin(members) & fits["origin"].isin([origin - age, origin])
    rows = fits[used & fits["converged"] & (fits["warning"] != "")]
    return "; ".join(f"{row.model} in {row.origin}: {row.warning}" for row in rows.itertuples())


def _as_far_as(new: MacroPanel, old: MacroPanel) -> pd.DataFrame:
    """The `new` values of the months that `old` had already, also of series since renamed."""
    earlier = old.levels.reindex(new.levels.index, columns=[*map(old.column, new.levels.columns)])
    return new.levels.where(earlier.notna().to_numpy())
