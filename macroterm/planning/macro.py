"""The parts that the series of a user's macro table play."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.models.trend_cycle.settings import TrendCycleModel
from macroterm.panels.macro import MacroPanel
from macroterm.planning.sample import LEAST_FIT, RaceSample
from macroterm.settings.base import AS_IS, Transform

USUAL_PRICES = (TrendCycleModel().prices, "CPIAUCSL")
LARGEST_RATE = 25  # a positive series above this is an index or an amount, and not a percentage
LARGEST_FALL = 0.3  # of a price index in a year; an inflation rate often falls by more
TREND = 0.9  # correlation with time


@dataclass(frozen=True)
class MacroParts:
    """`guessed` transformations join the panel's own. `usable` series are long and current."""

    panel: MacroPanel
    prices: str
    guessed: dict[str, Transform]
    usable: dict[str, Transform]

    def has(self, names: Iterable[str]) -> bool:
        return all(self.panel.column(name) in self.usable for name in names)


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


def first_inflation(panel: MacroPanel, prices: str) -> pd.Period:
    first = panel.levels[prices].dropna().index[0]
    return first if panel.codes.get(prices) == AS_IS else first + 12


def macro_parts(panel: MacroPanel, prices: str, sample: RaceSample) -> MacroParts:
    """Transformations are judged on the months up to the first origin."""
    guessed: dict[str, Transform] = {}
    usable: dict[str, Transform] = {}
    for name in dict.fromkeys([prices, *panel.levels]):
        series = panel.levels[name].dropna()
        early = series.loc[sample.start - 12 : sample.first_origin]
        if name not in panel.codes:
            positive = bool((series > 0).all())
            guessed[name] = 6 if name == prices else _transformation(early, positive)
        current = series.index[-1] >= panel.levels.index[-1] - 12
        if current and len(early) >= LEAST_FIT and early.nunique() > 1:
            usable[name] = (panel.codes | guessed)[name]
    return MacroParts(panel, prices, guessed, usable)


def _transformation(early: pd.Series, positive: bool) -> Transform:
    """FRED-MD's code for growth rates (5), changes (2) or levels (1)."""
    if early.nunique() < 2:
        return 1
    if positive and early.median() > LARGEST_RATE:
        return 5
    return 2 if abs(np.corrcoef(early.index.asi8, early)[0, 1]) > TREND else 1
