"""Series come and go between vintages. A forecaster goes on without those that one lacks."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from macroterm.errors import InputError
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import Forecast, Forecaster, Request
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel, MissingSeries
from macroterm.settings.base import Section
from macroterm.settings.loading.problems import checked

T = TypeVar("T")

FEWEST_VALUES = 48  # a series with this many is never taken to have lost its history


class VintageFallsShort(Exception):
    """A model cannot do without what one vintage lacks. That costs the origin, not the run."""


class OnVintages:
    """A forecaster that goes on when a vintage lacks one of its series.

    A built-in model drops the series from its settings, and a user's model finds it empty.
    """

    def __init__(self, forecaster: Forecaster) -> None:
        self._whole = forecaster
        # A warm start does not carry over to other series, so each choice has its own forecaster.
        self._reduced: dict[tuple[str, ...], Forecaster] = {}

    def forecast(self, known: Known, request: Request) -> Forecast:
        """The model's forecast, whose note names the series that it had to do without."""
        try:
            answer, lacking = self.call(known, lambda model, data: model.forecast(data, request))
        except VintageFallsShort as error:
            return Forecast(status=FitStatus(False, note=str(error)))
        return _noted(answer, known, lacking)

    def call(
        self, known: Known, work: Callable[[Forecaster, Known], T]
    ) -> tuple[T, tuple[str, ...]]:
        """What `work` gives with the series that are there, and the names of the others."""
        lacking: tuple[str, ...] = ()
        while True:
            try:
                return work(*self._without(lacking, known)), lacking
            except InputError as error:
                if known.vintages is None:
                    raise
                names = error.names if isinstance(error, MissingSeries) else ()
                if not all(name in known.vintages.catalogue for name in names):
                    raise  # no vintage has the series, so its name is misspelt
                if new := [name for name in names if name not in lacking]:
                    lacking = (*lacking, *new)
                elif stubs := _stubs(known.macro):
                    known = replace(known, macro=_less(known.macro, stubs))
                elif lacking:
                    raise VintageFallsShort(f"{_lacks(known, lacking)}: {error}") from None
                else:
                    raise

    def _without(self, lacking: tuple[str, ...], known: Known) -> tuple[Forecaster, Known]:
        if not lacking:
            return self._whole, known
        settings = getattr(self._whole, "settings", None)
        if not isinstance(settings, Section):
            levels = known.macro.levels.assign(**dict.fromkeys(lacking, np.nan))
            return self._whole, replace(known, macro=replace(known.macro, levels=levels))
        if lacking not in self._reduced:
            fewer = checked(type(settings), _dropped(settings.model_dump(), lacking))
            self._reduced[lacking] = type(self._whole)(fewer)  # type: ignore[call-arg]
        return self._reduced[lacking], known


def _dropped(settings: Any, names: Collection[str]) -> Any:
    """The settings without these series, which stand as keys of mappings or items of tuples."""
    if isinstance(settings, dict):
        return {key: _dropped(value, names) for key, value in settings.items() if key not in names}
    if isinstance(settings, tuple):
        return tuple(item for item in settings if item not in names)
    return settings


def _stubs(macro: MacroPanel) -> list[str]:
    """Series without their history, as they come out for a month after a benchmark revision."""
    counts = np.isfinite(macro.levels.to_numpy()).sum(axis=0)
    return list(macro.levels.columns[counts < min(FEWEST_VALUES, counts.max(initial=0) / 4)])


def _less(macro: MacroPanel, names: list[str]) -> MacroPanel:
    codes = {name: code for name, code in macro.codes.items() if name not in names}
    return MacroPanel(macro.levels.drop(columns=names), codes)


def _lacks(known: Known, lacking: tuple[str, ...]) -> str:
    return f"vintage {known.vintage} lacks {', '.join(lacking)}"


def _noted(answer: Forecast, known: Known, lacking: tuple[str, ...]) -> Forecast:
    due = known.origin - known.sample.vintage_delay
    notes = []
    if known.vintage and known.vintage < due:
        notes.append(f"there is no vintage {due}, so {known.vintage} is used")
    if lacking:
        notes.append(_lacks(known, lacking))
    if not (notes and isinstance(answer, Forecast) and isinstance(answer.status, FitStatus)):
        return answer  # a malformed one is refused by the caller
    note = "; ".join(filter(None, [*notes, answer.status.note]))
    return replace(answer, status=replace(answer.status, note=note))
