"""A macro panel as it was published month after month, held as the changes between vintages."""

import hashlib
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import numpy.typing as npt
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.panels.calendar import month_of, months
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Transform


@dataclass(frozen=True, eq=False)
class Revision:
    """One vintage: its series, and each value that differs from the vintage before.

    `ordinals` are months as pandas counts them, and `columns` are positions in `series`. A value
    that was withdrawn is NaN.
    """

    vintage: pd.Period
    series: tuple[str, ...]
    codes: dict[str, Transform]
    ordinals: npt.NDArray[np.int32]
    columns: npt.NDArray[np.int32]
    values: Array

    @cached_property
    def digest(self) -> bytes:
        digest = hashlib.sha256(repr((self.vintage.ordinal, self.series, self.codes)).encode())
        for part in (self.ordinals, self.columns, self.values):
            digest.update(part.tobytes())
        return digest.digest()


@dataclass(frozen=True)
class _Grid:
    """A panel as a bare array (months, series) whose rows start at the month ordinal `first`.

    Hundreds are built on the way to one vintage, which frames would make slow.
    """

    first: int
    series: tuple[str, ...]
    values: Array

    def spread(self, series: tuple[str, ...], ordinals: npt.NDArray[np.integer]) -> "_Grid":
        """A copy with these series, and with rows for these months as well as its own."""
        own = [self.first, self.first + len(self.values) - 1] if len(self.values) else []
        ends = [*own, *([ordinals.min(), ordinals.max()] if len(ordinals) else [])]
        first, last = int(min(ends, default=0)), int(max(ends, default=-1))
        values = np.full((last - first + 1, len(series)), np.nan)
        rows = values[self.first - first :][: len(self.values)]
        if series == self.series:
            rows[:] = self.values
        elif len(rows):
            kept = [name for name in series if name in self.series]
            rows[:, list(map(series.index, kept))] = self.values[
                :, list(map(self.series.index, kept))
            ]
        return _Grid(first, series, values)

    def revised(self, revision: Revision) -> "_Grid":
        grid = self.spread(revision.series, revision.ordinals)
        grid.values[revision.ordinals - grid.first, revision.columns] = revision.values
        return grid


_NOTHING = _Grid(0, (), np.empty((0, 0)))


class Vintages:
    """Every vintage of a macro panel. `known_at` takes it in place of one panel."""

    def __init__(self, revisions: Sequence[Revision], catalogue: MacroPanel | None = None) -> None:
        if not revisions:
            raise InputError("There are no vintages. Give at least one.")
        self.revisions = tuple(revisions)
        if catalogue is None:
            names = dict.fromkeys(name for each in revisions for name in each.series)
            catalogue = MacroPanel(pd.DataFrame(columns=list(names)))
        # Every name of any vintage, to tell a series that one vintage lacks from a misspelt one.
        self.catalogue = catalogue
        self._reached = (-1, _NOTHING)

    @classmethod
    def of(cls, panels: Iterable[tuple[pd.Period | str, MacroPanel]]) -> "Vintages":
        """Vintages from pairs of month and whole panel, in order. One panel is held at a time."""
        return cls(list(revisions_of(panels)))

    @property
    def months(self) -> pd.PeriodIndex:
        """The vintages, each named by the month in which it came out."""
        return pd.PeriodIndex([each.vintage for each in self.revisions], name="vintage")

    @property
    def missing(self) -> pd.PeriodIndex:
        """The months without a vintage between the first and the last."""
        return pd.PeriodIndex(months(self.months[0], self.months[-1]).difference(self.months))

    def panel(self, month: pd.Period | str | None = None) -> MacroPanel:
        """The newest vintage that was out in `month`; by default the newest of all."""
        position = len(self.revisions) - 1 if month is None else self._position(month)
        if position < 0:
            raise InputError(f"The first vintage is {self.months[0]}, so there is none in {month}.")
        grid = self._grid(position)
        filled = np.flatnonzero(~np.isnan(grid.values).all(axis=1))
        index = months(month_of(grid.first + filled[0]), month_of(grid.first + filled[-1]))
        levels = pd.DataFrame(grid.values[filled[0] : filled[-1] + 1], index, list(grid.series))
        return MacroPanel(levels, dict(self.revisions[position].codes))

    def until(self, month: pd.Period) -> "Vintages":
        """These vintages without those after `month`. The first one always stays."""
        position = max(self._position(month), 0)
        earlier = Vintages(self.revisions[: position + 1], self.catalogue)
        earlier._reached = (position, self._grid(position))
        return earlier

    def __repr__(self) -> str:
        return f"<{len(self.revisions)} vintages, {self.months[0]} to {self.months[-1]}>"

    def _position(self, month: pd.Period | str) -> int:
        wanted = pd.Period(month, "M").ordinal
        return bisect_right(self.revisions, wanted, key=lambda each: each.vintage.ordinal) - 1

    def _grid(self, position: int) -> _Grid:
        """The vintage at `position`, built on the one last asked for, as origins come in order."""
        reached, grid = self._reached if self._reached[0] <= position else (-1, _NOTHING)
        for revision in self.revisions[reached + 1 : position + 1]:
            grid = grid.revised(revision)
        self._reached = (position, grid)
        return grid


def revisions_of(panels: Iterable[tuple[pd.Period | str, MacroPanel]]) -> Iterator[Revision]:
    """Each whole panel as its changes from the one before. Values from the future are refused."""
    grid, last = _NOTHING, None
    for name, panel in panels:
        vintage, values = pd.Period(name, "M"), panel.levels.to_numpy(dtype=float)
        if last and vintage <= last:
            raise InputError(f"The vintage {vintage} follows {last}. Give one a month, in order.")
        series, ordinals = tuple(panel.levels.columns.tolist()), panel.levels.index.asi8
        filled = ordinals[~np.isnan(values).all(axis=1)]
        if not len(filled):
            raise InputError(f"The vintage {vintage} holds no values. Take it out.")
        if filled.max() > vintage.ordinal:
            raise InputError(
                f"The vintage {vintage} has values for {month_of(filled.max())}, which nobody knew "
                "then. Name each vintage by the month in which it came out."
            )
        before = grid.spread(series, ordinals)
        grid = _Grid(before.first, series, np.full_like(before.values, np.nan))
        grid.values[ordinals - grid.first] = values
        same = (grid.values == before.values) | (np.isnan(grid.values) & np.isnan(before.values))
        columns, rows = np.nonzero(~same.T)
        changed = grid.values[rows, columns]
        yield Revision(
            vintage,
            series,
            {name: panel.codes[name] for name in series if name in panel.codes},
            (rows + grid.first).astype(np.int32),
            columns.astype(np.int32),
            np.where(np.isnan(changed), np.nan, changed),  # one kind of NaN, for the digest
        )
        last = vintage
