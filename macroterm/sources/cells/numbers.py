"""Numbers as people write them. The decimal mark is settled for a table as a whole."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.settings.tables import TableFile
from macroterm.sources.cells.sheet import Cell, Percent, quoted

MISSING = frozenset(
    {"", ".", "..", "...", "\u2026", ":", "-", "--"}
    | {"na", "n/a", "n.a.", "n.a", "nan", "nd", "null", "none", "<na>", "\\n"}
    | {"#n/a", "#n/a n/a", "#na", "#nv"}
)
_PLAIN_COLUMN = re.compile(r"[0-9.eE+NA-]*")
_VOTING_CELLS = 50_000
_SIGNS = str.maketrans("\u2212\u2013\u2014\u00a0\u202f\u2009\u2019", "---   '")
_SIGNS |= {ord(sign) + 0xFEE0: ord(sign) for sign in "0123456789.,-%"}  # East Asian full width
_MARKS = {"point": ".", "comma": ","}
_OTHER = {".": ",", ",": "."}


def _pattern(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{_OTHER[mark]} ']\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[+-]?\d+)?")


_NUMBER = {mark: _pattern(mark) for mark in _OTHER}


@dataclass(frozen=True)
class Numbers:
    """`values` is rows by columns. `percent` says that some cells carried a percent sign."""

    values: Array
    percent: bool


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return any(_value(cell, mark) is not None for mark in _NUMBER)
    return isinstance(cell, float)


def read_numbers(
    columns: Sequence[Sequence[Cell]],
    options: TableFile,
    where: Callable[[int, int], str],
    semicolons: bool = False,
    small: bool = False,
) -> Numbers:
    """Columns of cells as numbers. `where(row, column)` names a place in a message.

    `small` numbers, such as yields, never reach a thousand, which settles what 1,234 means.
    """

    def place(cell: Cell) -> str:
        column = next(index for index, cells in enumerate(columns) if cell in cells)
        return f"{where(columns[column].index(cell), column)}: {quoted(cell)}"

    texts = ["".join([cell for cell in cells if isinstance(cell, str)]) for cells in columns]
    mark = _MARKS[options.decimal or "point"]
    unsure = not options.decimal and (semicolons or any("," in text for text in texts))
    if unsure:
        mark = _decimal_mark(columns, semicolons, small, place)
    missing = MISSING | {text.casefold() for text in options.missing}
    stand_ins = np.array([_value(text, ".") for text in options.missing], dtype=float)
    values = np.empty((len(columns[0]), len(columns)), order="F")
    for cells, text, column in zip(columns, texts, values.T, strict=True):
        plain = _plain(cells) if mark == "." and _PLAIN_COLUMN.fullmatch(text) else None
        column[:] = _any_spelling(cells, mark, missing, place) if plain is None else plain
        column[np.isin(column, stand_ins)] = np.nan
        if unsure and _OTHER[mark] in text:
            _refuse_stray_mark(cells, np.abs(column), mark, small, place)
    signs = any("%" in text for text in texts) or any(Percent in map(type, c) for c in columns)
    return Numbers(values, signs)


def _plain(cells: Sequence[Cell]) -> Array | None:
    """A column as programs write it, converted at once; None if it needs `_any_spelling`."""
    try:
        values = np.array(["nan" if cell in ("", "NA") else cell for cell in cells], dtype=float)
    except (ValueError, TypeError):
        return None
    return None if np.isinf(values).any() else values


def _any_spelling(
    cells: Sequence[Cell], mark: str, missing: frozenset[str], place: Callable[[Cell], str]
) -> list[float]:
    numbers: dict[Cell, float] = {}
    for cell in dict.fromkeys(cells):
        value = _value(cell, mark) if isinstance(cell, str) else cell
        if value is None and str(cell).translate(_SIGNS).casefold() in missing:
            numbers[cell] = math.nan
        elif isinstance(value, float) and math.isfinite(value):
            numbers[cell] = value
        elif value is None and is_number(cell):
            raise InputError(
                f"{place(cell)} does not have the table's decimal mark, {mark!r}. Correct the "
                "cell, or set `decimal`."
            )
        else:
            raise InputError(
                f"{place(cell)} is not a number. Correct or empty it, or list it in `missing`."
            )
    return [numbers[cell] for cell in cells]


def _value(text: str, mark: str) -> float | None:
    text = text.translate(_SIGNS).lower().strip("=\"' ")
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    text = text.removesuffix("%").strip()
    if not _NUMBER[mark].fullmatch(text):
        return None
    return float(re.sub(f"[{_OTHER[mark]} ']", "", text).replace(mark, "."))


def _decimal_mark(
    columns: Sequence[Sequence[Cell]], semicolons: bool, small: bool, place: Callable[[Cell], str]
) -> str:
    """The mark that most cells need. A cell such as 1,234 reads with either."""
    marked = (c for c in chain(*columns) if isinstance(c, str) and ("," in c or "." in c))
    votes, unclear = {".": 0, ",": 0}, []
    for text in islice(marked, _VOTING_CELLS):
        readings = {mark: value for mark in votes if (value := _value(text, mark)) is not None}
        if len(readings) == 1:
            votes[next(iter(readings))] += 1
        elif readings and readings["."] != readings[","]:
            unclear.append(text)
            if small:
                votes["," if "," in text else "."] += 1
    if any(votes.values()) or not unclear:
        return max(votes, key=votes.__getitem__)
    if semicolons and all("," in text for text in unclear):
        return ","
    raise InputError(
        f"{place(unclear[0])} can have a decimal mark or a thousands separator, and no other cell "
        "tells which. Set `decimal` to point or comma."
    )


def _refuse_stray_mark(
    cells: Sequence[Cell], sizes: Array, mark: str, small: bool, place: Callable[[Cell], str]
) -> None:
    """Refuse a lone 1,234 among numbers near 1.2: it is a typing slip, and not a thousand."""
    grouped = [isinstance(c, str) and _OTHER[mark] in c and mark not in c for c in cells]
    present = ~np.isnan(sizes)
    marked = np.array(grouped) & present
    others = sizes[present & ~marked]
    if marked.any() and (small or 0 < 100 * others.max(initial=0) < sizes[marked].min()):
        raise InputError(
            f"{place(cells[int(marked.argmax())])} has another decimal mark than the cells "
            "around it. Correct the cell, or set `decimal` if the mark groups thousands."
        )
