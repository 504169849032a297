"""The tables of a file or a folder, and the choice among a workbook's sheets."""

from collections.abc import Mapping, Sequence
from itertools import chain, groupby
from pathlib import Path

from macroterm.errors import InputError, first_few
from macroterm.settings.tables import TableFile
from macroterm.sources.cells.dates import is_date, is_written_date
from macroterm.sources.cells.files import TABLE_SUFFIXES, check_cells, tables_in
from macroterm.sources.cells.formats import read_sheets
from macroterm.sources.cells.numbers import is_number
from macroterm.sources.cells.sheet import Sheet, code_of, quoted, text_of
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.header import SEARCHED_ROWS
from macroterm.sources.tables.layout import table_in


def read_tables(options: TableFile) -> list[DatedTable]:
    """The table of each sheet that has one, in the file or in each file of the folder."""
    path = Path(options.file)
    files = tables_in(path) if path.is_dir() else [path]
    if not files:
        raise InputError(f"The folder {path} has no file that ends in {', '.join(TABLE_SUFFIXES)}.")
    tables: list[DatedTable] = []
    for file in files:
        tables += _tables_of(file, options)
        if len(files) > 1:
            check_cells(path.name, sum(len(table.rows) * len(table.headings) for table in tables))
    return [_selected(table, options.select) for table in tables]


def one_a_file(tables: Sequence[DatedTable], curve: bool = False) -> list[DatedTable]:
    """Each file's only table or, among curves, the only one that is called a nominal spot curve."""
    chosen = []
    for file, group in groupby(tables, key=lambda table: table.file):
        own = list(group)
        spot = [table for table in own if curve and table.rate == "spot" and not table.is_real]
        sheets = ", ".join(repr(table.sheet) for table in own)
        if len(own) > 1 and len(spot) != 1:
            raise InputError(
                f"Several sheets of {file} hold a table: {sheets}. Set `sheet` to one of them."
            )
        chosen.append(own[0] if len(own) == 1 else spot[0].noting(_taken(spot[0], sheets)))
    return chosen


def _taken(table: DatedTable, sheets: str) -> str:
    return (
        f"Of the sheets {sheets}, {table.sheet!r} is read: it alone says that it is a spot curve."
    )


def _tables_of(path: Path, options: TableFile) -> list[DatedTable]:
    sheets = read_sheets(path, options)
    for hidden in (False, True):
        tables = _among([sheet for sheet in sheets if sheet.hidden == hidden], path.name, options)
        unseen = [repr(sheet.title) for sheet in sheets if sheet.hidden and not options.sheet]
        fate = "are all that holds a table" if hidden else "are read only if `sheet` names them"
        note = f"Hidden sheets of {path.name} {fate}: {first_few(unseen)}."
        if tables:
            return [table.noting(note) if unseen else table for table in tables]
    name = sheets[0].name if len(sheets) == 1 else path.name
    for row in (row for sheet in sheets for row in sheet.rows[:SEARCHED_ROWS]):
        dates = [column for column, cell in enumerate(row) if is_written_date(cell)]
        if len(dates) > 2 and (after := [cell for cell in row[dates[-1] + 1 :] if cell != ""]):
            raise InputError(
                f"The dates of {name} run across, and {quoted(after[0])} follows "
                "them. Move that column to their left, or delete it."
            )
    raise InputError(
        f"{name} holds no table of dated rows{_undated_cell(sheets)}. It needs a row of headings, "
        "and under it a column of dates such as 2020-01-31 beside the numbers. If its dates "
        "are years, name their column in `date_column`."
    )


def _among(sheets: list[Sheet], file: str, options: TableFile) -> list[DatedTable]:
    """The sheets' tables. Beside one, a sheet of notes is passed over, whatever dates it has."""
    tables, faults = [], []
    for sheet in sheets:
        try:
            if table := table_in(sheet, file, options):
                tables.append(table)
        except InputError as error:
            advice = " To read another sheet, set `sheet`." if len(sheets) > 1 else ""
            faults.append(InputError(f"{error}{advice}"))
            if 2 * sum(any(map(is_number, row)) for row in sheet.rows) > len(sheet.rows):
                raise faults[-1] from None
    numbered = [table for table in tables if any(map(is_number, chain(*table.rows)))]
    if faults and not numbered:
        raise faults[0]
    read = {table.sheet for table in numbered}
    unread = [repr(sheet.title) for sheet in sheets if sheet.rows and sheet.title not in read]
    note = f"Sheets of {file} without a table of dated numbers are not read: {first_few(unread)}."
    return [table.noting(note) if unread else table for table in numbered] or tables


def _undated_cell(sheets: list[Sheet]) -> str:
    """A clause on the first cell that stands where a date would and is none, or ""."""
    for sheet in sheets:
        for line, row in zip(sheet.lines[1:SEARCHED_ROWS], sheet.rows[1:], strict=False):
            if is_date(row[0]):
                return ""
            if any(map(str.isdigit, text_of(row[0]))) and any(map(is_number, row[1:])):
                return f": {quoted(row[0])} in row {line} is not a date"
    return ""


def _selected(table: DatedTable, select: Mapping[str, str]) -> DatedTable:
    for heading, wanted in select.items():
        texts = [text_of(cell) for cell in table.cells(table.stated(heading, "select"))]
        chosen = {
            t for t in set(texts) if wanted.casefold() in (t.casefold(), code_of(t).casefold())
        }
        rows = [row for row, text in enumerate(texts) if text in chosen]
        if not rows:
            raise InputError(
                f"{table.name} has no {wanted!r} under {heading!r}, only "
                f"{first_few(list(dict.fromkeys(texts)))}. Correct `select`."
            )
        table = table.only(rows)
    return table
