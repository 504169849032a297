"""A table as a list of series, whether they are its columns or are stacked in one of them."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from macroterm.errors import InputError, first_few
from macroterm.settings.tables import TableFile
from macroterm.sources.cells.dates import is_written_date
from macroterm.sources.cells.numbers import MISSING, is_number
from macroterm.sources.cells.sheet import Cell, key_of, text_of
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.maturities import names_maturities, spelled_months
from macroterm.sources.tables.monthly import DatedNumbers, from_long, from_wide, side_by_side
from macroterm.sources.tables.rates import names_yields

_NAMES = ("series", "series id", "variable", "mnemonic", "indicator", "name", "code", "id")
_CODES = ("key", "series key", "series code", "vector")
_VALUES = ("value", "obs value", "values", "level")
_YIELDS = ("yield", "yields", "zero yield", "rate", "spot rate", *_VALUES)
_ABOUT_A_VALUE = re.compile(r"flag|status|obsconf|note|comment|remark|transform|tcode|decimals")


class Label(NamedTuple):
    """What a heading row or a column of codes says about a series, and that row's own caption."""

    caption: str
    text: str


@dataclass(frozen=True, eq=False)
class Series:
    """A column of `table`, or in a long table some `rows` of it. Its own heading leads `labels`."""

    table: DatedTable
    name: str
    labels: tuple[Label, ...]
    column: int
    rows: list[int] | None = None

    @property
    def texts(self) -> list[str]:
        return [label.text for label in self.labels]

    @property
    def filled_rows(self) -> list[int]:
        rows = self.table.rows
        return [i for i in self.rows or range(len(rows)) if rows[i][self.column] != ""]

    @property
    def has_numbers(self) -> bool:
        rows = self.table.rows if self.rows is None else (self.table.rows[i] for i in self.rows)
        return any(is_number(row[self.column]) for row in rows)


def series_of(tables: Sequence[DatedTable], options: TableFile, curve: bool) -> list[Series]:
    """The series of one table or a folder's. A file's only series may be named after the file."""
    series = []
    for table in tables:
        own = _stacked(table, options, curve) or _columns(table)
        if len(tables) > 1 and len(own) == 1:
            [only], stem = own, Path(table.file).stem
            name = stem if key_of(only.name) in map(key_of, _YIELDS) else only.name
            own = [replace(only, name=name, labels=(*only.labels, Label("file", stem)))]
        series += own
    return series


def shape_of(series: Sequence[Series]) -> str:
    """The layout in words: a folder, a wide table or a long table."""
    if len({item.table.file for item in series}) > 1:
        return "a folder"
    return "a wide table" if series[0].rows is None else "a long table"


def numbers_of(labels: Mapping[Series, Hashable], options: TableFile, small: bool) -> DatedNumbers:
    """The values of these series by date, each under its label. `small`: see `read_numbers`."""
    parts = []
    for _, group in groupby(labels, key=lambda item: item.table.name):
        first, *_ = own = list(group)
        if first.rows is None:
            columns = {item.column: labels[item] for item in own}
            parts.append(from_wide(first.table, columns, options, small))
        else:
            rows = dict(sorted((row, labels[item]) for item in own for row in item.rows or ()))
            table = first.table.only(rows)
            parts.append(from_long(table, list(rows.values()), first.column, options, small))
    return side_by_side(Path(options.file).name, parts)


def is_text(cells: list[Cell]) -> bool:
    """Whether a column holds words and no number. One of '5 bn' does not, and is refused later."""
    if any(map(is_number, cells)):
        return False
    texts = {text_of(cell).casefold() for cell in cells} - MISSING
    return any(not any(map(str.isdigit, text)) for text in texts)


def are_dates(cells: Iterable[Cell]) -> bool:
    """Whether a column holds dates and nothing else, counting 9999-12-31 for an open end."""
    filled = [cell for cell in set(cells) if text_of(cell).casefold() not in MISSING]
    return bool(filled) and all(is_written_date(c) or text_of(c)[:5] == "9999-" for c in filled)


def _columns(table: DatedTable) -> list[Series]:
    rows = [table.headings, *table.heading_rows]
    return [
        Series(
            table,
            table.headings[column],
            tuple(Label(row[table.date_column], row[column]) for row in rows if row[column]),
            column,
        )
        for column in table.value_columns
    ]


def _stacked(table: DatedTable, options: TableFile, curve: bool) -> list[Series]:
    """The series of a long table. A wide one has none."""
    key = _stated_key(table, options, curve)
    others = [column for column in table.value_columns if column != key]
    values = _value_column(table, options, others, curve, stacked=key is not None)
    if values is None:
        return []
    words = [column for column in others if column != values and _is_descriptive(table, column)]
    if key is None:
        key = _evident_key(table, values, words, curve)
    has_codes = any(not is_text(table.cells(column)) for column in words)
    has_codes |= bool(options.value_column)
    if key is None and not (has_codes or _is_ambiguous(table, [values, *words], [])):
        return []
    keys = _completed(table, values, [] if key is None else [key], words)
    return _split(table, values, keys, words) if keys or has_codes else []


def _value_column(
    table: DatedTable, options: TableFile, others: list[int], curve: bool, stacked: bool
) -> int | None:
    """The column of a long table's values, among `others`. One known to be `stacked` needs it."""
    if options.value_column:
        return table.stated(options.value_column, "value_column")
    named = table.find(*(_YIELDS if curve else _VALUES))
    if named is not None or not stacked:
        return named
    numeric = [i for i in others if any(map(is_number, table.cells(i)))] or others
    rates = [i for i in numeric if curve and names_yields(table.headings[i])]
    if len(rates or numeric) != 1:
        raise InputError(
            f"{table.name} has no column {'yield' if curve else 'value'!r}, only "
            f"{first_few(table.headings_in_use())}. Name the one to read in `value_column`."
        )
    return (rates or numeric)[0]


def _stated_key(table: DatedTable, options: TableFile, curve: bool) -> int | None:
    if options.series_column:
        return table.stated(options.series_column, "series_column")
    named = (i for i in table.value_columns if curve and names_maturities(table.headings[i]))
    return next(named, None)


def _evident_key(table: DatedTable, values: int, words: list[int], curve: bool) -> int | None:
    for column in words if curve else ():
        texts = set(map(text_of, set(table.cells(column))))
        # M1 or M01 is more likely money, or a month of the year.
        if all(spelled_months(text) and not re.fullmatch(r"M\d+", text) for text in texts):
            return column
    key = table.find(*_NAMES)
    if key is None:
        key = table.find(*_CODES)
        return key if key in words and not is_text(table.cells(key)) else None
    # An `indicator` that takes a new number at each date is a series, and names none.
    names, dates = set(table.cells(key)), set(table.cells(table.date_column))
    measured = (
        len(names) > 1 and len(dates) == len(table.rows) and all(map(is_number, names - {""}))
    )
    return None if measured else key


def _is_descriptive(table: DatedTable, column: int) -> bool:
    cells = {cell for cell in set(table.cells(column)) if text_of(cell).casefold() not in MISSING}
    return bool(cells) and not any(map(is_number, cells)) and not are_dates(cells)


def _is_ambiguous(table: DatedTable, content: list[int], keys: list[int]) -> bool:
    """Whether a date and these `keys` leave rows that differ in `content`, led by the values."""
    seen: dict[object, object] = {}
    place, held = itemgetter(table.date_column, *keys), itemgetter(*content)
    rows = (row for row in table.rows if row[content[0]] != "")
    return any(seen.setdefault(place(row), held(row)) != held(row) for row in rows)


def _completed(table: DatedTable, values: int, keys: list[int], words: list[int]) -> list[int]:
    """`keys`, and as few further columns as it takes to tell the series apart."""
    spare = [i for i in words if not _ABOUT_A_VALUE.search(key_of(table.headings[i]))]
    spare = [i for i in spare if i not in keys and len(set(table.cells(i))) > 1]
    content = [values] if keys else [values, *spare]  # two countries may have the same values
    if not _is_ambiguous(table, content, keys) or _is_ambiguous(table, content, keys + spare):
        return keys
    for column in sorted(spare, key=lambda i: (i == table.find(*_CODES), -i)):
        rest = [other for other in spare if other != column]
        spare = spare if _is_ambiguous(table, content, keys + rest) else rest
    return keys + spare


def _split(table: DatedTable, values: int, keys: list[int], words: list[int]) -> list[Series]:
    rows_of: dict[tuple[str, ...], list[int]] = {}
    for number, row in enumerate(table.rows):
        rows_of.setdefault(tuple(text_of(row[key]).casefold() for key in keys), []).append(number)
    unread = [
        table.headings[column]
        for column in table.value_columns
        if column not in (values, *keys, *words)
        and not _ABOUT_A_VALUE.search(key_of(table.headings[column]))
        and any(len({table.rows[i][column] for i in rows}) > 1 for rows in rows_of.values())
    ]
    if unread:
        heading = table.headings[values]
        table = table.noting(
            f"Of {table.name}, {heading} is read and {first_few(unread)} left out."
        )
    series = []
    for key, rows in rows_of.items():
        if key[:1] == ("",):
            raise InputError(f"{table.where(rows[0], keys[0])}: the name is missing. Add it.")
        fixed = [i for i in words if len({table.rows[row][i] for row in rows}) == 1]
        labels = [
            Label(table.headings[column], text_of(table.rows[rows[0]][column]))
            for column in dict.fromkeys(keys + fixed)
        ]
        name = ".".join(label.text for label in labels[: len(keys)]) or table.headings[values]
        labels.append(Label("", table.headings[values]))
        series.append(Series(table, name, tuple(labels), values, rows))
    return series
