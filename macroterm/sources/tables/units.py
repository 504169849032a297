"""Yields in percent, or a refusal: a curve that is off by a factor of 100 still fits a model."""

from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd

from macroterm.errors import InputError
from macroterm.settings.tables import CurveFile, Units
from macroterm.sources.tables.monthly import DatedNumbers

LARGEST_DECIMAL = 1.0  # a curve that never reaches this is taken for decimals
DECIMALS = (-0.05, 0.3)  # the range of yields that are written as decimals
LARGEST_PERCENT = 40.0  # and a yield beyond this for basis points
FAR_FROM_ZERO = 1.0  # percent; a true zero has a neighbour, by date or maturity, below this
SLIP, SLIP_POINTS = 5.0, 1.5  # a yield this many times and points from those around it is suspect
ZIGZAG = 1.0  # points by which a maturity's usual yield lies beyond both of its neighbours'
LARGEST_RISE = 1.4  # of discount factors along a curve, as at yields of -1.1% for 30 years
JUMP = 30.0  # ratio between neighbours that points to a change of units


def in_percent(
    dated: DatedNumbers, units: Units | None, said_percent: bool = False
) -> pd.DataFrame:
    """The yields (dates by maturities) in percent. Values that belie the units are refused.

    Without `units` they must look like percent. `said_percent`: a heading or title says so.
    """
    if dated.percent and units not in (None, "percent"):
        raise InputError(f"{dated.name} has percent signs, and `units` says {units}. Remove that.")
    if units is None:
        _refuse_other_units(dated, said_percent)
    frame = scaled_to_percent(dated.frame, units)
    _refuse_stand_ins(dated, frame.sort_index(axis=1))
    return frame


def scaled_to_percent(frame: pd.DataFrame, units: Units | None) -> pd.DataFrame:
    if units in ("decimal", "basis_points"):
        return frame * 100 if units == "decimal" else frame / 100
    return frame


def from_discount_factors(
    dated: DatedNumbers, said: bool, options: CurveFile
) -> DatedNumbers | None:
    """Continuously compounded yields in percent, if the numbers are prices per 1 or per 100.

    They must be `said` to be by the file, or by `quotes`. If they only look so, they are refused.
    """
    prices = dated.frame / (100 if dated.frame.max(axis=None) > 10 else 1)
    yields = -1200 * np.log(prices.where(prices > 0)) / prices.columns.to_numpy(dtype=float)
    possible = 0.3 < prices.max(axis=None) < 1.5 and yields.count().equals(prices.count())
    stated = options.quotes == "discount_factors"
    if stated and not possible:
        raise InputError(
            f"{dated.name} has numbers that are no discount factors. Correct `quotes`, or list "
            "marks such as 0 in `missing`."
        )
    # Prices fall with maturity unless rates are negative, and low yields mostly rise with it.
    ordered = prices.sort_index(axis=1)
    rise = (ordered.ffill(axis=1).iloc[:, -1] / ordered.bfill(axis=1).iloc[:, 0]).median()
    possible = possible and rise < LARGEST_RISE
    if stated or (said and possible and not options.quotes):
        note = f"{dated.name} is read as discount factors. If it holds yields, set `quotes`."
        return replace(dated, frame=yields, notes=dated.notes if stated else (*dated.notes, note))
    unsure = not options.quotes and options.units in (None, "decimal") and not dated.percent
    plausible = yields.min(axis=None) > -1.5 and yields.max(axis=None) < LARGEST_PERCENT
    if unsure and possible and plausible and (yields.max(axis=1) - yields.min(axis=1)).max() < 8:
        raise InputError(
            f"The numbers of {dated.name} look like discount factors. If they are, set `quotes` to "
            "discount_factors. If they are yields, set `units` to percent or basis_points."
        )
    return None


def shape_notes(percent: DatedNumbers) -> list[str]:
    """A note if a maturity's yields usually lie far above, or far below, both neighbours'."""
    frame = percent.frame.sort_index(axis=1)
    left, right = frame.diff(axis=1).median(), frame.diff(-1, axis=1).median()
    peaks = frame.columns[(left * right > 0) & (np.fmin(left.abs(), right.abs()) > ZIGZAG)]
    return [
        f"{percent.name} is no plausible curve: it zigzags at {maturity} months. If that column "
        "is another rate or maturity, name the right ones in `maturities`."
        for maturity in peaks[:1]
    ]


def slip_notes(percent: DatedNumbers) -> list[str]:
    """A note on the first yield that is far from its neighbours in both time and maturity."""
    frame = percent.frame.sort_index(axis=1)

    def far_from(other: pd.DataFrame) -> pd.DataFrame:
        larger, smaller = np.fmax(frame.abs(), other.abs()), np.fmin(frame.abs(), other.abs())
        return (larger > SLIP * smaller) & ((frame - other).abs() > SLIP_POINTS)

    in_time = far_from(frame.rolling(13, center=True, min_periods=1).median())
    beside = (frame.ffill(axis=1).shift(1, axis=1), frame.bfill(axis=1).shift(-1, axis=1))
    alone = reduce(np.logical_and, (far_from(other) | other.isna() for other in beside))
    whole_row = (in_time | frame.isna()).all(axis=1).to_numpy()[:, None]
    places = np.argwhere(in_time.to_numpy() & (alone.to_numpy() | whole_row))
    return [
        f"{percent.where(frame.index[row], frame.columns[column])}: {frame.iat[row, column]:g}% is "
        "far from the yields around it, as if its decimal mark had slipped. It is read as it is"
        + (f". There are {len(places)} such yields." if len(places) > 1 else ".")
        for row, column in places[:1]
    ]


def _refuse_stand_ins(dated: DatedNumbers, percent: pd.DataFrame) -> None:
    """Refuse -99, or a 0 among yields far from it: in any units it marks a missing value."""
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


def _refuse_other_units(dated: DatedNumbers, said_percent: bool) -> None:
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
    # Headings say percent over decimals too, so they count only if decimals would be absurd.
    absurd = dated.frame.min(axis=None) < DECIMALS[0] or by_date.max() > DECIMALS[1]
    if by_date.max() < LARGEST_DECIMAL and not (said_percent and absurd):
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
    """The labels whose value is under 1/JUMP of a neighbour's that looks like percent."""
    neighbour = np.fmax(largest.shift(1), largest.shift(-1))
    return largest.index[(neighbour > LARGEST_DECIMAL) & (JUMP * largest < neighbour)]
