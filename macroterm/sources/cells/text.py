"""Delimited text, in whatever encoding and with whatever delimiter it was saved."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import islice

from macroterm.errors import InputError
from macroterm.sources.cells.dates import is_date, is_written_date
from macroterm.sources.cells.files import MAX_LINE_CHARACTERS, check_cells, is_web_page
from macroterm.sources.cells.numbers import MISSING, is_number
from macroterm.sources.cells.sheet import Row, Sheet

SPACES = " "
_DELIMITERS = ("\t", ";", "|", ",", SPACES)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\x1a"
# A year or a date in Japanese Windows' code page. In a Western one these bytes make no word.
_JAPANESE = re.compile("[0-9]年|年月|日付".encode("cp932"))
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_SAMPLE_LINES, _SAMPLE_CHARACTERS, _SAMPLE_CELLS = 120, 500_000, 12


def text_sheet(name: str, content: bytes, encoding: str | None) -> Sheet:
    """The rows of delimited text. Its delimiter, and its encoding if None, are detected."""
    if is_web_page(content):
        raise InputError(f"{name} is a web page or XML, not a table. Save the data as CSV or xlsx.")
    text, notes = _decoded(name, content, encoding)
    check_cells(name, max(text.count("\n"), text.count("\r")))
    _check_lines(name, text)
    delimiter = _delimiter(text[:_SAMPLE_CHARACTERS])
    rows, lines, cells = [], [], 0
    if delimiter != SPACES:
        check_cells(name, text.count(delimiter))
    try:
        for first, last, row in _records(text, delimiter):
            if last > first and text.count('"') % 2:
                raise InputError(f"{name}, row {first}: a quotation mark is not closed. Remove it.")
            check_cells(name, cells := cells + len(row))
            rows.append(row)
            lines.append(first)
    except csv.Error as error:
        row_number = lines[-1] + 1 if lines else 1
        raise InputError(
            f"{name}, row {row_number}: {error}. Look for a quotation mark that is not closed."
        ) from None
    if _is_cut_off(text, rows):
        raise InputError(
            f"{name}, row {lines[-1]}: the file ends in the middle of a row. Save or download it "
            "again, or complete the row."
        )
    return Sheet(name, rows, lines, delimiter, notes)


def _decoded(name: str, content: bytes, stated: str | None) -> tuple[str, tuple[str, ...]]:
    marked = next((kind for mark, kind in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    start = content[:400]
    if not (marked or stated) and start.count(0) > len(start) / 4:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    known = marked or stated
    # Dates and digits are the same in every code page: a wrong guess can only misspell a heading.
    japanese = ["cp932"] if _JAPANESE.search(content[:_SAMPLE_CHARACTERS]) else []
    for encoding in [known] if known else ["utf-8", *japanese, "cp1252", "latin-1"]:
        try:
            text = content.decode(encoding).rstrip("\0")
        except UnicodeError:
            continue
        if "\0" not in text:
            for character in _INVISIBLE:
                text = text.replace(character, "")
            note = f"{name} was read as {encoding}. If names look wrong, set `encoding`."
            return text, () if known or encoding == "utf-8" else (note,)
    raise InputError(
        f"{name} is not text{f' in {known}' if known else ''}, xlsx, xls, parquet or Stata. Save "
        "it as CSV, or set `encoding`."
    )


def _check_lines(name: str, text: str) -> None:
    for number, line in enumerate(_LINE.finditer(text), 1):
        if line.end() - line.start() > MAX_LINE_CHARACTERS:
            raise InputError(
                f"{name}, row {number} is longer than the limit of {MAX_LINE_CHARACTERS:,} "
                "characters. Save the table with one row a date."
            )


def _records(text: str, delimiter: str) -> Iterator[tuple[int, int, Row]]:
    """Each row that is not blank, as its first line's number, its last line's, and its cells."""
    source = (match[0] for match in _LINE.finditer(text))  # StringIO would copy it fourfold
    if delimiter == SPACES:
        for line, words in enumerate(map(str.split, source), 1):
            if words:
                yield line, line, [word.strip('"') for word in words]
        return
    reader, first = csv.reader(source, delimiter=delimiter, skipinitialspace=True), 1
    for cells in reader:
        row: Row = list(map(str.strip, cells))
        if any(row):
            yield first, reader.line_num, row
        first = reader.line_num + 1


def _delimiter(sample: str) -> str:
    """The delimiter that sets dates apart, and among those the one that leaves the least text."""
    dated, clean = {}, {}
    for delimiter in _DELIMITERS:
        try:
            records = list(islice(_records(sample, delimiter), _SAMPLE_LINES))
        except csv.Error:
            records = []
        rows = [row for _, _, row in records if len(row) > 1][-30:]
        rows = [row[:_SAMPLE_CELLS] + row[_SAMPLE_CELLS:][-1:] for row in rows]
        if delimiter == "\t" and records and _is_row_of_dates(records[0][2]):
            return delimiter  # dates run across, and the values may carry flags after a space
        if not rows:
            continue
        dated[delimiter] = sum(any(map(is_date, row)) for row in rows)
        cells = [cell for row in rows for cell in row if str(cell).casefold() not in MISSING]
        clean[delimiter] = sum(1 if is_number(cell) or is_date(cell) else -0.5 for cell in cells)
    enough = max(dated.values(), default=0) / 2
    # Spaces also pad cells and group digits, so they delimit only if nothing else does.
    return max(
        dated,
        default=_DELIMITERS[0],
        key=lambda mark: (dated[mark] >= enough, mark != SPACES and clean[mark] > 0, clean[mark]),
    )


def _is_row_of_dates(row: Row) -> bool:
    return len(row) > 2 and all(map(is_written_date, row[1:_SAMPLE_CELLS]))


def _is_cut_off(text: str, rows: list[Row]) -> bool:
    if len(rows) < 4 or text.endswith(("\n", "\r")) or not is_date(rows[-1][0]):
        return False
    return len(rows[-1]) < len(rows[-2]) == len(rows[-3])
