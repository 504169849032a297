"""Sentences about the months that a panel lacks."""

import numpy as np
import pandas as pd

from macroterm.arrays import BoolArray
from macroterm.errors import first_few

MOST_NOTES, MOST_SPANS = 5, 8


def spans(months: pd.PeriodIndex) -> str:
    """Increasing months as text, with each run of them as 'first to last'."""
    runs = np.split(np.arange(len(months)), np.flatnonzero(np.diff(months.asi8) > 1) + 1)
    ends = [dict.fromkeys(map(str, months[run[[0, -1]]])) for run in runs]
    if len(ends) > MOST_SPANS:
        return f"{len(months)} months between {months[0]} and {months[-1]}"
    return ", ".join(" to ".join(pair) for pair in ends)


def gap_notes(table: pd.DataFrame, curve: bool) -> list[str]:
    """Sentences on a monthly table's empty months, and on holes inside single columns.

    Unless it is a `curve`, a column may be quarterly or yearly, and its other months are no holes.
    """
    observed = table.notna().to_numpy()
    skipped = _holes(observed.any(axis=1), curve)
    columns_by_holes: dict[str, list[object]] = {}
    for name, seen in zip(table.columns, observed.T, strict=True):
        holes = _holes(seen, curve) & ~skipped
        if holes.any():
            columns_by_holes.setdefault(spans(table.index[holes]), []).append(name)
    groups = sorted(columns_by_holes.items(), key=lambda group: -len(group[1]))
    label = "the maturities " if curve else ""
    notes = [f"Missing in {when}: {label}{_named(names)}." for when, names in groups[:MOST_NOTES]]
    if others := [name for _, names in groups[MOST_NOTES:] for name in names]:
        notes.append(f"There are also gaps in {label}{_named(others)}.")
    if skipped.any():
        notes.insert(0, f"No data for {spans(table.index[skipped])}: kept as missing values.")
    return notes


def _named(columns: list[object]) -> str:
    """The first few of the columns, or a range if they are many maturities in a row."""
    in_a_row = isinstance(columns[0], int) and (np.diff(np.array(columns)) == 1).all()
    return f"{columns[0]} to {columns[-1]}" if in_a_row and columns[2:] else first_few(columns)


def _holes(seen: BoolArray, monthly: bool) -> BoolArray:
    """The months (T,) between a column's first and last value in which one is due but absent."""
    positions = np.flatnonzero(seen)
    due = np.zeros(len(seen), dtype=bool)
    if len(positions) > 1:
        common = np.gcd.reduce(np.diff(positions))
        step = next(step for step in (12, 3, 1) if common % step == 0)
        due[positions[0] : positions[-1] : 1 if monthly else step] = True
    return due & ~seen
