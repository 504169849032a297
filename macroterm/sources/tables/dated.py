"""A header and the dated rows under it, with each cell's place at hand for messages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.settings.tables import TableFile
from macroterm.sources.cells.dates import read_dates
from macroterm.sources.cells.numbers import Numbers, read_numbers
from macroterm.sources.cells.sheet import Cell, Row, code_of, key_of
from macroterm.sources.publishers.conventions import Rate
from macroterm.sources.tables.rates import rate_in, says_real


@dataclass(frozen=True)
class DatedTable:
    """A table of dated rows, each as wide as `headings`, that stood at `lines` in its sheet.

    `heading_rows` are the other rows that describe each column, and `titles` the texts above them.
    `transforms` is FRED-MD's row of codes under the header.
    """

    name: str
    file: str
    sheet: str
    titles: list[str]
    heading_rows: list[list[str]]
    headings: list[str]
    date_column: int
    rows: list[Row]
    lines: list[int]
    transforms: Row | None
    delimiter: str | None
    notes: tuple[str, ...]
    across: bool

    @cached_property
    def rate(self) -> Rate | None:
        """The kind of rate that its titles, or else its sheet's name, say that it holds."""
        titled, named = (rate_in(texts, of_column=False) for texts in (self.titles, [self.sheet]))
        # One title about zero-coupon rates may head their forward rates' sheet too.
        return named if titled == "spot" and named in ("forward", "discount") else titled or named

    @cached_property
    def is_real(self) -> bool:
        return says_real([*self.titles, self.sheet])

    @cached_property
    def shared_labels(self) -> set[str]:
        """The texts of heading rows that say the same of every column."""
        rows = ({row[column] for column in self.value_columns} for row in self.heading_rows)
        return {texts.pop() for texts in rows if len(texts) == 1}

    @property
    def value_columns(self) -> list[int]:
        return [i for i, heading in enumerate(self.headings) if heading and i != self.date_column]

    def find(self, *names: str) -> int | None:
        """The position of the first of these headings that the table has, or None."""
        columns = {key_of(code_of(self.headings[i])): i for i in self.value_columns}
        columns |= {key_of(self.headings[i]): i for i in self.value_columns}
        return next((columns[key] for key in map(key_of, names) if key in columns), None)

    def require(self, name: str, expected: str) -> int:
        """The position of the heading `name`. A refusal says that the file should be `expected`."""
        column = self.find(name)
        if column is None:
            raise self.lacks(name, expected)
        return column

    def stated(self, heading: str, setting: str) -> int:
        """The position of `heading`. A refusal blames `setting`, which named it."""
        exact = (column for column in self.value_columns if self.headings[column] == heading)
        column = next(exact, self.find(heading))  # MEASURE may stand beside Measure
        if column is None:
            raise InputError(
                f"{self.name} has no column {heading!r}, only {first_few(self.headings_in_use())}. "
                f"Correct `{setting}`."
            )
        return column

    def lacks(self, name: str, expected: str) -> InputError:
        return InputError(
            f"{self.name} has no column {name}, only {first_few(self.headings_in_use())}. "
            f"It should be {expected}."
        )

    def headings_in_use(self) -> list[str]:
        return [self.headings[column] for column in self.value_columns]

    def cells(self, column: int) -> list[Cell]:
        return [row[column] for row in self.rows]

    def where(self, row: int, column: int) -> str:
        """A cell's place for a message, such as "a.csv, row 7, column '10y'"."""
        heading = repr(self.headings[column]) if self.headings[column] else column + 1
        return f"{self.name}, {self.line(row)}, {'row' if self.across else 'column'} {heading}"

    def line(self, row: int) -> str:
        return f"{'column' if self.across else 'row'} {self.lines[row]}"

    def noting(self, note: str) -> "DatedTable":
        return replace(self, notes=(*self.notes, note))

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
