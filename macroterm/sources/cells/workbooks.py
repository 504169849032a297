"""Sheets of xlsx and xls workbooks, and parquet files. Each library is loaded only if needed."""

import io
import warnings
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from numbers import Real
from typing import Any

import pandas as pd

from macroterm.errors import InputError
from macroterm.sources.cells.files import MAX_UNZIPPED_BYTES, MEGABYTE, check_cells, damaged
from macroterm.sources.cells.sheet import Cell, Percent, Sheet, width_of

Titled = Iterator[tuple[str, Iterable[Iterable[Cell]]]]


def workbook_sheets(name: str, content: bytes, zipped: bool, wanted: str | None) -> list[Sheet]:
    """Every sheet, or only the one titled `wanted`."""
    titles, sheets = [], []
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, headers and other decoration
            for title, rows in _xlsx(content) if zipped else _xls(content):
                titles.append(title)
                if not wanted or title.strip().casefold() == wanted.strip().casefold():
                    sheets.append(_sheet(f"{name}, sheet {title!r}", rows))
    except InputError:
        raise
    except Exception:  # the libraries have no common class for a file that they cannot parse
        raise damaged(name, "workbook") from None
    if wanted and not sheets:
        raise InputError(f"{name} has no sheet {wanted!r}. Set `sheet` to one of {titles}.")
    return sheets


def parquet_sheet(name: str, content: bytes) -> Sheet:
    import pyarrow
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(content))
        layout = file.metadata
        check_cells(name, layout.num_rows * layout.num_columns)
        groups = map(layout.row_group, range(layout.num_row_groups))
        if sum(group.total_byte_size for group in groups) > MAX_UNZIPPED_BYTES:
            raise InputError(
                f"{name} unpacks to more than the limit of {MAX_UNZIPPED_BYTES // MEGABYTE} MB. "
                "Keep only the dates and columns that you need."
            )
        frame = pd.read_parquet(io.BytesIO(content))
    except (pyarrow.ArrowException, OSError):
        raise damaged(name, "parquet file") from None
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    rows = [frame.columns, *frame.astype(object).to_numpy()]
    return _sheet(name, (map(_cell, row) for row in rows), first_line=0)


def _sheet(name: str, source: Iterable[Iterable[Cell]], first_line: int = 1) -> Sheet:
    rows, lines, cells = [], [], 0
    for line, items in enumerate(source, first_line):
        row = list(items)
        check_cells(name, cells := cells + max(len(row), 1))
        if width := width_of(row):
            rows.append(row[:width])
            lines.append(line)
    return Sheet(name, rows, lines)


def _xlsx(content: bytes) -> Titled:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    # A malformed time stamp among the document's properties would stop the whole load.
    reader.read_properties = lambda: None
    reader.read()
    for sheet in reader.wb.worksheets:
        sheet.reset_dimensions()  # some writers state them wrongly
        yield sheet.title, (map(_xlsx_cell, row) for row in sheet.iter_rows())


def _xlsx_cell(cell: Any) -> Cell:
    value = _cell(cell.value)
    return _as_shown(value, cell.number_format) if isinstance(value, float) else value


def _xls(content: bytes) -> Titled:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO()
    )

    def converted(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map[book.xf_list[cell.xf_index].format_key]
            return _as_shown(cell.value, style.format_str)
        return _cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    def rows(title: str) -> Iterator[Iterable[Cell]]:
        for row in book.sheet_by_name(title).get_rows():
            yield map(converted, row)

    for title in book.sheet_names():
        yield title, rows(title)


def _as_shown(value: float, number_format: str | None) -> float:
    """A format's % multiplies by 100, unless it is quoted or escaped."""
    if number_format and "%" in "".join(number_format.replace("\\%", "").split('"')[::2]):
        return Percent(Decimal(f"{value:.15g}") * 100)
    return value


def _cell(value: Any) -> Cell:
    if type(value) is float:
        return value if value == value else ""
    if value is None or value is pd.NaT or value is pd.NA:
        return ""
    if isinstance(value, pd.Period) and value.freqstr[0] in "QYAM":
        return str(value.asfreq("M", "end"))
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return _cell(float(value))
    return value if isinstance(value, date) else str(value).strip()
