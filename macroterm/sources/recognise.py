"""Which reader a file gets: by the table of sources, or else by the file's own headings."""

from pathlib import Path

from macroterm.settings.sources import Source
from macroterm.settings.tables import CurveFile, MacroFile, TableFile
from macroterm.sources.publishers.layouts import LAYOUTS
from macroterm.sources.tables.choice import one_a_file, read_tables
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.macro_table import read_macro_tables
from macroterm.sources.tables.monthly import MonthlyTable
from macroterm.sources.tables.yield_table import looks_like_curve, read_yield_tables

_AS_PUBLISHED = ("percent", "continuous")  # stating these changes nothing


def read_source(source: Source, path: Path, extrapolate: bool = False) -> MonthlyTable:
    """The content of a publisher's file, which must have the layout of its `source`."""
    curve, macro = CurveFile(file=str(path)), MacroFile(file=str(path), sheet=source.sheet)
    tables = read_tables(macro)
    if source.layout == "table":
        return read_macro_tables(one_a_file(tables), macro)
    if source.layout == "yields":
        return read_yield_tables(one_a_file(tables), curve)
    layout = LAYOUTS[source.layout]
    extra = {"gsw": (extrapolate,), "fred": (Path(source.file).stem,)}.get(source.layout, ())
    content = tables if layout.sheets else one_a_file(tables)[0]
    return layout.read(content, curve if layout.kind == "yields" else macro, *extra)


def read_curve(tables: list[DatedTable], options: CurveFile) -> MonthlyTable:
    """The zero curve in `tables`, by a publisher's reader if the headings are that publisher's."""
    tables = one_a_file(tables, curve=True)
    return _by_layout(tables, options, "yields") or read_yield_tables(tables, options)


def read_macro(tables: list[DatedTable], options: MacroFile) -> MonthlyTable:
    """The macro series in `tables`, by a publisher's reader if the headings are its own."""
    return _by_layout(tables, options, "macro") or read_macro_tables(one_a_file(tables), options)


def holds_yields(tables: list[DatedTable], options: TableFile) -> bool:
    """Whether the headings are those of a curve: of a folder's files, or a workbook's first."""
    table = tables[0]
    if table.file != tables[-1].file:
        return looks_like_curve(one_a_file(tables, curve=True), options)
    if layout := next((row for row in LAYOUTS.values() if row.sure and row.fits(table)), None):
        return layout.kind == "yields"
    return not table.transforms and looks_like_curve([table], options)


def _by_layout(tables: list[DatedTable], options: TableFile, kind: str) -> MonthlyTable | None:
    """One file's content by the reader of its layout; None if the general reader should have it."""
    if tables[0].file != tables[-1].file:
        return None
    for row in LAYOUTS.values():
        stated = filter(None, (getattr(options, key, None) for key in row.unless))
        if row.kind != kind or any(value not in _AS_PUBLISHED for value in stated):
            continue
        if all(map(row.fits, tables)) and (not row.needs or tables[0].find(row.needs) is not None):
            return row.read(tables if row.sheets else one_a_file(tables)[0], options)
    return None
