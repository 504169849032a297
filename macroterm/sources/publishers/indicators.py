"""The Survey of Professional Forecasters, Pastor and Stambaugh's liquidity, and ACM's premia."""

from collections import Counter
from dataclasses import replace

import pandas as pd

from macroterm.errors import InputError
from macroterm.panels.calendar import on_full_calendar
from macroterm.settings.tables import MacroFile
from macroterm.sources.cells.sheet import key_of, text_of
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.macro_table import monthly_series, read_macro_tables
from macroterm.sources.tables.monthly import MonthlyTable, from_wide

_LIQUIDITY = {"aggliq": "level", "innovliq": "innovation", "tradedliq": "traded"}


def is_survey(table: DatedTable) -> bool:
    """Whether rows are quarters, and headings one variable with each horizon's or bin's number."""
    quarters = "Q" in text_of(table.rows[0][table.date_column])
    headings = table.headings_in_use()
    stems = Counter(h.rstrip("0123456789").casefold() for h in headings if h[-1].isdigit())
    numbered = stems.total() >= len(headings) - 1 and max(stems.values(), default=0) >= 4
    return quarters and numbered and not table.transforms


def read_survey(tables: list[DatedTable], options: MacroFile) -> MonthlyTable:
    """The columns of every sheet, each survey at the last month of its quarter."""
    if not all(map(is_survey, tables)):
        raise InputError(
            f"{tables[0].name} lacks the columns YEAR, QUARTER and the numbered forecasts. It "
            "should be a workbook of the Survey of Professional Forecasters."
        )
    readings = [read_macro_tables([table], options) for table in tables]
    monthly = on_full_calendar(pd.concat([reading.monthly for reading in readings], axis=1))
    if monthly.columns.has_duplicates:
        name = monthly.columns[monthly.columns.duplicated()][0]
        raise InputError(f"{tables[0].name}: several sheets hold {name}. Set `sheet`.")
    last = max(reading.last_date for reading in readings)
    notes = tuple(note for reading in readings for note in reading.notes)
    return MonthlyTable("the Survey of Professional Forecasters", False, monthly, last, notes)


def liquidity_columns(table: DatedTable) -> dict[int, str]:
    """By column's position, the factor that it holds: level, innovation or traded."""
    return {
        column: name
        for column, heading in enumerate(table.headings)
        for start, name in _LIQUIDITY.items()
        if key_of(heading).startswith(start)
    }


def read_liquidity(table: DatedTable, options: MacroFile) -> MonthlyTable:
    columns = liquidity_columns(table)
    if len(columns) != len(_LIQUIDITY):
        raise table.lacks("'Agg Liq.', 'Innov Liq' or 'Traded Liq'", "Pastor and Stambaugh's file")
    options = options.model_copy(update={"missing": (*options.missing, "-99")})
    dated = from_wide(table, columns, options, small=True)
    return monthly_series("the Pastor-Stambaugh liquidity factors", dated, options)


def read_acm(tables: list[DatedTable], options: MacroFile) -> MonthlyTable:
    """Fitted yields (ACMY), term premia (ACMTP) and risk-neutral yields (ACMRNY) by year."""
    table = min(tables, key=lambda table: len(table.rows))  # the monthly sheet, not the daily
    table.require("ACMTP10", "the New York Fed's file of ACM term premia")
    table = replace(table, headings=[heading.upper() for heading in table.headings])
    return replace(read_macro_tables([table], options), kind="the Adrian-Crump-Moench term premia")
