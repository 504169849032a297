"""The results from which the sections are written. `workflow/outlook.py` loads them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from macroterm.exhibits import Reading
from macroterm.fitted.premia import YieldParts
from macroterm.models.interface import Release
from macroterm.outlook.archive import Standing
from macroterm.outlook.scenarios import Scenarios
from macroterm.outlook.track_record import TrackRecord
from macroterm.outlook.uncertainty import Uncertainty
from macroterm.outlook.view import View
from macroterm.report.names import in_order
from macroterm.report.premia import PremiaResults
from macroterm.scoring.contests import Contest, contests
from macroterm.scoring.revisions import Revisions
from macroterm.scoring.table import least_origins
from macroterm.settings.evaluation import EvaluationSettings, nearest
from macroterm.settings.market import Market
from macroterm.settings.race import PoolRecipe

QUOTED = (3, 24, 60, 120, 360)  # the maturities that a desk quotes, in months


@dataclass(frozen=True, kw_only=True)
class Outlook:
    """All that a section of the briefing may read.

    forecasts, fits, changes: the rows of the files of those names.
    yields: the race's curve, months by maturities.
    parts, surveys: what the survey-anchored model found, and the answers that were out.
    releases: the macro releases behind `changes`.
    standing: the curve's date, and what the archive holds; None outside a run.
    left_out: by model or part of the run, why it is missing.
    macro_until: the last month of the macro data that were known at the last origin.
    most_macro_until: the month by which most of those series end.
    """

    forecasts: pd.DataFrame
    fits: pd.DataFrame
    yields: pd.DataFrame
    uncertainty: Uncertainty
    view: View
    premia: PremiaResults
    parts: YieldParts = field(default_factory=YieldParts.empty)
    surveys: pd.DataFrame | None = None
    changes: pd.DataFrame
    standing: Standing | None = None
    releases: tuple[Release, ...] = ()
    scenarios: Scenarios = field(default_factory=Scenarios)
    recipe: PoolRecipe
    settings: EvaluationSettings
    market: Market
    left_out: Mapping[str, str] = field(default_factory=dict)
    macro_until: pd.Period | None = None
    most_macro_until: pd.Period | None = None

    @cached_property
    def yield_forecasts(self) -> pd.DataFrame:
        """The rows of `forecasts` that are of yields, not of excess returns."""
        return self.forecasts[self.forecasts["target"] == "yield"]

    @cached_property
    def latest(self) -> pd.DataFrame:
        """Every model's yield forecasts from the last origin, with their bands."""
        return self.uncertainty.latest[self.uncertainty.latest["target"] == "yield"]

    @cached_property
    def leading(self) -> pd.DataFrame:
        """The rows of `latest` that belong to the `lead`."""
        return self.latest[self.latest["model"] == self.lead]

    @cached_property
    def ahead(self) -> pd.DataFrame:
        """The view in the page's quote, indexed by maturity and horizon."""
        return self.view.table(self.settings.quote)

    @cached_property
    def members(self) -> list[str]:
        """The pool's members that have a forecast from the last origin."""
        present = set(self.latest["model"])
        return [name for name in self.recipe.members if name in present]

    @cached_property
    def warnings(self) -> dict[str, str]:
        """By model, why its fit at the last origin is unreliable."""
        fits = self.fits[self.fits["origin"] == self.origin].set_index("model")
        found = fits.loc[fits["converged"], "warning"]
        return {model: found[model] for model in in_order(found.index) if found[model]}

    @cached_property
    def record(self) -> TrackRecord:
        """The pool's record, with the tests of evaluation.csv."""
        overlap = self.settings.tests.block_months or 1
        return TrackRecord(self.yield_forecasts, self.yields, self.recipe, overlap)

    @property
    def lead(self) -> str:
        """The forecast that the pages lead with: `pool`, or `random_walk` if there is no pool."""
        return self.uncertainty.lead

    @property
    def origin(self) -> pd.Period:
        """The month of the last forecast."""
        return self.latest["origin"].iloc[0]

    @property
    def quote_name(self) -> str:
        """The adjective for the page's yields: par or zero-coupon."""
        return "par" if self.settings.quote == "par" else "zero-coupon"

    @property
    def horizon(self) -> int:
        """The headline horizon, in months."""
        return nearest(self.settings.headline_horizon, self.leading["horizon"])

    @property
    def maturities(self) -> list[int]:
        """The headline maturities in months, the shortest first."""
        return list(self.uncertainty.maturities)


@dataclass(frozen=True, kw_only=True)
class RaceResults(Outlook):
    """What the full report's sections read, beyond the briefing's results.

    evaluation: the rows of evaluation.csv.
    readings: the studies' latest measures of macro risk.
    revisions: the comparison with today's data, in a run on vintages.
    """

    evaluation: pd.DataFrame
    readings: tuple[Reading, ...] = ()
    revisions: Revisions | None = None

    @cached_property
    def contests(self) -> list[Contest]:
        """The errors behind `evaluation`, for each target, horizon and maturity."""
        return list(contests(self.forecasts))

    def in_set(self, p_mcs: pd.Series) -> pd.Series:
        """Whether each p-value puts its model in the confidence set."""
        # Unrounded, 1 - 0.9 is just below a p-value of 0.1.
        return p_mcs > round(1 - self.settings.confidence, 12)

    def scores(self, target: str) -> pd.DataFrame:
        """The rows of evaluation.csv for `target` in which a model was compared.

        The added column `too_few` says whether the common origins were too few for the tests.
        """
        rows = self.evaluation[(self.evaluation["target"] == target) & (self.evaluation["n"] > 0)]
        needed = [least_origins(horizon, self.settings.tests) for horizon in rows["horizon"]]
        return rows.assign(too_few=rows["n"] < needed)
