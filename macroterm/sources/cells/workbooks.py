"""Sheets of xlsx and xls workbooks. Each library is loaded only if needed."""

import io
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import pandas as pd

from macroterm.errors import InputError
from macroterm.sources.cells.files import check_cells, damaged, open_zip
from macroterm.sources.cells.sheet import Cell, Percent, Sheet, width_of
from macroterm.sources.cells.workbook_limits import check_workbook


class _Tab(NamedTuple):
    title: str
    hidden: bool
    counts_from_1904: bool
    rows: Iterable[Iterable[Cell]]


def workbook_sheets(name: str, content: bytes, zipped: bool, wanted: str | None) -> list[Sheet]:
    """Every sheet of an xlsx (`zipped`) or xls workbook, or only the one titled `wanted`."""
    titles, sheets = [], []
    try:
        if zipped:
            check_workbook(name, open_zip(name, content), one_sheet=bool(wanted))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, headers and other decoration
            for title, hidden, from_1904, rows in _xlsx(content) if zipped else _xls(content):
                titles.append(title)
                if not wanted or title.strip().casefold() == wanted.strip().casefold():
                    sheet = sheet_of(f"{name}, sheet {title!r}", rows)
                    sheets.append(
                        replace(sheet, title=title, hidden=hidden, counts_from_1904=from_1904)
                    )
    except InputError:
        raise
    except Exception:  # the libraries have no common class for a file that they cannot parse
        raise damaged(name, "workbook") from None
    if wanted and not sheets:
        raise InputError(f"{name} has no sheet {wanted!r}. Set `sheet` to one of {titles}.")
    return sheets


def sheet_of(name: str, source: Iterable[Iterable[Cell]], first_line: int = 1) -> Sheet:
    """A sheet of the rows that are not blank, numbered from `first_line`."""
    rows, lines, cells = [], [], 0
    for line, items in enumerate(source, first_line):
        row = list(items)
        check_cells(name, cells := cells + max(len(row), 1))
        if width := width_of(row):
            rows.append(row[:width])
            lines.append(line)
    return Sheet(name, rows, lines)


def _xlsx(content: bytes) -> Iterator[_Tab]:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    # A malformed time stamp among the document's properties would stop the whole load.
    reader.read_properties = lambda: None
    reader.read()
    for sheet in reader.wb.worksheets:
        sheet.reset_dimensions()  # some writers state them wrongly
        rows = (map(_xlsx_cell, row) for row in sheet.iter_rows())
        yield _Tab(sheet.title, sheet.sheet_state != "visible", reader.wb.epoch.year == 1904, rows)


def _xlsx_cell(cell: Any) -> Cell:
    value = cell_of(cell.value)
    return _as_shown(value, cell.number_format) if isinstance(value, float) else value


def _xls(content: bytes) -> Iterator[_Tab]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )

    def converted(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return cell_of(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map[book.xf_list[cell.xf_index].format_key]
            return _as_shown(cell.value, style.format_str)
        return cell_of(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    def rows(title: str) -> Iterator[Iterable[Cell]]:
        for row in book.sheet_by_name(title).get_rows():
            yield map(converted, row)

    for title in book.sheet_names():
        hidden = bool(book.sheet_by_name(title).visibility)
        yield _Tab(title, hidden, book.datemode == 1, rows(title))


def _as_shown(value: float, number_format: str | None) -> float:
    """`value` times 100 if its format has a % that is neither quoted nor escaped."""
    if number_format and "%" in "".join(number_format.replace("\\%", "").split('"')[::2]):
        return Percent(Decimal(f"{value:.15g}") * 100)
    return value


def cell_of(value: Any) -> Cell:
    """A library's value as a float, a date or text. A missing one becomes ""."""
    if type(value) is float:
        return value if value == value else ""
    if value is None or value is pd.NaT or value is pd.NA:
        return ""
    if isinstance(value, pd.Period) and value.freqstr[0] in "QYAM":
        return str(value.asfreq("M", "end"))
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return cell_of(float(value))
    return value if isinstance(value, date) else str(value).strip()
