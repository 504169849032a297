"""Sheets whose dates are not one column of months or days, rearranged so that they are."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from macroterm.errors import InputError
from macroterm.sources.cells.dates import is_date, is_month_name, is_written_date, months_covered
from macroterm.sources.cells.numbers import MISSING, is_number
from macroterm.sources.cells.sheet import Cell, Row, Sheet, code_of, key_of, text_of, width_of
from macroterm.sources.publishers.conventions import conventions_in
from macroterm.sources.tables.header import SEARCHED_ROWS, is_date_heading, keys_match

NumberedRows = list[tuple[int, Row]]


def with_joined_dates(sheet: Sheet) -> Sheet:
    """The sheet with any columns of year and quarter, or year, month and day, joined as `date`."""
    found = _date_parts(sheet.rows)
    if found is None:
        return sheet
    start, parts, joint = found
    rows = sheet.rows[:start]
    for row in sheet.rows[start:]:
        words = [text_of(row[part]) for part in parts if part < len(row)]
        joined = joint.join(word.removesuffix(".0").lstrip("Qq") for word in words if word)
        rest = [cell for column, cell in enumerate(row) if column not in parts]
        rows.append(["date" if keys_match(row, sheet.rows[start]) else joined, *rest])
    return replace(sheet, rows=rows)


def with_years_as_dates(sheet: Sheet, date_heading: str | None) -> Sheet | None:
    """The sheet with its years dated as Decembers; None if it has no column of them.

    That column is headed as one of dates or years, or else is the first and repeats no year.
    """
    columns = _headed_years(sheet.rows, date_heading)
    years = [text_of(row[0]) for row in sheet.rows if _is_year(row[0])]
    if not columns and (len(years) < 2 or len(set(years)) < len(years)):
        return None
    for line, row in zip(sheet.lines[:SEARCHED_ROWS], sheet.rows, strict=False):
        if len({key_of(cell) for cell in row if _is_part_of_year(cell)}) > 2:
            raise InputError(
                f"{sheet.name}, row {line}: the months or quarters run across, and the years down. "
                "Give each date a row of its own."
            )
    dated = columns or [0]
    _refuse_numbers_among_years(sheet, dated[0])
    rows = [
        [f"{text_of(c)[:4]}-12" if i in dated and _is_year(c) else c for i, c in enumerate(row)]
        for row in sheet.rows
    ]
    note = f"The dates of {sheet.name} are years. Each stands at its December."
    return replace(sheet, rows=rows, notes=(*sheet.notes, note))


def turned(sheet: Sheet) -> Sheet | None:
    """The sheet with rows and columns exchanged if its dates run across a row; otherwise None."""
    for position, row in enumerate(sheet.rows[:SEARCHED_ROWS]):
        if is_date(row[0]):
            return None
        first = _start_of_dates(row)
        below = sheet.rows[position + 1 : position + SEARCHED_ROWS] if first else []
        edges = (cell for row in below for cell in (row[0], *row[first - 1 : first + 1]))
        if below and not any(map(is_written_date, edges)):
            return _turned(sheet, position, first)
    return None


def at_finest_frequency(body: NumberedRows, date_column: int) -> tuple[NumberedRows, bool]:
    """The rows without a series' years or quarters where it has finer dates, and if they mix.

    Statistical offices stack the three frequencies in one column. Years become Decembers.
    """
    covered = [months_covered(row[date_column]) if row[date_column:] else None for _, row in body]
    lengths = [len(months) for months in covered if months]
    if len(set(lengths)) < 2 or sum(length > min(lengths) for length in lengths) < 2:
        return body, False
    seen: dict[tuple[Cell, ...], dict[int, set[int]]] = {}
    for (_, row), months in zip(body, covered, strict=True):
        for series in _filled(row, date_column) if months else ():
            seen.setdefault(series, {}).setdefault(len(months or ()), set()).update(months or ())
    finest = {
        series: min(spans)
        for series, spans in seen.items()
        if any(spans[min(spans)] & months for n, months in spans.items() if n > min(spans))
    }
    if not finest and all(len(spans) > 1 for spans in seen.values()):
        return body, False
    kept = []
    for (line, row), months in zip(body, covered, strict=True):
        filled = _filled(row, date_column) if months else []
        coarse = {s[0] for s in filled if len(months or ()) > finest.get(s, 12)}
        cells = ["" if column in coarse else cell for column, cell in enumerate(row)]
        if months and len(months) == 12:
            cells[date_column] = f"{text_of(row[date_column])}-12"
        if not coarse or len(coarse) < len(filled):
            kept.append((line, cells))
    return kept, True


def _filled(row: Row, date_column: int) -> list[tuple[Cell, ...]]:
    """Each number's series: its column, and the words in the row, which in a long table name it."""
    cells = [(column, cell) for column, cell in enumerate(row) if column != date_column]
    numbers = [column for column, cell in cells if is_number(cell)]
    words = [c for i, c in cells if i not in numbers and text_of(c).casefold() not in MISSING]
    return [(column, *words) for column in numbers]


def _date_parts(rows: list[Row]) -> tuple[int, list[int], str] | None:
    """The header's position, the columns of the date's parts, and what joins them."""
    for position, (header, data) in enumerate(pairwise(rows[:SEARCHED_ROWS])):
        if is_date(header[0]):
            break
        keys = [key_of(cell) for cell in header]
        if "month" not in keys and "period" in keys[: len(data)]:
            monthly = re.fullmatch(r"M\d\d", text_of(data[keys.index("period")]))
            keys = ["month" if monthly and key == "period" else key for key in keys]
        names = ["year", "month", "day"] if "month" in keys else ["year", "quarter"]
        if names[0] in keys and names[1] in keys and "date" not in keys:
            parts = [keys.index(name) for name in names if name in keys]
            whole = any(map(is_date, data[parts[1] : parts[1] + 1]))
            return None if whole else (position, parts, "-" if "month" in keys else "Q")
    return None


def _headed_years(rows: list[Row], stated: str | None) -> list[int]:
    """The columns of years under a heading of dates, unless months or quarters follow them."""
    for position, header in enumerate(rows[:SEARCHED_ROWS]):
        keys = [key_of(code_of(heading)) for heading in header]
        for column, key in enumerate(keys):
            usual = is_date_heading(key) or key == "year"
            if key == key_of(code_of(stated)) if stated else usual:
                below = (row[column:] for row in rows[position + 1 : position + 6])
                if data := next((row for row in below if row and _is_year(row[0])), None):
                    parted = any(map(_is_part_of_year, data[1:2]))
                    return [] if parted else [i for i, other in enumerate(keys) if other == key]
    return []


def _refuse_numbers_among_years(sheet: Sheet, column: int) -> None:
    """A row of totals sums the years too, and such a sum would pass for a serial date."""
    begun = False
    for line, row in zip(sheet.lines, sheet.rows, strict=True):
        cell = row[column] if column < len(row) else ""
        if _is_year(cell):
            begun = True
        elif begun and is_number(cell) and is_date(cell):
            raise InputError(
                f"{sheet.name}, row {line}: {text_of(cell)} stands among years, and is none. "
                "Correct it, or delete the row if it is one of totals."
            )


def _is_part_of_year(cell: Cell) -> bool:
    return is_month_name(text_of(cell)) or bool(re.fullmatch(r"q0?[1-4]|\d\d?月", key_of(cell)))


def _is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(1[7-9]|2[01])\d\d(\.0)?", text_of(cell)))


def _start_of_dates(row: Row) -> int:
    """The column from which a row holds only different dates, or consecutive years; else 0."""
    first = end = width_of(row)
    while first > 1 and (is_written_date(row[first - 1]) or _is_year(row[first - 1])):
        first -= 1
    cells = row[first:end]
    if all(map(_is_year, cells)):
        steps = {float(text_of(b)) - float(text_of(a)) for a, b in pairwise(cells)}
        return first if len(cells) > 2 and steps in ({1}, {-1}) else 0
    return first if len(set(cells)) == len(cells) > 1 else 0


def _turned(sheet: Sheet, position: int, first: int) -> Sheet:
    header = sheet.rows[position][: width_of(sheet.rows[position])]
    records = [
        [*row, *[""] * (len(header) - len(row))]
        for row in sheet.rows[position + 1 :]
        if width_of(row) > first
    ]
    for record in records:
        if not any(record[:first]) and not any(map(is_number, record)):  # such as one of units
            record[:first] = ["a row without a label"] * first
    notes = sheet.notes
    for flags in (row.flags for row in conventions_in(text_of(header[first - 1])) if row.flags):
        records = [
            [*r[:first], *(re.sub(flags, "", text_of(c)) for c in r[first:])] for r in records
        ]
        notes += (f"Letters after the values of {sheet.name} are read as flags, and dropped.",)
    width = max(map(len, [header, *records]))
    columns = [[row[i] if i < len(row) else "" for row in (header, *records)] for i in range(width)]
    titles = [[" ".join(map(text_of, row))] for row in sheet.rows[:position]]
    head: list[Sequence[Cell]] = [*titles, *columns[:first], ["date", *_names(records, first)]]
    lines = [*[1] * len(head), *range(first + 1, width + 1)]
    rows: list[Row] = [list(row) for row in (*head, *columns[first:])]
    return replace(sheet, rows=rows, lines=lines, notes=notes, delimiter=None, across=True)


def _names(records: Sequence[Row], first: int) -> list[str]:
    """Each row's name: the last column of labels that tells all rows apart, or else all of them."""
    labels = [[text_of(cell) for cell in row[:first]] for row in records]
    for names in list(zip(*labels, strict=True))[::-1]:
        if all(names) and len(set(names)) == len(names):
            return list(names)
    return [".".join(filter(None, row)) for row in labels]
