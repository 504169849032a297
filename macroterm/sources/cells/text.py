"""Delimited text, in whatever encoding and with whatever delimiter it was saved."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import islice, pairwise, starmap

from macroterm.errors import InputError
from macroterm.sources.cells.dates import is_date, is_written_date
from macroterm.sources.cells.files import MAX_LINE_CHARACTERS, check_cells, is_web_page
from macroterm.sources.cells.numbers import MISSING, is_number
from macroterm.sources.cells.sheet import SEARCHED_COLUMNS, Row, Sheet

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
# A year or a date in East Asian code pages of Windows. In a Western one these bytes make no word.
_EAST_ASIAN = {"cp932": "[0-9]年|年月|日付", "gb18030": "[0-9]年|日期", "cp949": "[0-9]년|날짜"}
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
    sample = content[:_SAMPLE_CHARACTERS]
    eastern = [page for page, words in _EAST_ASIAN.items() if re.search(words.encode(page), sample)]
    for encoding in [known] if known else ["utf-8", *eastern, "cp1252", "latin-1"]:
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
    """The delimiter that sets a row of dates apart, or else makes all rows equally long.

    Failing that, or among several, it sets most dates apart and then leaves the least text.
    """
    even, dated, clean = {}, {}, {}
    for delimiter in _DELIMITERS:
        try:
            rows = [row for _, _, row in islice(_records(sample, delimiter), _SAMPLE_LINES)]
        except csv.Error:
            rows = []
        if delimiter != SPACES and any(starmap(_is_row_of_dates, pairwise(rows))):
            return delimiter  # dates run across, and the values may carry flags after a space
        rows = [row for row in rows if len(row) > 1]
        if not rows:
            continue
        widths = set(map(len, rows[:-1]))  # the sample may end within its last row
        headed = not re.search(r"\d", str(rows[0][0]))  # else these may be decimal commas
        even[delimiter] = delimiter != SPACES and headed and len(widths) == 1 and min(widths) > 2
        rows = rows[-30:]
        dated[delimiter] = sum(any(map(is_date, row[:SEARCHED_COLUMNS] + row[-1:])) for row in rows)
        rows = [row[:_SAMPLE_CELLS] + row[_SAMPLE_CELLS:][-1:] for row in rows]
        cells = [cell for row in rows for cell in row if str(cell).casefold() not in MISSING]
        clean[delimiter] = sum(1 if is_number(cell) or is_date(cell) else -0.5 for cell in cells)
    enough = max(dated.values(), default=0) / 2

    def merit(mark: str) -> tuple[float, ...]:
        # Spaces also pad cells and group digits, so they delimit only if nothing else does.
        return even[mark], dated[mark] >= enough, mark != SPACES and clean[mark] > 0, clean[mark]

    return max(dated, default=_DELIMITERS[0], key=merit)


def _is_row_of_dates(row: Row, below: Row) -> bool:
    dates = sum(map(is_written_date, row[1:][-SEARCHED_COLUMNS:]))
    return dates > 1 and 2 * len(below) > len(row)


def _is_cut_off(text: str, rows: list[Row]) -> bool:
    if len(rows) < 4 or text.endswith(("\n", "\r")) or not is_date(rows[-1][0]):
        return False
    return len(rows[-1]) < len(rows[-2]) == len(rows[-3])
