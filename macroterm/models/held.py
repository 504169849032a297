"""A model with its estimates held fixed, so that a change of forecast can be traced to its data."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import pandas as pd

from macroterm.models.interface import Request
from macroterm.panels.known import Known


@dataclass(frozen=True)
class Release:
    """A newly published `value` of a series, and the one that was `expected`, both in `unit`.

    `effect` is what the surprise did to the forecasts, horizons by maturities.
    """

    series: str | int
    month: pd.Period
    value: float
    expected: float
    unit: str
    effect: pd.DataFrame


@dataclass(frozen=True)
class Held:
    """`forecast` gives yields from any data. `releases` lists the news from some data to later."""

    forecast: Callable[[Known], pd.DataFrame]
    releases: Callable[[Known, Known], list[Release]] | None = None


@runtime_checkable
class CanHold(Protocol):
    def held(self, known: Known, request: Request) -> Held:
        """Estimate as `forecast` would, and keep those estimates."""
