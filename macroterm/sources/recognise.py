"""Which reader a file gets: by the table of sources, or else by the file's own headings."""

from pathlib import Path

from macroterm.settings.sources import Source
from macroterm.settings.tables import CurveFile, MacroFile, TableFile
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
from macroterm.sources.tables.choice import one_a_file, read_tables
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.macro_table import read_fred, read_fred_md, read_macro_tables
from macroterm.sources.tables.monthly import MonthlyTable
from macroterm.sources.tables.yield_table import looks_like_curve, read_yield_tables


def read_source(source: Source, path: Path, extrapolate: bool = False) -> MonthlyTable:
    """The content of a publisher's file, which must have the layout of its `source`."""
    curve, macro = CurveFile(file=str(path)), MacroFile(file=str(path), sheet=source.sheet)
    tables = read_tables(macro)
    if source.layout == "survey":
        return read_survey(tables, macro)
    [table] = one_a_file(tables)
    if source.layout == "gsw":
        return read_gsw(table, curve, extrapolate)
    if source.layout == "fred":
        return read_fred(table, macro, series=Path(source.file).stem)
    if source.layout == "tips":
        return read_tips(table, curve)
    if source.layout == "table":
        return read_macro_tables([table], macro)
    if source.layout == "yields":
        return read_yield_tables([table], curve)
    readers = {"fred_md": read_fred_md, "liquidity": read_liquidity, "acm": read_acm}
    return readers[source.layout](table, macro)


def read_curve(tables: list[DatedTable], options: CurveFile) -> MonthlyTable:
    """The zero curve in `tables`, by a publisher's reader if the headings are that publisher's."""
    table, *others = tables = one_a_file(tables, curve=True)
    if others:
        return read_yield_tables(tables, options)
    if table.find("KYTREASNOX") is not None:
        return read_crsp(table, options)
    as_published = not options.maturities and options.units in (None, "percent")
    if as_published and options.quotes in (None, "continuous") and table.find("BETA0") is not None:
        if yield_columns(table, "SVENY"):
            return read_gsw(table, options)
        if yield_columns(table, "TIPSY"):
            return read_tips(table, options)
    return read_yield_tables(tables, options)


def read_macro(tables: list[DatedTable], options: MacroFile) -> MonthlyTable:
    """The macro series in `tables`, by a publisher's reader if the headings are its own."""
    if tables[0].file != tables[-1].file:
        return read_macro_tables(one_a_file(tables), options)
    if all(map(is_survey, tables)) and not options.series:
        return read_survey(tables, options)
    if all(table.find("ACMTP10") is not None for table in tables):  # monthly and daily sheets
        return read_acm(min(tables, key=lambda table: len(table.rows)), options)
    [table] = one_a_file(tables)
    if liquidity_columns(table) and not options.series:
        return read_liquidity(table, options)
    if table.transforms and key_of(table.headings[table.date_column]) == "sasdate":
        return read_fred_md(table, options)
    if _is_fred(table) and not options.series:
        return read_fred(table, options, table.headings_in_use()[0])
    return read_macro_tables([table], options)


def holds_yields(tables: list[DatedTable], options: TableFile) -> bool:
    """Whether the headings are those of a curve: of a folder's files, or a workbook's first."""
    table = tables[0]
    if table.file != tables[-1].file:
        return looks_like_curve(one_a_file(tables, curve=True), options)
    if table.find("ACMTP10") is not None or table.transforms or _is_fred(table):
        return False
    federal_reserve = yield_columns(table, "SVENY") or yield_columns(table, "TIPSY")
    if federal_reserve or table.find("KYTREASNOX") is not None:
        return True
    return looks_like_curve([table], options)


def _is_fred(table: DatedTable) -> bool:
    headings = table.headings_in_use()
    label = table.headings[table.date_column]
    dated = label == "DATE" or key_of(label) == "observationdate"
    return dated and len(headings) == 1 and not table.transforms
