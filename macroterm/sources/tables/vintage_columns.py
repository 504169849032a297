"""Tables with a column for each vintage, as ALFRED and the Philadelphia Fed publish them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from macroterm.settings.data import VintageFiles
from macroterm.settings.tables import MacroFile
from macroterm.sources.cells.dates import full_year, is_date
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.macro_table import months_to_period_end, read_macro_tables
from macroterm.sources.tables.monthly import MonthlyTable, by_month, from_wide, side_by_side
from macroterm.sources.tables.series import is_text

KIND = "a table with a column for each vintage"
_HEADING = re.compile(
    r"(?P<series>.*?)[ _.]?(?:(?P<day>(?<!\d)(?:19|20)\d\d(?:\d{4}|[-_]\d\d(?:[-_]\d\d)?))"
    r"|(?P<year>(?<!\d)(?:19|20)\d\d|\d\d)[:-]?(?:Q(?P<quarter>[1-4])|M(?P<month>0?[1-9]|1[0-2])))",
    re.IGNORECASE,
)


def vintage_columns(
    table: DatedTable, quarter_month: int = 2
) -> dict[int, tuple[str, pd.Timestamp]]:
    """By position, each column's series and day of release; empty unless all numbers have one.

    A quarter's vintage is of its `quarter_month`. The Philadelphia Fed takes it in the second.
    """
    found = {}
    for column in table.value_columns:
        heading = table.headings[column]
        match = _HEADING.fullmatch(heading)
        if match and match["year"]:
            month = int(match["month"] or 3 * (int(match["quarter"]) - 1) + quarter_month)
            day = f"{full_year(int(match['year']))}-{month}"
        elif match and is_date(match["day"].replace("_", "-")):
            day = match["day"].replace("_", "-")
        elif is_text(table.cells(column)):
            continue
        else:
            return {}
        found[column] = (match["series"] or Path(table.file).stem, pd.Timestamp(day))
    return found


def releases_in(
    tables: Sequence[DatedTable], options: VintageFiles
) -> dict[str, dict[pd.Timestamp, pd.Series]]:
    """For each series, its monthly values by day of release, the earliest release first."""
    parts = []
    columns: dict[str, tuple[str, pd.Timestamp]] = {}
    for table in tables:
        own = vintage_columns(table, options.quarter_month)
        labels = {column: f"{series} of {day:%F}" for column, (series, day) in own.items()}
        parts.append(from_wide(table, labels, options, small=False))
        columns |= {labels[column]: release for column, release in own.items()}
    dated = side_by_side(Path(options.file).name, parts)
    monthly, _ = by_month(dated, options.monthly, same_day=False)
    releases = {}
    for name in dict.fromkeys(columns[label][0] for label in monthly):
        days = dict(sorted((columns[c][1], c) for c in monthly if columns[c][0] == name))
        # One release may hold too few values to tell quarters from months.
        delay = months_to_period_end(dated.frame[list(days.values())].dropna(how="all").index)
        releases[name] = {day: monthly[c].dropna().shift(delay, "M") for day, c in days.items()}
    return releases


def read_as_series(tables: list[DatedTable], options: MacroFile) -> MonthlyTable:
    """Each vintage as a series of its own, which is rarely what is meant."""
    reading = read_macro_tables(tables, options)
    note = (
        f"The columns of {tables[0].file} look like vintages, and each is read as a series. "
        "`data.macro_vintages` and `api.read_vintages` read them as vintages."
    )
    return replace(reading, kind=KIND, notes=(*reading.notes, note))
