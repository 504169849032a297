"""What the race produced, and the horizon and maturities that the pages lead with."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from macroterm.exhibits import Findings, Reading
from macroterm.outlook.uncertainty import Uncertainty
from macroterm.report.names import in_order, short_term
from macroterm.settings.evaluation import EvaluationSettings, nearest
from macroterm.settings.market import Market
from macroterm.settings.race import PoolRecipe


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """The race's forecasts, their fits and bands, and its curve (months by maturities).

    `left_out` says why a model or another part of the run is missing. `macro_until` is the last
    month of the macro data that the last forecast saw. `restarts` counts the origins at which the
    rule of `race/hindsight.py` restarted a member of the pool.
    """

    forecasts: pd.DataFrame
    fits: pd.DataFrame
    yields: pd.DataFrame
    uncertainty: Uncertainty
    recipe: PoolRecipe
    settings: EvaluationSettings
    market: Market
    left_out: Mapping[str, str] = field(default_factory=dict)
    macro_until: pd.Period | None = None
    restarts: int = 0

    @cached_property
    def yield_forecasts(self) -> pd.DataFrame:
        return self.forecasts[self.forecasts["target"] == "yield"]

    @cached_property
    def latest(self) -> pd.DataFrame:
        """Every model's yields from the last origin, with their bands."""
        return self.uncertainty.latest[self.uncertainty.latest["target"] == "yield"]

    @cached_property
    def leading(self) -> pd.DataFrame:
        """Those of the lead alone."""
        return self.latest[self.latest["model"] == self.lead]

    @cached_property
    def warnings(self) -> dict[str, str]:
        """By model, why its fit at the last origin is unreliable."""
        fits = self.fits[self.fits["origin"] == self.origin].set_index("model")
        found = fits.loc[fits["converged"], "warning"]
        return {model: found[model] for model in in_order(found.index) if found[model]}

    @property
    def lead(self) -> str:
        return self.uncertainty.lead

    @property
    def origin(self) -> pd.Period:
        return self.latest["origin"].iloc[0]

    @property
    def horizon(self) -> int:
        return nearest(self.settings.headline_horizon, self.leading["horizon"])

    @property
    def maturities(self) -> list[int]:
        return list(self.uncertainty.maturities)


@dataclass(frozen=True, kw_only=True)
class RaceResults(Outlook):
    """With the race's other files, and the section on term premia."""

    evaluation: pd.DataFrame
    premia: Findings
    readings: tuple[Reading, ...] = ()

    def in_set(self, p_mcs: pd.Series) -> pd.Series:
        """Which p-values put their model in the confidence set."""
        # Unrounded, 1 - 0.9 is just below a p-value of 0.1.
        return p_mcs > round(1 - self.settings.confidence, 12)

    def scores(self, target: str) -> pd.DataFrame:
        """The rows of evaluation.csv in which a model was compared."""
        return self.evaluation[(self.evaluation["target"] == target) & (self.evaluation["n"] > 0)]


def by_model(rows: pd.DataFrame, value: str, columns: str = "maturity") -> pd.DataFrame:
    """One value a model and column, the models in the report's order."""
    table = rows.pivot(index="model", columns=columns, values=value)
    return table.loc[in_order(table.index)].rename_axis(index="Model")


def headed_by_term(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(columns=short_term).rename_axis(columns="Maturity")
