"""Finding the header and the date column by their content, below any titles and notes."""

import re
from collections import Counter
from itertools import chain

from macroterm.errors import InputError
from macroterm.sources.cells.dates import is_date
from macroterm.sources.cells.numbers import is_number
from macroterm.sources.cells.sheet import (
    SEARCHED_COLUMNS,
    Cell,
    Row,
    Sheet,
    code_of,
    key_of,
    text_of,
    width_of,
)
from macroterm.sources.cells.text import SPACES

SEARCHED_ROWS = 200
# In order of preference, for a table with several columns of dates.
_DATE_HEADINGS = (
    *("date", "mcaldt", "sasdate", "observationdate", "timeperiod", "dates", "datum", "fecha"),
    *("data", "month", "period", "quarter", "time", "day", "periodstartdate"),
)
_TRANSFORM_LABELS = ("transform", "transforms", "transformation", "tcode")
# Labels of the rows that describe each series, and of those that may hold bare maturities.
_METADATA = re.compile(
    r"l?source|unit|multiplier|scale|decimals|base|freq|currency|desc|comment|note|start|end$"
    r"|last|release|publication"
)
_MATURITY_LABEL = re.compile(r"$|matur|tenor|term|month|year|yield")


def is_date_heading(heading: Cell) -> bool:
    return key_of(code_of(heading)) in _DATE_HEADINGS


def is_transform_row(row: Row, date_column: int) -> bool:
    return any(key_of(cell) in _TRANSFORM_LABELS for cell in row[date_column : date_column + 1])


def keys_match(row: Row, header: Row) -> bool:
    """Whether `row` repeats the header, apart from letter case, spaces and punctuation."""
    return list(map(key_of, row[: width_of(row)])) == list(map(key_of, header[: width_of(header)]))


def find_header(sheet: Sheet, date_heading: str | None) -> tuple[int, Row, int] | None:
    """The header's position, its cells in line with the data, and the column of the dates."""
    rows = sheet.rows[:SEARCHED_ROWS]
    width = max(map(len, rows), default=0)
    date_cells = [_date_columns(row, {*range(SEARCHED_COLUMNS), width - 1}) for row in rows]
    counts = Counter(chain.from_iterable(date_cells))
    if not counts:
        return None
    # Values can look like serial dates, but dates stand to the left of them.
    column = min(column for column, count in counts.items() if 2 * count > max(counts.values()))
    dated = [index for index, columns in enumerate(date_cells) if column in columns]
    with_values = [
        i for i in dated if any(map(is_number, rows[i][:column] + rows[i][column + 1 :]))
    ]
    width = max(width_of(rows[index]) for index in dated)
    columns = max(len(rows[index]) for index in dated)
    for first in (with_values or dated)[:5]:
        headers = {i: _in_line(rows[i], rows[first], width, sheet.delimiter) for i in range(first)}
        ranks = {
            index: rank
            for index, header in headers.items()
            if (rank := _rank(header, rows[first], column, columns)) is not None
        }
        if ranks:
            best = max(ranks, key=lambda index: (ranks[index], index))
            if not ranks[best][0] and _ends_in_unit(headers[best], column):
                best = max(ranks, key=lambda i: (ranks[i][:3], _is_codes(headers[i], column), i))
            named = _named_column(sheet.name, headers[best], rows[first], date_heading)
            if named is None and _is_value(headers[best], rows[first], column):
                return None
            return best, headers[best], column if named is None else named
    return None


def _ends_in_unit(header: Row, column: int) -> bool:
    """Whether the row is labelled as units, which over a single series looks like a header."""
    return any(re.search(r"units?$", key_of(label)) for label in header[column : column + 1])


def _is_codes(header: Row, column: int) -> bool:
    codes = [text_of(cell) for index, cell in enumerate(header) if index != column and cell != ""]
    return not _ends_in_unit(header, column) and all(re.fullmatch(r"[^\W\d]\S*", c) for c in codes)


def _date_columns(row: Row, searched: set[int]) -> list[int]:
    return [column for column in searched if len(row) > max(column, 1) and is_date(row[column])]


def _is_value(header: Row, data: Row, column: int) -> bool:
    """Whether a number such as 21500 in `column` is a value, and not a serial date."""
    text = text_of(data[column])
    headed = column < len(header) and header[column] != ""
    serial = re.fullmatch(r"\d{5}([.,]\d+)?", text)
    return bool(serial) and headed and (column > 0 or not text.isdigit())


def _in_line(header: Row, data: Row, width: int, delimiter: str | None) -> Row:
    """`header` shifted over its data, if it has slipped by a column for lack of a date heading."""
    if header[:2] == ["", ""] and width_of(header) == width + 1 and data[1] != "":
        return header[1:]
    if delimiter == SPACES and len(header) == width - 1 and not is_date_heading(header[0]):
        return ["", *header]
    return header


def _rank(header: Row, data: Row, column: int, columns: int) -> tuple[int, ...] | None:
    """A key that is larger the more a row looks like the header; None if it cannot be that."""
    label = text_of(header[column]) if column < len(header) else ""
    headings = [cell for index, cell in enumerate(header) if index != column and cell != ""]
    values = sum(cell != "" for cell in data) - 1
    if not headings or 2 * len(headings) < values or is_transform_row(header, column):
        return None
    if label[:1].isdigit() or is_date(label):
        return None
    if all(map(is_date, headings)) and not is_date_heading(label):  # with one, they are vintages
        return None
    one_word = len(headings) > 1 and len(set(headings)) == 1
    named = is_date_heading(label) and len(headings) >= values and not one_word
    figures = all(map(is_number, headings)) and not _MATURITY_LABEL.match(key_of(label))
    describes = not named and bool(figures or _METADATA.match(key_of(label)))
    distinct = len(set(headings)) == len(headings) and all(map(key_of, headings))
    return named, distinct, min(len(headings), columns - 1), not describes


def _named_column(name: str, header: Row, data: Row, stated: str | None) -> int | None:
    keys = [key_of(code_of(cell)) for cell in header]
    if stated:
        if key_of(code_of(stated)) not in keys:
            raise InputError(f"{name} has no column {stated!r}. Correct `date_column`.")
        return keys.index(key_of(code_of(stated)))
    named = [keys.index(heading) for heading in _DATE_HEADINGS if heading in keys[: len(data)]]
    return next((column for column in named if is_date(data[column])), None)
