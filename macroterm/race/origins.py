"""The origins, which are the months from which forecasts are made, and how they form blocks."""

from collections.abc import Iterable
from itertools import groupby

import pandas as pd

from macroterm.errors import InputError, ShortSample
from macroterm.panels.calendar import months
from macroterm.panels.known import Known


def origins_of_batch(
    known: Known, first: str, batch: int = 0, batches: int = 1, last: str | None = None
) -> list[pd.Period]:
    """The months from `first` to `last`, or to the sample's end, that belong to one batch.

    Whole calendar years are dealt out in turn, so that the batches cost alike.
    """
    if not known.yields.index[0] < pd.Period(first, "M") <= known.origin:
        raise ShortSample(
            f"`first_origin` is {first}, and the sample runs from {known.yields.index[0]} to "
            f"{known.origin}. Choose a month inside it that leaves enough data to fit on."
        )
    if known.vintages:
        earliest = known.vintages.months[0] + known.sample.vintage_delay
        if pd.Period(first, "M") < earliest:
            raise InputError(
                f"`first_origin` is {first}, and the first vintage is there from {earliest}. "
                f"Earlier forecasts would not be in real time: set it to {earliest} or later."
            )
    final = min(known.origin, pd.Period(last or known.origin, "M"))
    return [origin for origin in months(first, final) if origin.year % batches == batch]


def warm_up_origins(known: Known, first: pd.Period, count: int) -> list[pd.Period]:
    """Up to `count` months before `first`, whose forecast errors only start the bands."""
    return list(months(max(first - count, known.yields.index[0] + 1), first - 1))


def by_year(origins: Iterable[pd.Period]) -> list[list[pd.Period]]:
    """The origins of each block, which is a calendar year.

    Each block gets a new forecaster, so a warm start never crosses into another year, and the
    division of years among jobs changes no number.
    """
    return [list(year) for _, year in groupby(origins, key=lambda origin: origin.year)]
