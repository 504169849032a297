"""The models' premia and the published ones by month, and which models count for the range."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from macroterm.report.names import built_in, in_order
from macroterm.settings.market import Market

UNIT = "percentage points"
HEADLINE_MODEL, SURVEY_MODEL = "acm", "survey_anchored"
MATURITIES = (120, 60)
# For each published panel, its name in the register and the pattern of its columns' headings.
PUBLISHED = {
    "acm": ("published acm", "ACMTP{years:02}"),
    "kim_wright": ("kim_wright", "THREEFYTP{years}"),
}
SURVEY, SURVEY_COLUMN = "survey_bills", "BILL10"
LEAST_MOVEMENT = 0.2  # of the yield's standard deviation
STILL = "its standard deviation is less than a fifth of the yield's"
QUARTERLY = "it is a quarterly model that does not run in the race"


@dataclass(frozen=True, kw_only=True)
class PremiaResults:
    """The rows of term_premia.parquet, term_premia_by_origin.parquet and shadow_rates.parquet.

    `yields` is the race's curve. `published` has others' panels by name, and `asked` the names of
    all that the config wants.
    """

    rows: pd.DataFrame
    by_origin: pd.DataFrame
    shadow_rates: pd.DataFrame
    yields: pd.DataFrame
    market: Market
    published: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    asked: tuple[str, ...] = ()

    @cached_property
    def maturities(self) -> list[int]:
        """The maturities to show, the leading one first: 10 and 5 years, or else the longest."""
        present = set(self.rows["maturity"].tolist())
        return [each for each in MATURITIES if each in present] or sorted(present)[-1:]

    @cached_property
    def headline_model(self) -> str | None:
        """ACM, unless it is absent or its fit has a warning."""
        there = HEADLINE_MODEL in self.reliable(self.maturities[0])
        return HEADLINE_MODEL if there and built_in(HEADLINE_MODEL) else None

    @cached_property
    def companion(self) -> str | None:
        """The survey-anchored model, which stands next to the headline's if both are there."""
        there = self.headline_model and SURVEY_MODEL in self.reliable(self.maturities[0])
        return SURVEY_MODEL if there and built_in(SURVEY_MODEL) else None

    @cached_property
    def warnings(self) -> dict[str, str]:
        """By model, why its fit to the whole sample is unreliable."""
        rows = self.rows[self.rows["warning"] != ""].drop_duplicates("model").set_index("model")
        return {model: rows.at[model, "warning"] for model in in_order(rows.index)}

    def reliable(self, maturity: int) -> pd.DataFrame:
        """The premia by month of the models without a warning."""
        return self.table(maturity).drop(columns=list(self.warnings), errors="ignore")

    def table(self, maturity: int, column: str = "term_premium") -> pd.DataFrame:
        """One `column` of term_premia.parquet at `maturity`, months by models."""
        return self._tables[maturity][column]

    @cached_property
    def _tables(self) -> dict[int, dict[str, pd.DataFrame]]:
        tables = {}
        for maturity in self.maturities:
            rows = self.rows[self.rows["maturity"] == maturity]
            rows = rows.drop(columns=["maturity", "warning"])
            wide, models = rows.pivot(index="month", columns="model"), in_order(rows["model"])
            wide = wide.reindex(pd.period_range(wide.index[0], wide.index[-1], freq="M"))
            tables[maturity] = {name: wide[name][models] for name in wide.columns.unique(0)}
        return tables

    def split(self, maturity: int, model: str) -> pd.DataFrame:
        """One model's yield, expected rates and premium by month."""
        parts = {"Expected rates": "expected_short_rate", "Premium": "term_premium"}
        table = pd.DataFrame({name: self.table(maturity, parts[name])[model] for name in parts})
        table.insert(0, "Yield", table.sum(axis=1, skipna=False))
        return table.dropna()

    def kept_out(self, maturity: int) -> dict[str, str]:
        """The models that the range does not count, each with the reason."""
        premia = self.table(maturity)
        own = premia - self.table(maturity, "pricing_error").fillna(0)
        yields = premia + self.table(maturity, "expected_short_rate")
        still = own.std() < LEAST_MOVEMENT * yields.std()
        reasons = {"macro_risks": QUARTERLY} | dict.fromkeys(still.index[still], STILL)
        reasons |= self.warnings
        shown = [model for model in premia if model != self.headline_model]
        return {model: reasons[model] for model in shown if model in reasons}

    def ranged(self, maturity: int) -> pd.DataFrame:
        """The premia that count for the range, months by models, but for the two that lead."""
        out = [self.headline_model, self.companion, *self.kept_out(maturity)]
        return self.table(maturity).drop(columns=out, errors="ignore")

    def others(self, maturity: int) -> pd.DataFrame:
        """The published premia to the curve's last month, months by names in the register."""
        series = {}
        for name, (key, pattern) in PUBLISHED.items():
            column = pattern.format(years=maturity // 12)
            if maturity % 12 == 0 and column in self.published.get(name, ()):
                series[key if built_in(key) else f"published {key}"] = self.published[name][column]
        months = self.table(maturity).index
        return pd.DataFrame(series).reindex(months).dropna(axis=1, how="all")

    def survey(self) -> pd.Series:
        """The 10-year yield less the mean bill rate that forecasters expect over ten years.

        They answer in the middle month of a quarter, so that month's yield is taken.
        """
        if SURVEY_COLUMN not in self.published.get(SURVEY, ()) or 120 not in self.yields:
            return pd.Series(dtype=float)
        expected = self.published[SURVEY][SURVEY_COLUMN].dropna()
        expected = expected.groupby(expected.index.asfreq("Q").asfreq("M", "end") - 1).last()
        return (self.yields[120] - expected).dropna()
