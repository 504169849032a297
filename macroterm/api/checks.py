"""Checks of the API's arguments. Each returns its argument in the form that the core takes."""

import warnings
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any, get_args

import numpy as np
import pandas as pd
from pydantic import TypeAdapter, ValidationError

from macroterm.errors import InputError
from macroterm.panels.calendar import on_full_calendar
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.panels.vintages import Vintages
from macroterm.settings.base import Transform
from macroterm.settings.tables import Units
from macroterm.sources.fetching.locate import release_of
from macroterm.sources.tables.monthly import DatedNumbers
from macroterm.sources.tables.units import (
    LARGEST_DECIMAL,
    LARGEST_PERCENT,
    in_percent,
    scaled_to_percent,
)


def numbers(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """The frame as floats, with a row for every month. `name` is the argument's."""
    if frame.columns.has_duplicates:
        raise InputError(f"`{name}` has {frame.columns[frame.columns.duplicated()][0]} twice.")
    try:
        values = frame.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must hold numbers only: {error}.") from None
    if np.isinf(values.to_numpy()).any():
        raise InputError(f"`{name}` has an infinite value. Correct it, or make it NaN.")
    return on_full_calendar(values)


def sample(data: object) -> Known:
    """`data` itself, if it came from `api.known`."""
    if not isinstance(data, Known):
        raise InputError(f"`data` is a {type(data).__name__}. Make it with `api.known(yields)`.")
    return data


def monthly_curve(frame: pd.DataFrame, name: str, units: Units | None) -> pd.DataFrame:
    """Yields in percent, for every month and by increasing maturity. `name` is the argument's."""
    curve = numbers(frame, name)
    try:
        curve.columns = pd.Index([int(str(heading)) for heading in curve.columns])
    except ValueError:
        raise InputError(f"Head the columns of `{name}` with maturities in whole months.") from None
    return _in_percent(curve.sort_index(axis=1), name, units)


def macro_data(
    macro: pd.DataFrame | Vintages | Mapping[Any, pd.DataFrame], codes: dict[str, Transform]
) -> MacroPanel | Vintages:
    """One frame as a panel with the transformations `codes`, and several as its vintages."""
    if isinstance(macro, Vintages):
        if codes:
            raise InputError("Vintages bring their own `transforms`: give them to `read_vintages`.")
        return macro
    if not isinstance(macro, Mapping):
        return MacroPanel(numbers(macro, "macro").rename(columns=str), codes)
    panels = []
    for key, frame in macro.items():
        if not (isinstance(frame, pd.DataFrame) and (release := release_of(str(key)))):
            raise InputError(
                f"`macro` has a {type(frame).__name__} under {key!r}. Give one frame, or map each "
                "vintage's month, such as '2020-03', to its frame."
            )
        levels = numbers(frame, f"macro[{key!r}]").rename(columns=str)
        panels.append((release[0], MacroPanel(levels, codes)))
    return Vintages.of(sorted(panels, key=lambda pair: pair[0]))


def months(kind: Any, values: Sequence[int]) -> tuple[int, ...]:
    """A list of months as a tuple that is valid for `kind`, `Horizons` or `Maturities`."""
    if not np.iterable(values):
        raise InputError(f"Give the months as a list, such as [{values}].")
    try:
        return tuple(TypeAdapter(kind).validate_python(tuple(values)))
    except ValidationError as error:
        raise InputError(f"{list(values)} months: {error.errors()[0]['msg']}.") from None


def count(name: str, value: int, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= value <= most:
        raise InputError(f"`{name}` is {value!r}: give a whole number from {least} to {most:,}.")
    return int(value)


def floor(value: float | None) -> float | None:
    if value is not None and not (isinstance(value, Real) and float(value) < np.inf):
        raise InputError(f"`floor` is {value!r}: give a yield in percent, such as 0.")
    return value


def daily_curve(frame: pd.DataFrame, units: Units | None) -> pd.DataFrame:
    """Yields in percent with any index, by maturities in whole months in increasing order."""
    try:
        curve = frame.astype(float).rename(columns=lambda heading: int(str(heading)))
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            "`daily` must be a frame of numbers, headed with maturities in whole months."
        ) from None
    if curve.columns.has_duplicates or curve.index.has_duplicates:
        raise InputError("`daily` has a date or a maturity twice.")
    if np.isinf(curve.to_numpy()).any():
        raise InputError("`daily` has an infinite value. Correct it, or make it NaN.")
    return _in_percent(curve.sort_index(axis=1), "daily", units)


def _in_percent(curve: pd.DataFrame, name: str, units: Units | None) -> pd.DataFrame:
    """Apply the file readers' rule for a table whose headings say percent.

    A curve that is out of scale as a whole is refused. Doubt about a part is only a warning,
    since a true curve can have a bill near zero, or a few months above 40%.
    """
    if units is not None and units not in get_args(Units):
        raise InputError(f"`units` is {units!r}: give percent, decimal or basis_points.")
    sizes = np.abs(curve.to_numpy()[curve.notna().to_numpy()])
    if not sizes.size:
        return curve

    def where(date: object, maturity: object) -> str:
        return f"`{name}` has in {date}, at {maturity} months"

    try:
        return in_percent(DatedNumbers(name, curve, where, False, ()), units, said_percent=True)
    except InputError as doubt:
        if units is None and (sizes.max() < LARGEST_DECIMAL or np.median(sizes) > LARGEST_PERCENT):
            raise
        warnings.warn(f"{doubt} The yields are used as they are.", stacklevel=4)
    return scaled_to_percent(curve, units)
