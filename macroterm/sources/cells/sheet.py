"""Rows of cells: what every file format is reduced to before anything is interpreted."""

import re
from dataclasses import dataclass
from datetime import date

Cell = str | float | date  # an empty cell is ""
Row = list[Cell]
SEARCHED_COLUMNS = 60  # for dates; statistical offices put some thirty columns of labels first


class Percent(float):
    """A spreadsheet's number that shows with a percent sign, as it shows: 5.25, not 0.0525."""


@dataclass(frozen=True)
class Sheet:
    """The rows that are not blank, with their `lines` in the file.

    Only text has a `delimiter`, and only a workbook's sheet a `title`. In a sheet that was turned
    because its dates run `across`, the lines are the file's columns.
    """

    name: str
    rows: list[Row]
    lines: list[int]
    delimiter: str | None = None
    notes: tuple[str, ...] = ()
    title: str = ""
    hidden: bool = False
    counts_from_1904: bool = False
    across: bool = False


def text_of(cell: Cell) -> str:
    """A cell as text, with single spaces, and numbers to 15 digits."""
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())


def quoted(cell: Cell, most: int = 40) -> str:
    """A cell in quotation marks for a message, cut to `most` characters."""
    text = text_of(cell)
    return repr(text if len(text) <= most else f"{text[:most]}...")


def key_of(cell: Cell) -> str:
    """A heading without letter case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", text_of(cell).casefold())


def code_of(cell: Cell) -> str:
    """The code in a text such as "REF_AREA:Reference area", as SDMX has them; else all of it."""
    return re.sub(r"^([A-Z0-9_]+):\D.*", r"\1", text_of(cell))


def width_of(row: Row) -> int:
    """The number of cells up to the last that is filled."""
    width = len(row)
    while width and row[width - 1] == "":
        width -= 1
    return width
