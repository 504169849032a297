"""The pool's record against the benchmarks, on the yields whose outcomes are known."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from macroterm.race.pool import pool
from macroterm.scoring.fixed_b import diebold_mariano, origins_needed
from macroterm.scoring.joint import JointTest, joint_test
from macroterm.scoring.losses import relative_msfe, score
from macroterm.settings.race import FIXED, PoolRecipe


@dataclass(frozen=True)
class TrackRecord:
    """The statistics of the pool's record, each computed when it is first asked for.

    forecasts: every model's rows of forecasts.parquet with the target `yield`.
    yields: the curve, months by maturities, from which the pool's floor follows.
    overlap: the tests take losses to overlap for this many months, or the horizon if longer.
    """

    forecasts: pd.DataFrame
    yields: pd.DataFrame
    recipe: PoolRecipe
    overlap: int = 1

    @cached_property
    def judged(self) -> pd.DataFrame:
        """The rows of the pool and of the random walk that have an outcome."""
        rows = self.forecasts
        return rows[rows["model"].isin(["pool", "random_walk"]) & rows["actual"].notna()]

    @property
    def first_origin(self) -> pd.Period:
        return self.judged.loc[self.judged["model"] == "pool", "origin"].min()

    @cached_property
    def errors(self) -> pd.DataFrame:
        """Actual less forecast by horizon, maturity and origin, for `pool` and `random_walk`."""
        rows = self.judged.assign(error=self.judged["actual"] - self.judged["forecast"])
        wide = rows.pivot(index=["horizon", "maturity", "origin"], columns="model", values="error")
        return wide.dropna().sort_index()

    @cached_property
    def ratios(self) -> pd.Series:
        """The pool's mean squared error over the random walk's, by horizon and maturity."""
        return relative_msfe(self.judged)["pool"].dropna()

    @property
    def score(self) -> float:
        """The geometric mean of `ratios`. Below 1 beats the random walk."""
        return float(score(self.ratios))

    @cached_property
    def joint(self) -> JointTest:
        """The test of the pool's gain over all pairs of horizon and maturity at once."""
        return joint_test(self.judged, "pool", least_horizon=self.overlap)

    @cached_property
    def p_values(self) -> pd.Series:
        """One-sided Diebold-Mariano p-values by horizon and maturity, where origins suffice."""
        tests = {
            pair: diebold_mariano(own["random_walk"].to_numpy(), own["pool"].to_numpy(), months)
            for pair, own in self.errors.groupby(["horizon", "maturity"])
            if len(own) >= origins_needed(months := max(pair[0], self.overlap))
        }
        return pd.Series(tests, dtype=float).dropna()

    @cached_property
    def later(self) -> "TrackRecord":
        """The record of the origins after the recipe was fixed."""
        return replace(self, forecasts=self.forecasts[self.forecasts["origin"] > FIXED])

    def against(self, benchmark: str, horizon: int | None = None) -> pd.Series:
        """By maturity, the pool's total squared error over the benchmark's, where both forecast.

        Without a `horizon`, the totals are over all horizons.
        """
        rows, models = self.forecasts, ["pool", benchmark]
        rows = rows[rows["model"].isin(models) & (not horizon or rows["horizon"] == horizon)]
        losses = rows.assign(loss=(rows["actual"] - rows["forecast"]) ** 2).pivot(
            index=["maturity", "horizon", "origin"], columns="model", values="loss"
        )
        totals = losses.reindex(columns=models).dropna().groupby("maturity").sum()
        return totals["pool"] / totals[benchmark].where(totals[benchmark] > 0)

    def by_period(self, starts: Sequence[str]) -> dict[tuple[int, int], float]:
        """The score of each period, by its first and last year. One begins at each of `starts`.

        It is empty if the record lies within one period.
        """
        rows, breaks = self.judged, pd.PeriodIndex(sorted(starts), freq="M")
        scores = {}
        for _, part in rows.groupby(breaks.searchsorted(rows["origin"], "right")):
            if len(part) < len(rows) and (part["model"] == "pool").any():
                years = part["origin"].min().year, part["origin"].max().year
                scores[years] = float(score(relative_msfe(part)["pool"]))
        return scores

    def score_with(self, members: Collection[str]) -> float:
        """The score that a pool of only these members would have had."""
        rows = self.forecasts[self.forecasts["model"].isin([*members, "random_walk"])]
        smaller = pool(rows, self.yields, self.recipe.model_copy(update={"members": members}))
        return float(score(relative_msfe(pd.concat([rows, smaller]))["pool"]))

    def saved(self, horizon: int, maturity: int) -> pd.Series:
        """By origin, the running sum of the squared error that the pool saved.

        It is in percent of the random walk's total.
        """
        losses = self.errors.loc[(horizon, maturity)] ** 2
        return 100 * (losses["random_walk"] - losses["pool"]).cumsum() / losses["random_walk"].sum()
