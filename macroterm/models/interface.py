"""What the race asks of a forecaster, and what it gets back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import pandas as pd

from macroterm.fitted.premia import TermPremia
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

    def forecast(self, known: Known, request: Request) -> Forecast: ...


@runtime_checkable
class HasTermPremia(Protocol):
    """A forecaster that also splits past yields, from one fit to all that is known."""

    def term_premia(self, known: Known, maturities: Sequence[int]) -> TermPremia: ...
