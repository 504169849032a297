"""Which reader a file gets: by the table of sources, or else by the file's own headings."""

import re
from pathlib import Path

from macroterm.settings.sources import Source
from macroterm.settings.tables import CurveFile, MacroFile
from macroterm.sources.cells.sheet import key_of
from macroterm.sources.publishers.crsp import read_crsp
from macroterm.sources.publishers.gsw import read_gsw, read_tips, yield_columns
from macroterm.sources.publishers.indicators import (
    is_survey,
    liquidity_columns,
    read_acm,
    read_liquidity,
    read_survey,
)
from macroterm.sources.tables.dated import DatedTable, only_table, read_tables
from macroterm.sources.tables.header import is_date_heading
from macroterm.sources.tables.macro_table import read_fred, read_fred_md, read_macro_table
from macroterm.sources.tables.maturities import bare_number, spelled_months
from macroterm.sources.tables.monthly import MonthlyTable
from macroterm.sources.tables.yield_table import maturity_column, read_yield_table


def read_source(source: Source, path: Path, extrapolate: bool = False) -> MonthlyTable:
    """A publisher's file, which must have the layout that the table of sources gives it."""
    curve, macro = CurveFile(file=str(path)), MacroFile(file=str(path), sheet=source.sheet)
    tables = read_tables(macro)
    if source.layout == "survey":
        return read_survey(tables, macro)
    table = only_table(tables)
    if source.layout == "gsw":
        return read_gsw(table, curve, extrapolate)
    if source.layout == "fred":
        return read_fred(table, macro, series=Path(source.file).stem)
    if source.layout in ("tips", "yields"):
        return (read_tips if source.layout == "tips" else read_yield_table)(table, curve)
    readers = {"fred_md": read_fred_md, "liquidity": read_liquidity, "acm": read_acm}
    return readers[source.layout](table, macro)


def read_curve(tables: list[DatedTable], options: CurveFile) -> MonthlyTable:
    table = only_table(tables)
    if table.find("KYTREASNOX") is not None:
        return read_crsp(table, options)
    as_published = not options.maturities and options.units in (None, "percent")
    if as_published and options.quotes == "continuous" and table.find("BETA0") is not None:
        if yield_columns(table, "SVENY"):
            return read_gsw(table, options)
        if yield_columns(table, "TIPSY"):
            return read_tips(table, options)
    return read_yield_table(table, options)


def read_macro(tables: list[DatedTable], options: MacroFile) -> MonthlyTable:
    if all(map(is_survey, tables)) and not options.series:
        return read_survey(tables, options)
    if all(table.find("ACMTP10") is not None for table in tables):  # monthly and daily sheets
        return read_acm(min(tables, key=lambda table: len(table.rows)), options)
    table = only_table(tables)
    if liquidity_columns(table) and not options.series:
        return read_liquidity(table, options)
    if table.transforms and key_of(table.headings[table.date_column]) == "sasdate":
        return read_fred_md(table, options)
    if _is_fred(table) and not options.series:
        return read_fred(table, options, table.headings_in_use()[0])
    return read_macro_table(table, options)


def holds_yields(table: DatedTable) -> bool:
    """Whether the headings are those of a curve."""
    if table.find("ACMTP10") is not None or table.transforms or _is_fred(table):
        return False
    if table.find("KYTREASNOX") is not None or maturity_column(table) is not None:
        return True
    headings = [heading for heading in table.headings_in_use() if not is_date_heading(heading)]
    maturities = [
        heading
        for heading in headings
        if (spelled_months(heading) or bare_number(heading))
        and not re.fullmatch(r"M[0-4]", heading)  # money, more likely
    ]
    federal_reserve = yield_columns(table, "SVENY") or yield_columns(table, "TIPSY")
    return bool(federal_reserve) or 2 * len(maturities) >= len(headings)


def _is_fred(table: DatedTable) -> bool:
    headings = table.headings_in_use()
    label = table.headings[table.date_column]
    dated = label == "DATE" or key_of(label) == "observationdate"
    return dated and len(headings) == 1 and not table.transforms
