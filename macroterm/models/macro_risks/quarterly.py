"""The quarterly panel: growth, inflation and their predictors, in decimals a quarter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.errors import InputError
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.settings.studies.macro_risks import MacroRisksModel

QUARTERLY_TO_PERCENT = 400  # from decimals a quarter to percent a year
RATES = ["growth", "inflation"]
HORIZONS = (1, 2, 3)
# The survey's columns. Suffix 3 is the next quarter, except in the anxious index, where 2 is.
SURVEY = {
    **{f"survey_growth_{ahead}": f"drgdp{ahead + 2}" for ahead in HORIZONS},
    **{f"survey_inflation_{ahead}": f"dpgdp{ahead + 2}" for ahead in HORIZONS},
    **{f"anxious_{ahead}": f"RECESS{ahead + 1}" for ahead in HORIZONS},
}


@dataclass(frozen=True)
class QuarterlyPanel:
    """Growth and inflation, and their predictors, by quarter.

    Both frames begin one quarter before the sample, whose first shock needs a forecast. A row of
    `predictors` is known in that quarter and predicts the next, so `growth_1` is the same quarter's
    growth.
    """

    rates: pd.DataFrame
    predictors: pd.DataFrame


def quarter_ends(monthly: pd.DataFrame) -> pd.DataFrame:
    """The rows of each quarter's last month, indexed by quarter."""
    ends = monthly[monthly.index.month % 3 == 0]
    return ends.set_axis(ends.index.asfreq("Q").rename("quarter"))


def quarterly_panel(
    known: Known, settings: MacroRisksModel, skipped: Sequence[str]
) -> QuarterlyPanel:
    """Log growth and inflation, missing in the `skipped` quarters, and any survey forecasts."""
    levels = quarter_ends(known.macro.select([settings.gdp_series, settings.price_series]))
    for name, column in levels.items():
        if column.count() < 2 or (column <= 0).any():
            raise InputError(
                f"{name} must be a positive level in each quarter's last month. Name another "
                "series in `gdp_series` or `price_series`."
            )
    rates = np.log(levels).diff().set_axis(RATES, axis=1)
    last = rates.dropna().index.max()
    rates.loc[rates.index.isin(pd.PeriodIndex(skipped, freq="Q"))] = np.nan

    predictors = {f"{name}_{lag}": rates[name].shift(lag - 1) for name in RATES for lag in HORIZONS}
    surveyed = {name: column for name, column in SURVEY.items() if column in known.macro}
    for name, column in surveyed.items():
        share = quarter_ends(known.macro.select([column]))[column] / 100
        predictors[name] = share if name.startswith("anxious") else np.log1p(share) / 4
    kept = (rates.index >= known.yields.index[0].asfreq("Q") - 1) & (rates.index <= last)
    return QuarterlyPanel(rates[kept], pd.DataFrame(predictors)[kept])


def joined(*panels: MacroPanel) -> MacroPanel:
    """One panel with the series of all. A name that several have comes from the first."""
    levels = pd.concat([panel.levels for panel in panels], axis=1).sort_index()
    return MacroPanel(levels.loc[:, ~levels.columns.duplicated()])
