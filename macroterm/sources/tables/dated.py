"""A header and the dated rows under it, with each cell's place at hand for messages."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from macroterm.errors import InputError
from macroterm.panels.gaps import listed
from macroterm.settings.tables import TableFile
from macroterm.sources.cells.dates import is_date, read_dates
from macroterm.sources.cells.formats import read_sheets
from macroterm.sources.cells.numbers import MISSING, Numbers, is_number, read_numbers
from macroterm.sources.cells.sheet import Cell, Row, Sheet, key_of, quoted, text_of, width_of
from macroterm.sources.cells.text import SPACES
from macroterm.sources.tables.header import (
    find_header,
    is_transform_row,
    keys_match,
    with_joined_dates,
)

_SPREADSHEET_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]?|#{2,}")


@dataclass(frozen=True)
class DatedTable:
    """`rows` are as wide as `headings`. `transforms` is FRED-MD's row under the header."""

    name: str
    headings: list[str]
    date_column: int
    rows: list[Row]
    lines: list[int]
    transforms: Row | None
    delimiter: str | None
    notes: tuple[str, ...]

    @property
    def value_columns(self) -> list[int]:
        return [i for i, heading in enumerate(self.headings) if heading and i != self.date_column]

    def find(self, *names: str) -> int | None:
        """The column under the first of these headings that the table has."""
        columns = {key_of(self.headings[column]): column for column in self.value_columns}
        return next((columns[key] for key in map(key_of, names) if key in columns), None)

    def require(self, name: str, expected: str) -> int:
        column = self.find(name)
        if column is None:
            raise self.lacks(name, expected)
        return column

    def lacks(self, name: str, expected: str) -> InputError:
        return InputError(
            f"{self.name} has no column {name}, only {listed(self.headings_in_use())}. "
            f"It should be {expected}."
        )

    def headings_in_use(self) -> list[str]:
        return [self.headings[column] for column in self.value_columns]

    def cells(self, column: int) -> list[Cell]:
        return [row[column] for row in self.rows]

    def where(self, row: int, column: int) -> str:
        heading = repr(self.headings[column]) if self.headings[column] else column + 1
        return f"{self.name}, row {self.lines[row]}, column {heading}"

    def only(self, rows: Iterable[int]) -> "DatedTable":
        kept = list(rows)
        return replace(self, rows=[self.rows[i] for i in kept], lines=[self.lines[i] for i in kept])

    def dates(self, options: TableFile) -> pd.DatetimeIndex:
        column = self.date_column
        dates = read_dates(self.cells(column), options.date_order, lambda i: self.where(i, column))
        return pd.DatetimeIndex(dates)

    def numbers(self, columns: Sequence[int], options: TableFile, small: bool) -> Numbers:
        return read_numbers(
            [self.cells(column) for column in columns],
            options,
            lambda row, index: self.where(row, columns[index]),
            self.delimiter == ";",
            small,
        )


def read_tables(options: TableFile) -> list[DatedTable]:
    """The table of each sheet that has one."""
    sheets = read_sheets(options)
    tables = [table for sheet in sheets if (table := _table(sheet, options))]
    if not tables:
        name = sheets[0].name if len(sheets) == 1 else Path(options.file).name
        raise InputError(
            f"{name} holds no table of dated rows. It needs a row of headings, and under it a "
            "column of dates such as 2020-01-31 beside the numbers."
        )
    return tables


def only_table(tables: list[DatedTable]) -> DatedTable:
    if len(tables) > 1:
        names = "; ".join(table.name for table in tables)
        raise InputError(f"Several sheets hold a table ({names}). Set `sheet` to one of them.")
    return tables[0]


def _table(sheet: Sheet, options: TableFile) -> DatedTable | None:
    if not options.date_column:
        sheet = with_joined_dates(sheet)
    found = find_header(sheet, options.date_column)
    if found is None:
        return None
    position, header, date_column = found
    width = max(width_of(header), date_column + 1)
    headings = [text_of(cell) for cell in _fitted(header, width)]
    _refuse_second_dates(sheet.name, headings, date_column)
    body, described = _body(sheet, position, date_column)
    transforms = None
    if body and is_transform_row(body[0][1], date_column):
        transforms = _fitted(body.pop(0)[1], width)
    if not body:
        return None
    unheaded = [column for column in range(date_column + 1, width) if not headings[column]]
    for line, row in body:
        for column in (*unheaded, *range(width, len(row))):
            if column < len(row) and row[column] != "":
                raise InputError(
                    f"{sheet.name}, row {line}, column {column + 1}: {quoted(row[column])} has no "
                    "heading. Add one, or look for a stray delimiter or a decimal comma in the row."
                )
    rows, lines = [_fitted(row, width) for _, row in body], [line for line, _ in body]
    short = [line for line, row in body if sheet.delimiter and len(row) < width]
    notes = (*sheet.notes, *_short_rows(sheet, short))
    if described:
        notes += (f"Not read from {sheet.name}, being above the first date: {listed(described)}.",)
    return DatedTable(
        sheet.name, headings, date_column, rows, lines, transforms, sheet.delimiter, notes
    )


def _body(sheet: Sheet, header: int, date_column: int) -> tuple[list[tuple[int, Row]], list[str]]:
    """The numbered rows under the header, without units, remarks and notes at the foot.

    Also the labels of the rows, such as 'Decimals', whose numbers only describe the series.
    """
    body: list[tuple[int, Row]] = []
    described, interruption = [], None
    for line, row in zip(sheet.lines[header + 1 :], sheet.rows[header + 1 :], strict=True):
        label = row[date_column] if date_column < len(row) else ""
        # What starts like a date stays, to be refused if it is none.
        dated = not isinstance(label, str) or re.match(r"\d\d|\d[/.-]\d", label) or is_date(label)
        if not (dated or is_transform_row(row, date_column)):
            if keys_match(row, sheet.rows[header]) or _is_remark(row, sheet.delimiter):
                continue
            begun = body and not is_transform_row(body[-1][1], date_column)
            if not any(map(is_number, row)):
                interruption = interruption or (line if begun else None)
                continue
            if not begun and _is_label(text_of(label)):
                described.append(quoted(label))
                continue
        if interruption:
            raise InputError(
                f"{sheet.name}, row {interruption}: text or another header interrupts the table. "
                "Delete the row, or keep one table a file."
            )
        body.append((line, row))
    return body, described


def _is_label(text: str) -> bool:
    """Words that are neither a misspelt date nor what a spreadsheet leaves of a lost one."""
    lost = text.casefold() in MISSING or _SPREADSHEET_ERROR.fullmatch(text)
    return not (lost or re.search(r"\d\d", text))


def _refuse_second_dates(name: str, headings: list[str], date_column: int) -> None:
    key = key_of(headings[date_column])
    keys = [key_of(heading).rstrip("0123456789") for heading in headings]
    if key and keys.count(key) > 1:
        raise InputError(
            f"{name} has several columns {headings[date_column]!r}, so a row's values may be of "
            "different dates. Line them up on one column of dates."
        )


def _fitted(row: Row, width: int) -> Row:
    return row if len(row) == width else [*row[:width], *[""] * (width - len(row))]


def _is_remark(row: Row, delimiter: str | None) -> bool:
    first = text_of(row[0])
    if first.startswith(("#", "%", "//")) and not _SPREADSHEET_ERROR.fullmatch(first):
        return True
    in_words = delimiter == SPACES and first.endswith(":")
    return in_words or (sum(cell != "" for cell in row) == 1 and not any(map(is_number, row)))


def _short_rows(sheet: Sheet, lines: list[int]) -> tuple[str, ...]:
    if lines and sheet.delimiter == SPACES:
        raise InputError(
            f"{sheet.name}, row {lines[0]}: there are fewer cells than headings, and spaces do "
            "not show which is missing. Write NA in its place."
        )
    note = f"{sheet.name} has short rows ({listed(lines)}); their last cells count as missing."
    return (note,) if lines else ()
