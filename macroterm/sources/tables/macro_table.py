"""Any table of macro series, wide or long, such as the files of FRED and FRED-MD."""

import re
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
from pydantic import TypeAdapter, ValidationError

from macroterm.errors import InputError
from macroterm.panels.calendar import on_full_calendar
from macroterm.panels.gaps import listed
from macroterm.settings.base import Transform
from macroterm.settings.tables import MacroFile
from macroterm.sources.cells.dates import is_date
from macroterm.sources.cells.numbers import MISSING, is_number
from macroterm.sources.cells.sheet import Cell, quoted, text_of
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.header import is_date_heading
from macroterm.sources.tables.monthly import Dated, MonthlyTable, by_month, from_long, from_wide

_SERIES_HEADINGS = (
    "series",
    "series id",
    "variable",
    "mnemonic",
    "indicator",
    "name",
    "code",
    "id",
)
_VALUE_HEADINGS = ("value", "obs value", "values", "level")
MID_MONTH = 16  # some vendors date a quarter by its middle day
_TRANSFORM: TypeAdapter[Transform] = TypeAdapter(Transform)


def read_macro_table(table: DatedTable, options: MacroFile) -> MonthlyTable:
    names, values = table.find(*_SERIES_HEADINGS), table.find(*_VALUE_HEADINGS)
    if names is None or values is None:
        shape, (dated, codes) = "wide", _wide(table, options)
    else:
        shape, (dated, codes) = "long", _long(table, names, values, options)
    return series_reading(f"a {shape} table of macro series", dated, options, codes)


def read_fred_md(table: DatedTable, options: MacroFile) -> MonthlyTable:
    if table.transforms is None:
        raise InputError(
            f"{table.name} has no row 'Transform:' under its header. It should be a FRED-MD file."
        )
    return replace(read_macro_table(table, options), kind="FRED-MD")


def read_fred(table: DatedTable, options: MacroFile, series: str) -> MonthlyTable:
    column = table.require(series, f"FRED's download of the series {series}")
    dated = from_wide(table, {column: series}, options, small=False)
    return series_reading("a FRED series", dated, options)


def series_reading(
    kind: str, dated: Dated, options: MacroFile, codes: Mapping[str, Transform] | None = None
) -> MonthlyTable:
    """Monthly series. A quarter or year that is dated before its end moves to its last month."""
    monthly, notes = by_month(dated, options.monthly, same_day=False)
    delays = {name: _months_to_period_end(column) for name, column in dated.frame.items()}
    if moved := [name for name, delay in delays.items() if delay]:
        columns = {name: monthly[name].shift(delays[name], freq="M").dropna() for name in monthly}
        monthly = on_full_calendar(pd.DataFrame(columns))
        notes.append(f"Each quarter or year stands at its last month: {listed(moved)}.")
    if suspects := [f"{name} ({mark:g})" for name in monthly if (mark := _stand_in(monthly[name]))]:
        notes.append(
            f"Read as numbers, but perhaps marks to list in `missing`: {listed(suspects)}."
        )
    kept = {name: code for name, code in (codes or {}).items() if name in monthly}
    return MonthlyTable(kind, False, monthly, dated.last_date, tuple(notes), kept)


def _stand_in(series: pd.Series) -> float:
    """A value such as -999 that lies far below all the others, or else 0."""
    lowest = float(series.min())
    nines = re.fullmatch(r"-99+(\.9+)?", f"{lowest:.15g}")
    return lowest if nines and series[series > lowest].min() > lowest / 2 else 0


def _months_to_period_end(series: pd.Series) -> int:
    dates = series.index[series.notna()]
    if len(dates) < 2 or (dates.day > MID_MONTH).any() or dates.to_period("M").has_duplicates:
        return 0
    if (dates.month == 1).all():
        return 11
    to_go = -dates.month.to_numpy() % 3
    return int(to_go[0]) if (to_go == to_go[0]).all() else 0


def _wide(table: DatedTable, options: MacroFile) -> tuple[Dated, dict[str, Transform]]:
    wanted = _wanted(table, table.headings_in_use(), options)
    labels = {i: table.headings[i] for i in table.value_columns if table.headings[i] in wanted}
    # Other dates are only ignored if it is beyond doubt which ones date the rows.
    sure = options.date_column or is_date_heading(table.headings[table.date_column])
    remarks = [
        i
        for i in ([] if options.series else labels)
        if _is_text(table.cells(i)) or (sure and all(map(_is_written_date, table.cells(i))))
    ]
    if remarks and len(remarks) < len(labels):
        names = listed([labels.pop(column) for column in remarks])
        table = replace(
            table, notes=(*table.notes, f"Not read from {table.name}, being text: {names}.")
        )
    if not labels:
        raise InputError(f"{table.name} has dates but no series. Give each column a heading.")
    codes = {
        name: _transform(table.transforms[i], f"{table.name}, row 'Transform:', column {name!r}")
        for i, name in labels.items()
        if table.transforms and table.transforms[i] != ""
    }
    return from_wide(table, labels, options, small=False), codes


def _is_text(cells: list[Cell]) -> bool:
    """Words throughout. Numbers with units, such as 5 bn, are refused with the other bad cells."""
    if any(map(is_number, cells)):
        return False
    texts = {text_of(cell).casefold() for cell in cells} - MISSING
    return any(not any(map(str.isdigit, text)) for text in texts)


def _is_written_date(cell: Cell) -> bool:
    return not is_number(cell) and is_date(cell)


def _long(
    table: DatedTable, names: int, values: int, options: MacroFile
) -> tuple[Dated, dict[str, Transform]]:
    spelling: dict[str, str] = {}
    labels = [spelling.setdefault(t.casefold(), t) for t in map(text_of, table.cells(names))]
    if "" in spelling:
        raise InputError(f"{table.where(labels.index(''), names)}: the name is missing. Add it.")
    wanted = _wanted(table, list(spelling.values()), options)
    kept = [row for row, label in enumerate(labels) if label in wanted]
    codes = {}
    if (column := table.find("transform", "tcode")) is not None:
        rows = {labels[row]: row for row in kept if table.rows[row][column] != ""}
        codes = {
            name: _transform(table.rows[row][column], table.where(row, column))
            for name, row in rows.items()
        }
    return from_long(table.only(kept), [labels[i] for i in kept], values, options, False), codes


def _wanted(table: DatedTable, names: list[str], options: MacroFile) -> set[str]:
    keys = {name.casefold() for name in names}
    for name in options.series:
        if name.casefold() not in keys:
            raise InputError(f"{table.name} has no {name!r}, only {listed(names)}. Fix `series`.")
    chosen = {name.casefold() for name in options.series} or keys
    return {name for name in names if name.casefold() in chosen}


def _transform(cell: Cell, place: str) -> Transform:
    text = text_of(cell).lower().replace(",", ".")
    try:
        return _TRANSFORM.validate_python(re.sub(r"(?<=^\d)(\.0*)?(e\+0+)?$", "", text))
    except ValidationError:
        raise InputError(
            f"{place}: {quoted(cell)} is no transformation. Use a FRED-MD code 1-7, level, log, "
            "change_N or growth_N."
        ) from None
