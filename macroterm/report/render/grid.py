"""A `Table` as rows of text for the page and LaTeX, and a table or chart as a frame for CSV."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from numbers import Integral, Real
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from macroterm import storage
from macroterm.exhibits import Chart, Panel, Table
from macroterm.report.names import label, listed

LONGEST_PRINTED = 200  # rows; a longer table is data, and goes to CSV only


@dataclass(frozen=True)
class Cell:
    """A cell's text, with any `mark` behind it. A heading may `span` several columns."""

    text: str
    is_number: bool = False
    mark: str = ""
    span: int = 1


@dataclass(frozen=True)
class Row:
    """`stubs` are the row's labels. `opens_group` says that the outermost label changes here."""

    stubs: list[str]
    cells: list[Cell]
    opens_group: bool = False


@dataclass(frozen=True)
class Grid:
    """A table's headings and rows as text. `numeric` says which columns hold numbers."""

    head: list[Row]
    body: list[Row]
    numeric: list[bool]

    def width(self, wrapped_headings: bool = False) -> int:
        """The table's rough width in characters, with two between columns."""
        rows = [self.head[-1], *self.body]
        texts = [[*row.stubs, *(cell.text + cell.mark for cell in row.cells)] for row in rows]
        if wrapped_headings:
            texts[0] = [max(heading.split(" "), key=len) for heading in texts[0]]
        return sum(max(map(len, column)) + 2 for column in zip(*texts, strict=True))


def grid_of(table: Table) -> Grid:
    """The table as text: numbers rounded, counts without decimals, and models by their labels."""
    frame, marks = table.frame, _marks(table)
    values = frame.astype(object).to_numpy()
    count_rows = [_are_counts(row) and len(row) > 1 for row in values]
    count_columns = [_are_counts(column) and len(column) > 1 for column in values.T]
    body, previous = [], None
    for row, labels in enumerate(_labels(frame.index) if _has_index(frame) else [()] * len(frame)):
        cells = [
            _cell(value, 0 if count_rows[row] or counts else table.digits, mark)
            for value, counts, mark in zip(values[row], count_columns, marks[row], strict=True)
        ]
        # An outer label is printed where it changes.
        stubs = [
            "" if previous and labels[:depth] == previous[:depth] and depth < len(labels) else text
            for depth, text in enumerate(labels, 1)
        ]
        opens = previous is not None and len(labels) > 1 and labels[0] != previous[0]
        body.append(Row(stubs, cells, opens))
        previous = labels
    numeric = [any(row.cells[j].is_number for row in body) for j in range(frame.shape[1])]
    return Grid(_head(frame, numeric), body, numeric)


def flat_frame(table: Table) -> pd.DataFrame:
    """The table for CSV: one heading a column, the index first, and a column for marks."""
    frame = table.frame
    columns = []
    for level, name in enumerate(frame.index.names if _has_index(frame) else ()):
        columns.append((str(name or "row"), frame.index.get_level_values(level).array))
    for (name, column), marks in zip(frame.items(), _marks(table).T, strict=True):
        heading = " / ".join(filter(None, map(str, name if isinstance(name, tuple) else [name])))
        columns.append((heading, column.array))
        if table.marks is not None and name in table.marks:  # even empty, so columns never vary
            columns.append((f"{heading} mark", marks))
    flat: dict[str, object] = {}
    for heading, values in columns:
        flat[heading if heading not in flat else f"{heading} {len(flat) + 1}"] = values
    return pd.DataFrame(flat)


def panel_series(panel: Panel) -> Iterator[tuple[str, str, pd.Series]]:
    """The name, unit and values of all that a panel draws: series, bands' edges, second axis."""
    unit = panel.x_label if panel.kind == "histogram" else panel.unit
    for name, values in panel.series.items():
        yield " / ".join(map(str, name)) if isinstance(name, tuple) else str(name), unit, values
    for band in panel.bands:
        yield f"{band.label}, lower", unit, band.lower
        yield f"{band.label}, upper", unit, band.upper
    for name, values in () if panel.right is None else panel.right.items():
        yield f"{name}, right axis", panel.right_unit, values


def chart_frame(chart: Chart) -> pd.DataFrame:
    """A row for each point of the chart. `x` is a period's last day, a number or a label."""
    rows = [
        (number, panel.title, name, unit, x, value)
        for number, panel in enumerate(chart.panels, 1)
        for name, unit, values in panel_series(panel)
        for x, value in zip(_positions(values.index), values, strict=True)
        if pd.notna(value)
    ]
    return pd.DataFrame(rows, columns=["panel", "title", "series", "unit", "x", "value"])


def _positions(index: pd.Index) -> list[object]:
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp(how="end")
    if isinstance(index, pd.DatetimeIndex):
        return list(index.date)
    return [label(x) if isinstance(x, tuple) else x for x in index]


def csv_text(frame: pd.DataFrame) -> str:
    """The text of the CSV file that `storage.write_frame` would write."""
    with TemporaryDirectory() as folder:
        storage.write_frame(frame, file := Path(folder, "table.csv"))
        return file.read_text(encoding="utf-8")


def _number(value: float, digits: int) -> str:
    if math.isinf(value) or abs(value) >= 1e7:
        return f"{value:.2e}"
    return f"{value:z.{digits}f}"


def _cell(value: object, digits: int, mark: str) -> Cell:
    if pd.isna(value) is True:
        return Cell("", mark=mark)
    if isinstance(value, bool | np.bool_):
        return Cell("yes" if value else "no", mark=mark)
    if isinstance(value, Real):
        return Cell(_number(float(value), 0 if isinstance(value, Integral) else digits), True, mark)
    return Cell(label(value), mark=mark)


def _are_counts(values: np.ndarray) -> bool:
    """Whether floats are whole numbers. Zeros and ones alone may be p-values, and do not count."""
    numbers = [float(value) for value in values if isinstance(value, float) and value == value]
    return all(map(float.is_integer, numbers)) and any(abs(value) > 1 for value in numbers)


def _marks(table: Table) -> np.ndarray:
    marks, frame = table.marks, table.frame
    if marks is None:
        return np.full(frame.shape, "", dtype=object)
    return marks.reindex_like(frame).astype(object).fillna("").map(str).to_numpy(dtype=object)


def _has_index(frame: pd.DataFrame) -> bool:
    """Whether the index is worth printing, as unnamed row numbers are not."""
    return any(frame.index.names) or list(frame.index) != list(range(len(frame)))


def _labels(axis: pd.Index) -> list[tuple[str, ...]]:
    items = axis if isinstance(axis, pd.MultiIndex) else [(item,) for item in axis]
    return [tuple("" if pd.isna(part) is True else label(part) for part in item) for item in items]


def _head(frame: pd.DataFrame, numeric: list[bool]) -> list[Row]:
    headings, depth = _labels(frame.columns), frame.columns.nlevels
    stubs = [str(name or "") for name in frame.index.names] if _has_index(frame) else []
    rows, blank = [], [""] * len(stubs)
    if names := [str(name) for name in frame.columns.names if name]:
        caption = names[0] if depth == 1 else f"by {listed(names)}"
        rows.append(Row(blank, [Cell(caption, span=len(headings))]))
    for level in range(1, depth):
        groups = groupby(heading[:level] for heading in headings)
        rows.append(Row(blank, [Cell(key[-1], span=len(list(group))) for key, group in groups]))
    cells = [Cell(heading[-1], right) for heading, right in zip(headings, numeric, strict=True)]
    return [*rows, Row(stubs, cells)]
