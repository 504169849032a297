"""The parts that the series of a user's macro table play."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.models.favar.states import LEAST_MONTHS
from macroterm.models.trend_cycle.settings import TrendCycleModel
from macroterm.panels.macro import MacroPanel
from macroterm.planning.sample import RaceSample
from macroterm.settings.base import AS_IS, Transform

USUAL_PRICES = (TrendCycleModel().prices, "CPIAUCSL")
LARGEST_RATE = 25  # a positive series above this is an index or an amount, and not a percentage
LARGEST_FALL = 0.3  # of a price index in a year; an inflation rate often falls by more
TREND = 0.9  # correlation with time
LEAST_VALUES = LEAST_MONTHS + 12  # a growth rate costs the first twelve
CURRENT = 3  # a series that ends within so many months of the curve is merely not yet published


@dataclass(frozen=True)
class MacroParts:
    """What a macro table has to offer within the curve's months.

    guessed: transformations, which join the panel's own.
    usable: the transformations of the series that some origin can use, the current ones first.
    unusable: why each of the others is not.
    late: the first month of each usable series that is too short at the first origin.
    stopped: the last month of each usable series that ends before the curve does.
    """

    panel: MacroPanel
    prices: str
    guessed: dict[str, Transform]
    usable: dict[str, Transform]
    unusable: dict[str, str]
    late: dict[str, pd.Period]
    stopped: dict[str, pd.Period]

    def has(self, names: Iterable[str]) -> bool:
        return all(self.panel.column(name) in self.usable for name in names)

    def has_early(self, names: Iterable[str]) -> bool:
        """Whether these series are usable from the first origin on."""
        return all(self.has([name]) and self.panel.column(name) not in self.late for name in names)


def evident_prices(panel: MacroPanel) -> str | None:
    """The price index, if the table has only one series or goes by FRED-MD's names."""
    if panel.levels.shape[1] == 1:
        return str(panel.levels.columns[0])
    return next(filter(None, map(panel.column, USUAL_PRICES)), None)


def price_index(panel: MacroPanel, name: str) -> str:
    """The panel's heading for the series that the user names."""
    heading = panel.column(name)
    if heading is None:
        raise InputError(
            f"The macro table has no {name!r}, only {first_few(list(panel.levels), 20)}. Correct "
            "--price-index."
        )
    prices = panel.levels[heading]
    falls = (prices <= 0) | (prices < (1 - LARGEST_FALL) * prices.shift(12))
    if panel.codes.get(heading) != AS_IS and falls.any():
        raise InputError(
            f"{heading} falls to {prices[falls].iloc[0]:g} in {falls.idxmax()}, as no price index "
            "does. If the table holds inflation and other rates of change, add --transformed."
        )
    return heading


def macro_parts(panel: MacroPanel, prices: str, sample: RaceSample) -> MacroParts:
    """Each transformation is judged on the months known when a model first uses the series.

    Two things are judged on all months: whether a logarithm exists, and which series are usable.
    """
    guessed: dict[str, Transform] = {}
    unusable, late, stopped = {}, {}, {}
    names = list(dict.fromkeys([prices, *panel.levels]))
    for name in names:
        whole = panel.levels[name].dropna()
        series = whole.loc[sample.start - 12 : sample.end]
        by_first_origin = len(series.loc[: sample.first_origin])
        if name not in panel.codes:
            early, positive = series[: max(by_first_origin, LEAST_MONTHS)], bool((whole > 0).all())
            guessed[name] = 6 if name == prices else _transformation(early, positive)
        if flaw := _flaw(series):
            unusable[name] = flaw
            continue
        if by_first_origin < LEAST_VALUES:
            late[name] = series.index[0]
        if series.index[-1] < sample.end - CURRENT:
            stopped[name] = series.index[-1]
    codes = panel.codes | guessed
    names.sort(key=lambda name: name in stopped)
    usable = {name: codes[name] for name in names if name not in unusable}
    return MacroParts(panel, prices, guessed, usable, unusable, late, stopped)


def _flaw(series: pd.Series) -> str:
    """Why no origin can use a series with these values in the curve's months; empty if one can."""
    if len(series) > 1 and np.median(np.diff(series.index.asi8)) > 1:
        return "not monthly"
    if len(series) < LEAST_VALUES:
        return f"under {LEAST_VALUES} values in the curve's months"
    return "constant" if series.nunique() < 2 else ""


def _transformation(early: pd.Series, positive: bool) -> Transform:
    """FRED-MD's code for growth rates (5), changes (2) or levels (1)."""
    if early.nunique() < 2:
        return 1
    if positive and early.median() > LARGEST_RATE:
        return 5
    return 2 if abs(np.corrcoef(early.index.asi8, early)[0, 1]) > TREND else 1
