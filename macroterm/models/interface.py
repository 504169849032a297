"""What the race and the outlook ask of a forecaster, and what they get back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import pandas as pd

from macroterm.fitted.premia import TermPremia, YieldParts
from macroterm.fitted.status import CONVERGED, FitStatus
from macroterm.panels.known import Known

HOLDING = 12  # months over which the race's excess returns run


@dataclass(frozen=True)
class Request:
    """What the race asks a forecaster for.

    Parameters
    ----------
    horizons, maturities : of the yields to forecast, in months.
    return_maturities : of the bonds whose 12-month excess returns are wanted.

    Examples
    --------
    >>> api.Request(horizons=(1, 12), maturities=(24, 120)).return_maturities
    ()
    """

    horizons: tuple[int, ...]
    maturities: tuple[int, ...]
    return_maturities: tuple[int, ...] = ()


@dataclass(frozen=True)
class Forecast:
    """One origin's answer, in percent a year. What a model does not price is absent or NaN.

    Parameters
    ----------
    yields : horizons as rows and maturities as columns, both labelled in months.
    excess_returns : by maturity, for a model that forecasts them directly. Otherwise they follow
        from the 12-month yield forecasts.
    status : a forecast whose fit did not converge is recorded and left out.
    term_premium : by maturity, the origin's own premium, if the model has one.

    Examples
    --------
    >>> flat = api.Forecast(pd.DataFrame(4.0, index=[1, 12], columns=[24, 120]))
    >>> float(flat.yields.loc[12, 120])
    4.0
    """

    yields: pd.DataFrame | None = None
    excess_returns: pd.Series | None = None
    status: FitStatus = CONVERGED
    term_premium: pd.Series | None = None


class Forecaster(Protocol):
    """A model in the race.

    The race makes a new one for each calendar year and gives it that year's origins in order, so
    it may keep a warm start between calls.
    """

    def forecast(self, known: Known, request: Request) -> Forecast:
        """The forecasts from the last month of `known`, which is all that may be used."""


@runtime_checkable
class HasTermPremia(Protocol):
    """A forecaster that also splits past yields, from one fit to all that is known."""

    def term_premia(self, known: Known, maturities: Sequence[int]) -> TermPremia:
        """The split of each month's yields at `maturities`, in percent a year."""


@runtime_checkable
class HasParts(Protocol):
    """A built-in forecaster that also tells expected inflation from expected real rates."""

    def parts(self, known: Known, maturities: Sequence[int]) -> YieldParts:
        """Each month's yields at `maturities` in three parts, the trends, and the rate's path."""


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
    """A model with its estimates held fixed, so that a change of forecast can be traced to data.

    `forecast` gives expected yields, horizons by maturities, from any data. `releases` lists the
    values that the second of two data sets adds to the first.
    """

    forecast: Callable[[Known], pd.DataFrame]
    releases: Callable[[Known, Known], list[Release]] | None = None


@runtime_checkable
class CanHold(Protocol):
    """A forecaster that can apply one origin's estimates to other data."""

    def held(self, known: Known, request: Request) -> Held:
        """The model that `forecast` would estimate on `known`, with its estimates held fixed."""
