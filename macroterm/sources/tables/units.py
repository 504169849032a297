"""Yields in percent, or a refusal: a curve that is off by a factor of 100 still fits a model."""

from functools import reduce

import numpy as np
import pandas as pd

from macroterm.errors import InputError
from macroterm.settings.tables import Units
from macroterm.sources.tables.monthly import Dated

LARGEST_DECIMAL = 1.0  # a curve that never reaches this is taken for decimals
LARGEST_PERCENT = 40.0  # and a yield beyond this for basis points
FAR_FROM_ZERO = 1.0  # percent; a true zero has a neighbour, by date or maturity, below this
JUMP = 30.0  # ratio between neighbours that points to a change of units


def in_percent(dated: Dated, units: Units | None) -> pd.DataFrame:
    if dated.percent and units not in (None, "percent"):
        raise InputError(f"{dated.name} has percent signs, and `units` says {units}. Remove that.")
    if units is None:
        _refuse_other_units(dated)
    frame = dated.frame
    if units in ("decimal", "basis_points"):
        frame = frame * 100 if units == "decimal" else frame / 100
    _refuse_stand_ins(dated, frame.sort_index(axis=1))
    return frame


def _refuse_stand_ins(dated: Dated, percent: pd.DataFrame) -> None:
    """-99, or a 0 among yields that are far from it, stands for a missing value in any units."""
    suspect = percent < -LARGEST_PERCENT
    if (zero := percent == 0).any(axis=None):
        others = percent.mask(zero)
        around = (fill(axis=axis) for fill in (others.ffill, others.bfill) for axis in (0, 1))
        suspect |= zero & (reduce(np.fmin, around) > FAR_FROM_ZERO)
    if suspect.any(axis=None):
        date = suspect.any(axis=1).idxmax()
        maturity = suspect.loc[date].idxmax()
        raise InputError(
            f"{dated.where(date, maturity)}: {dated.frame.at[date, maturity]:g} looks like a mark "
            "for a missing yield. Empty the cell, or list the mark in `missing`."
        )


def _refuse_other_units(dated: Dated) -> None:
    size = dated.frame.abs().sort_index(axis=1)
    by_date, by_maturity = size.max(axis=1), size.max()

    def refusal(date: pd.Timestamp, maturity: int, problem: str) -> InputError:
        return InputError(
            f"{dated.where(date, maturity)}: {dated.frame.at[date, maturity]:g} {problem}. Set "
            "`units` to percent, decimal or basis_points, or correct the table."
        )

    date, maturity = by_date.idxmax(), by_maturity.idxmax()
    if by_date.max() > LARGEST_PERCENT:
        date = (by_date > LARGEST_PERCENT).idxmax()
        problem = "looks like basis points, or like a mark to list in `missing`"
        raise refusal(date, size.loc[date].idxmax(), problem)
    if dated.percent:
        return
    if by_date.max() < LARGEST_DECIMAL:
        problem = "is the largest yield, so the table looks like decimals"
        raise refusal(date, size.loc[date].idxmax(), problem)
    for maturity in _dwarfed(by_maturity)[:1]:
        problem = "is this maturity's largest yield, and looks like a decimal among percentages"
        raise refusal(size[maturity].idxmax(), maturity, problem)
    # Only whole rows count: a lone short rate can be tiny beside the long ones.
    for date in _dwarfed(by_date[size[by_maturity.index[-1]].notna()])[:1]:
        problem = "is this date's largest yield, and looks like a decimal among percentages"
        raise refusal(date, size.loc[date].idxmax(), problem)


def _dwarfed(largest: pd.Series) -> pd.Index:
    neighbour = np.fmax(largest.shift(1), largest.shift(-1))
    return largest.index[(neighbour > LARGEST_DECIMAL) & (JUMP * largest < neighbour)]
