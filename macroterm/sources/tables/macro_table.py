"""Any table of macro series, wide or long, such as the files of FRED and FRED-MD."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd
from pydantic import TypeAdapter, ValidationError

from macroterm.errors import InputError, first_few
from macroterm.panels.calendar import on_full_calendar
from macroterm.settings.base import AS_IS, Transform
from macroterm.settings.tables import MacroFile
from macroterm.sources.cells.sheet import Cell, key_of, quoted, text_of
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.header import is_date_heading
from macroterm.sources.tables.monthly import DatedNumbers, MonthlyTable, by_month, from_wide
from macroterm.sources.tables.series import (
    Series,
    are_dates,
    is_text,
    numbers_of,
    series_of,
    shape_of,
)

MID_MONTH = 16  # some vendors date a quarter by its middle day
_TRANSFORM: TypeAdapter[Transform] = TypeAdapter(Transform)


def read_macro_tables(
    tables: Sequence[DatedTable], options: MacroFile, delays: Mapping[str, int] | None = None
) -> MonthlyTable:
    """The macro series in one table, or a folder's side by side. `delays`: see `monthly_series`."""
    name = tables[0].name if len(tables) == 1 else Path(options.file).name
    series = _wanted(name, series_of(tables, options, curve=False), options)
    remarks = [] if options.series else [item for item in series if _is_remark(item, options)]
    if len(remarks) == len(series):
        remarks = []
    names = {item: item.name for item in series if item not in remarks}
    if not names:
        raise InputError(f"{name} has dates but no series. Give each column a heading.")
    codes = {item.name: code for item in names if (code := _code_of(item)) is not None}
    dated = numbers_of(names, options, small=False)
    if remarks:
        note = f"Not read from {name}, being text: {first_few([item.name for item in remarks])}."
        dated = replace(dated, notes=(*dated.notes, note))
    return monthly_series(f"{shape_of(series)} of macro series", dated, options, codes, delays)


def read_fred_md(table: DatedTable, options: MacroFile) -> MonthlyTable:
    if table.transforms is None:
        raise InputError(
            f"{table.name} has no row 'Transform:' under its header. It should be a FRED-MD file."
        )
    return replace(read_macro_tables([table], options), kind="FRED-MD")


def is_fred(table: DatedTable) -> bool:
    label = table.headings[table.date_column]
    dated = label == "DATE" or key_of(label) == "observationdate"
    return dated and len(table.value_columns) == 1 and not table.transforms


def read_fred(table: DatedTable, options: MacroFile, series: str | None = None) -> MonthlyTable:
    """The one series of a download from FRED, which must be `series` if that is given."""
    series = series or table.headings_in_use()[0]
    column = table.require(series, f"FRED's download of the series {series}")
    dated = from_wide(table, {column: series}, options, small=False)
    return monthly_series("a FRED series", dated, options)


def monthly_series(
    kind: str,
    dated: DatedNumbers,
    options: MacroFile,
    codes: Mapping[str, Transform] | None = None,
    delays: Mapping[str, int] | None = None,
) -> MonthlyTable:
    """Monthly series. A quarter or year that is dated before its end moves to its last month.

    `delays` has the months by which to move those series whose frequency is known already.
    """
    monthly, notes = by_month(dated, options.monthly, same_day=False)
    found = {name: months_to_period_end(x.index[x.notna()]) for name, x in dated.frame.items()}
    delays = {name: (delays or {}).get(str(name), delay) for name, delay in found.items()}
    if moved := [name for name, delay in delays.items() if delay]:
        columns = {name: monthly[name].shift(delays[name], freq="M").dropna() for name in monthly}
        monthly = on_full_calendar(pd.DataFrame(columns))
        notes.append(f"Each quarter or year stands at its last month: {first_few(moved)}.")
    if suspects := [f"{name} ({mark:g})" for name in monthly if (mark := _stand_in(monthly[name]))]:
        notes.append(
            f"Read as numbers, but perhaps marks to list in `missing`: {first_few(suspects)}."
        )
    kept = {name: code for name, code in (codes or {}).items() if name in monthly}
    if options.transformed:
        kept = dict.fromkeys(monthly, AS_IS)
    return MonthlyTable(kind, False, monthly, dated.last_date, tuple(notes), kept)


def _stand_in(series: pd.Series) -> float:
    """A value such as -999 that lies far below all the others, or else 0."""
    lowest = float(series.min())
    nines = re.fullmatch(r"-99+(\.9+)?", f"{lowest:.15g}")
    return lowest if nines and series[series > lowest].min() > lowest / 2 else 0


def months_to_period_end(dates: pd.DatetimeIndex) -> int:
    """Months from a quarterly or yearly series' dates to their periods' ends; otherwise 0."""
    if len(dates) < 2 or (dates.day > MID_MONTH).any() or dates.to_period("M").has_duplicates:
        return 0
    if (dates.month == 1).all():
        return 11
    to_go = -dates.month.to_numpy() % 3
    return int(to_go[0]) if (to_go == to_go[0]).all() else 0


def _wanted(name: str, series: list[Series], options: MacroFile) -> list[Series]:
    keys = {item.name.casefold() for item in series}
    for wanted in options.series:
        if wanted.casefold() not in keys:
            names = first_few([item.name for item in series])
            raise InputError(f"{name} has no {wanted!r}, only {names}. Fix `series`.")
    chosen = {wanted.casefold() for wanted in options.series} or keys
    return [item for item in series if item.name.casefold() in chosen]


def _is_remark(item: Series, options: MacroFile) -> bool:
    if item.rows is not None:
        return False
    table, cells = item.table, item.table.cells(item.column)
    # Other dates are only ignored if it is beyond doubt which ones date the rows.
    sure = bool(options.date_column) or is_date_heading(table.headings[table.date_column])
    return is_text(cells) or (sure and are_dates(cells))


def _code_of(item: Series) -> Transform | None:
    """The transformation in a wide table's row of codes, or in a long table's column."""
    table = item.table
    if item.rows is None:
        if not table.transforms or table.transforms[item.column] == "":
            return None
        place = f"{table.name}, row 'Transform:', column {item.name!r}"
        return _transform(table.transforms[item.column], place)
    if (column := table.find("transform", "tcode")) is not None:
        for row in reversed(item.rows):
            if table.rows[row][column] != "":
                return _transform(table.rows[row][column], table.where(row, column))
    return None


def _transform(cell: Cell, place: str) -> Transform:
    text = text_of(cell).lower().replace(",", ".")
    try:
        return _TRANSFORM.validate_python(re.sub(r"(?<=^\d)(\.0*)?(e\+0+)?$", "", text))
    except ValidationError:
        raise InputError(
            f"{place}: {quoted(cell)} is no transformation. Use a FRED-MD code 1-7, level, log, "
            "change_N or growth_N."
        ) from None
