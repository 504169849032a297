"""From a table's dated numbers to one row a month: the step that every reader ends with."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError, first_few
from macroterm.panels.calendar import on_full_calendar
from macroterm.panels.gaps import spans
from macroterm.settings.base import Transform
from macroterm.settings.market import Market
from macroterm.settings.tables import TableFile
from macroterm.sources.cells.dates import may_count_from_1960
from macroterm.sources.cells.files import check_cells
from macroterm.sources.tables.dated import DatedTable

MONTH_END_DAYS = 7  # a quote this close to the end of the month counts as the month's last


@dataclass(frozen=True)
class MonthlyTable:
    """A file's content, with a row for every month in `monthly`. `kind` describes it in words.

    If `is_curve`, columns are maturities in months, and values continuously compounded zero yields
    in percent. Otherwise they are series, with transformations in `codes`. `market` is that of a
    curve whose publisher is recognised, and `by_date()` gives a curve at each of the file's dates.
    """

    kind: str
    is_curve: bool
    monthly: pd.DataFrame
    last_date: str
    notes: tuple[str, ...] = ()
    codes: dict[str, Transform] = field(default_factory=dict)
    market: Market | None = None
    by_date: Callable[[], pd.DataFrame] | None = None
    coupons_a_year: int = 2  # of the market's bonds: 1 if the file has par yields with yearly ones


@dataclass(frozen=True)
class DatedNumbers:
    """Numbers by increasing date. `where(date, column)` names the cell that one came from."""

    name: str
    frame: pd.DataFrame
    where: Callable[[pd.Timestamp, Hashable], str]
    percent: bool
    notes: tuple[str, ...]

    @property
    def last_date(self) -> str:
        index = self.frame.index
        return f"{index[-1]:%Y-%m}" if (index.day == 1).all() else f"{index[-1]:%Y-%m-%d}"


class _Series(NamedTuple):
    """The values under one label, and the table's column and rows that they stand in."""

    column: int
    rows: IntArray
    values: Array


def from_wide(
    table: DatedTable, labels: Mapping[int, Hashable], options: TableFile, small: bool
) -> DatedNumbers:
    """The numbers of a wide table by date. `labels` maps each column's position to its label."""
    first: dict[Hashable, int] = {}
    for column, label in labels.items():
        other = first.setdefault(label.casefold() if isinstance(label, str) else label, column)
        if other != column:
            raise InputError(
                f"{table.name}: columns {other + 1} and {column + 1} ({table.headings[other]!r} "
                f"and {table.headings[column]!r}) both hold {label}. Rename or delete one"
                + ("." if isinstance(label, str) else ", or choose in `maturities`.")
            )
    dates, numbers = table.dates(options), table.numbers(list(labels), options, small)
    rows = np.arange(len(dates))
    series = {
        label: _Series(column, rows, values)
        for (column, label), values in zip(labels.items(), numbers.values.T, strict=True)
    }
    return _dated(table, dates, series, numbers.percent)


def from_long(
    table: DatedTable, labels: Sequence[Hashable], column: int, options: TableFile, small: bool
) -> DatedNumbers:
    """The numbers in `column` of a long table by date. `labels` has each row's series."""
    dates, numbers = table.dates(options), table.numbers([column], options, small)
    rows_of: dict[Hashable, list[int]] = {}
    for row, label in enumerate(labels):
        rows_of.setdefault(label, []).append(row)
    series = {
        label: _Series(column, np.array(rows), numbers.values[rows, 0])
        for label, rows in rows_of.items()
    }
    return _dated(table, dates, series, numbers.percent)


def side_by_side(name: str, parts: Sequence[DatedNumbers]) -> DatedNumbers:
    """Several files as one table. They may split it by series or by dates, and must agree."""
    if len(parts) == 1:
        return parts[0]
    frame = parts[0].frame

    def where(date: pd.Timestamp, label: Hashable) -> str:
        holders = (part for part in parts if label in part.frame and date in part.frame.index)
        return next(p for p in holders if pd.notna(p.frame.at[date, label])).where(date, label)

    for part in parts[1:]:
        ours, theirs = frame.align(part.frame, join="inner")
        for row, column in np.argwhere(((ours - theirs).abs() > 0).to_numpy())[:1]:
            date, label = ours.index[row], ours.columns[column]
            raise InputError(
                f"{part.where(date, label)}: {date:%Y-%m-%d} has {theirs.iat[row, column]:.15g} "
                f"here and {ours.iat[row, column]:.15g} in {where(date, label)}. Keep one of the "
                "two files in the folder."
            )
        frame = frame.combine_first(part.frame)[frame.columns.union(part.frame.columns, sort=False)]
    about_each = [{note.replace(part.name, name) for note in part.notes} for part in parts]
    common = set.intersection(*about_each)
    notes = tuple(
        dict.fromkeys(
            general if (general := note.replace(part.name, name)) in common else note
            for part in parts
            for note in part.notes
        )
    )
    return DatedNumbers(name, frame, where, any(part.percent for part in parts), notes)


def _dated(
    table: DatedTable,
    row_dates: pd.DatetimeIndex,
    series: Mapping[Hashable, _Series],
    percent: bool,
) -> DatedNumbers:
    day_of_row, dates = pd.factorize(row_dates, sort=True)
    check_cells(table.name, len(dates) * len(series))
    values, repeats = np.full((len(dates), len(series)), np.nan, order="F"), False
    for target, (column, all_rows, all_values) in zip(values.T, series.values(), strict=True):
        rows, value = all_rows[~np.isnan(all_values)], all_values[~np.isnan(all_values)]
        days, first, same_day = np.unique(day_of_row[rows], return_index=True, return_inverse=True)
        for clash in np.flatnonzero(value != value[first[same_day]])[:1]:
            earlier = first[same_day[clash]]
            raise InputError(
                f"{table.where(rows[clash], column)}: {row_dates[rows[clash]]:%Y-%m-%d} has "
                f"{value[clash]:.15g} here and {value[earlier]:.15g} in "
                f"{table.line(rows[earlier])}. Delete the wrong one or, if the table stacks "
                "several series, set `series_column` or `select`. Releases of one series are "
                "vintages, and need `vintage_column`."
            )
        target[days] = value[first]
        repeats |= len(days) < len(rows)
    frame = pd.DataFrame(values, dates, list(series), copy=False).dropna(how="all")
    if frame.empty:
        raise InputError(f"{table.name} has dates but no numbers. Check the file and `missing`.")
    notes = list(table.notes)
    if may_count_from_1960(table.rows[0][table.date_column], dates[-1]):
        notes.append(
            f"The dates of {table.name} are read as a spreadsheet's day numbers. If SAS or Stata "
            "wrote them, they are 60 years too early: export them as dates."
        )
    if repeats:
        notes.append(f"{table.name} repeats some rows with the same values; each counts once.")
    if empty := list(frame.columns[frame.isna().all()]):
        notes.append(f"{table.name} has no values for {first_few(empty)}.")

    def where(date: pd.Timestamp, label: Hashable) -> str:
        column, rows, value = series[label]
        return table.where(rows[(row_dates[rows] == date) & ~np.isnan(value)][0], column)

    return DatedNumbers(table.name, frame.drop(columns=empty), where, percent, tuple(notes))


def by_month(dated: DatedNumbers, how: str, same_day: bool) -> tuple[pd.DataFrame, list[str]]:
    """Each month's `last` or `mean` values, and notes on months that end early.

    With `same_day`, a value counts as last only if it is about as recent as the month's last row.
    """
    frame, notes = dated.frame, list(dated.notes)
    month = frame.index.to_period("M")
    days = pd.Series(frame.index.day, month).groupby(level=0)
    if same_day and how == "last":
        recent = frame.index.day > days.transform("max").to_numpy() - MONTH_END_DAYS
        frame, month = frame[recent], month[recent]
    monthly = on_full_calendar(frame.groupby(month).agg(how))
    counts, last_day = days.size(), days.max()
    if counts.median() > 1:
        early = last_day.index[last_day <= last_day.index.days_in_month - MONTH_END_DAYS]
        if how == "mean":
            notes.append(f"Each month of {dated.name} is the mean of its days.")
        if len(early := early.drop(month[-1], errors="ignore")):
            notes.append(f"In {spans(early)}, {dated.name} stops before the month's last week.")
    elif counts.max() > 1:
        several = spans(counts.index[counts > 1])
        notes.append(f"{dated.name} has several dates in {several}; the {how} value is used.")
    daily = counts.median() > 1 or (len(last_day) > 1 and last_day.iloc[:-1].min() > 21)
    if daily and frame.index[-1] + pd.offsets.BDay(1) <= month[-1].end_time:
        notes.append(
            f"The last month of {dated.name} is as of {dated.last_date}, before its end, and "
            f"counts as a whole month. `end: {month[-1] - 1}` leaves it out."
        )
    return monthly, notes
