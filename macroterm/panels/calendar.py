"""Monthly indexes. In memory a month is a pandas Period; on disk, its last calendar day."""

from typing import TypeVar

import numpy as np
import pandas as pd

from macroterm.errors import InputError

T = TypeVar("T", pd.DataFrame, pd.Series)

# Made once: parsing "M" anew is most of the cost of an index, and each origin needs several.
_DTYPE = pd.PeriodDtype("M")
MONTHLY = _DTYPE.freq


def months(first: str | pd.Period, last: str | pd.Period) -> pd.PeriodIndex:
    """Every month from `first` to `last`, both included."""
    ordinals = np.arange(pd.Period(first, MONTHLY).ordinal, pd.Period(last, MONTHLY).ordinal + 1)
    return pd.PeriodIndex(pd.arrays.PeriodArray(ordinals, _DTYPE), name="month")


def month_of(ordinal: int) -> pd.Period:
    """The month with this ordinal, which counts from January 1970."""
    return pd.Period(ordinal=ordinal, freq=MONTHLY)


def on_full_calendar(table: T) -> T:
    """`table` in date order with a row for every month, so that a shift by n is a lag of n."""
    if not isinstance(table.index, pd.PeriodIndex | pd.DatetimeIndex) or not len(table):
        raise InputError("A monthly table needs at least one row, and dates or periods as index.")
    index = table.index
    index = index.asfreq("M", "end") if isinstance(index, pd.PeriodIndex) else index.to_period("M")
    if index.hasnans:
        raise InputError("A row of a monthly table has no date. Give it one, or drop it.")
    if index.has_duplicates:
        raise InputError(f"{index[index.duplicated()][0]} has several rows: keep one a month.")
    return table.set_axis(index).reindex(months(index.min(), index.max()))
