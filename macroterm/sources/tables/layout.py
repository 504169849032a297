"""The table in a sheet: its titles, its heading rows and its dated rows."""

import re

from macroterm.errors import InputError, first_few
from macroterm.settings.tables import TableFile
from macroterm.sources.cells.dates import SERIALS, is_date, is_written_date, same_date
from macroterm.sources.cells.numbers import MISSING, is_number
from macroterm.sources.cells.sheet import Row, Sheet, key_of, quoted, text_of, width_of
from macroterm.sources.cells.text import SPACES
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.header import find_header, is_transform_row, keys_match
from macroterm.sources.tables.maturities import names_maturities
from macroterm.sources.tables.reshape import (
    NumberedRows,
    at_finest_frequency,
    turned,
    with_joined_dates,
    with_years_as_dates,
)

_SPREADSHEET_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]?|#{2,}")
_DAYS_FROM_1900_TO_1904 = 1462


def table_in(sheet: Sheet, file: str, options: TableFile) -> DatedTable | None:
    """The table in a sheet of the file named `file`; None if the sheet has no dated rows."""
    if not options.date_column:
        sheet = turned(sheet) or with_joined_dates(sheet)
    found = find_header(sheet, options.date_column)
    undated = not (found and _dates_rows(sheet, found[0], found[2]))
    yearly = with_years_as_dates(sheet, options.date_column) if undated else None
    if yearly and (by_year := find_header(yearly, options.date_column)):
        sheet, found = yearly, by_year
    return _table(sheet, file, *found) if found else None


def _dates_rows(sheet: Sheet, header: int, column: int) -> bool:
    """Whether a column has dates, and not one day of an update or stray values such as 1990.11."""
    cells = {cell for row in sheet.rows[header + 1 :] for cell in row[column : column + 1]}
    dates = list(filter(is_date, cells))
    return len(dates) > 1 and (2 * len(dates) > len(cells) or any(map(is_written_date, dates)))


def _table(
    sheet: Sheet, file: str, position: int, header: Row, date_column: int
) -> DatedTable | None:
    width = max(width_of(header), date_column + 1)
    headings = [text_of(cell) for cell in _fitted(header, width)]
    body, described = _body(sheet, position, date_column)
    transforms = _codes_above(sheet.rows[:position], date_column, width)
    if body and is_transform_row(body[0][1], date_column):
        transforms = _fitted(body.pop(0)[1], width)
    if not body:
        return None
    _refuse_unlabelled_codes(sheet.name, body[0], date_column)
    start = sheet.lines.index(body[0][0], position + 1)
    above = [*sheet.rows[:position], *sheet.rows[position + 1 : start]]
    body, stacked = at_finest_frequency(body, date_column)
    unheaded = [column for column in range(date_column + 1, width) if not headings[column]]
    for line, row in body:
        for column in (*unheaded, *range(width, len(row))):
            if column < len(row) and row[column] != "":
                raise InputError(
                    f"{sheet.name}, row {line}, column {column + 1}: {quoted(row[column])} has no "
                    "heading. Add one, or look for a stray delimiter or a decimal comma in the row."
                )
    rows, lines = [_fitted(row, width) for _, row in body], [line for line, _ in body]
    headings = _without_second_dates(sheet.name, headings, rows, date_column)
    short = [line for line, row in body if sheet.delimiter and len(row) < width]
    notes = (*sheet.notes, *_short_rows(sheet, short))
    if described:
        notes += (
            f"Not read from {sheet.name}, being above the first date: {first_few(described)}.",
        )
    if stacked:
        notes += (f"{sheet.name} has several frequencies. Of each series the highest is read.",)
    if sheet.counts_from_1904:
        rows = [_counted_from_1900(row, date_column) for row in rows]
    titles, heading_rows = _titles_and_heading_rows(above, headings, date_column)
    return DatedTable(
        name=sheet.name,
        file=file,
        sheet=sheet.title,
        titles=titles,
        heading_rows=heading_rows,
        headings=headings,
        date_column=date_column,
        rows=rows,
        lines=lines,
        transforms=transforms,
        delimiter=sheet.delimiter,
        notes=notes,
        across=sheet.across,
    )


def _titles_and_heading_rows(
    above: list[Row], headings: list[str], date_column: int
) -> tuple[list[str], list[list[str]]]:
    """The rows above the data, as titles and as rows that describe most of the columns.

    Over only one or two columns, a row may be both.
    """
    columns = [i for i, heading in enumerate(headings) if heading and i != date_column]
    titles, heading_rows, names = [], [], {headings[column] for column in columns}
    for row in above:
        texts = [text_of(cell) for cell in _fitted(row, len(headings))]
        filled = sum(bool(texts[column]) for column in columns)
        legend = bool(texts[date_column]) and texts[date_column] in names  # of one series
        if filled and 2 * filled >= len(columns) and not legend:
            heading_rows.append(texts)
        if filled < 2 or filled < len(columns) / 2 or not texts[columns[-1]]:
            titles.append(" ".join(filter(None, map(text_of, row))))
    return [*titles, headings[date_column]], heading_rows


def _codes_above(rows: list[Row], date_column: int, width: int) -> Row | None:
    """A row of FRED-MD's codes above the header, as when the header is repeated under it."""
    found = (r for r in rows if is_transform_row(r, date_column) and _is_codes(r, date_column))
    return next((_fitted(row, width) for row in found), None)


def _is_codes(row: Row, date_column: int) -> bool:
    cells = [text_of(cell) for column, cell in enumerate(row) if column != date_column]
    codes = sum(bool(re.fullmatch(r"[1-7](\.0*)?", cell)) for cell in cells)
    return 2 * codes > sum(map(bool, cells))


def _refuse_unlabelled_codes(name: str, first: tuple[int, Row], date_column: int) -> None:
    line, row = first
    if row[date_column : date_column + 1] == [""] and _is_codes(row, date_column):
        raise InputError(
            f"{name}, row {line} has no date. If it holds transformation codes, label it "
            "'Transform:' in the column of dates."
        )


def _counted_from_1900(row: Row, column: int) -> Row:
    """`row` with a bare serial date of the 1904 system moved to that of 1900."""
    cell = row[column]
    if isinstance(cell, float) and SERIALS[0] <= cell < SERIALS[1]:
        return [*row[:column], cell + _DAYS_FROM_1900_TO_1904, *row[column + 1 :]]
    return row


def _body(sheet: Sheet, header: int, date_column: int) -> tuple[NumberedRows, list[str]]:
    """The numbered rows under the header, without units, remarks and notes at the foot.

    Also the labels of the rows, such as 'Decimals', whose numbers only describe the series.
    """
    body: NumberedRows = []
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
                described += [] if names_maturities(text_of(label)) else [quoted(label)]
                continue
        if interruption:
            raise InputError(
                f"{sheet.name}, row {interruption}: text or another header interrupts the table. "
                "Delete the row, or keep one table a file."
            )
        body.append((line, row))
    return body, described


def _is_label(text: str) -> bool:
    """Whether `text` is words, and not a misspelt date or a spreadsheet's error in its place."""
    lost = text.casefold() in MISSING or _SPREADSHEET_ERROR.fullmatch(text)
    return not (lost or re.search(r"\d\d", text))


def _without_second_dates(name: str, headings: list[str], rows: list[Row], dates: int) -> list[str]:
    """The headings less the dates' namesakes, which must be empty or spell the same dates."""
    key = key_of(headings[dates])
    twins = [i for i, h in enumerate(headings) if key and key_of(h).rstrip("0123456789") == key]
    for column in set(twins) - {dates}:
        if not all(row[column] == "" or same_date(row[column], row[dates]) for row in rows):
            raise InputError(
                f"{name} has several columns {headings[dates]!r}, so a row's values may be of "
                "different dates. Line them up on one column of dates."
            )
    return ["" if i in twins and i != dates else heading for i, heading in enumerate(headings)]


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
    note = f"{sheet.name} has short rows ({first_few(lines)}); their last cells count as missing."
    return (note,) if lines else ()
