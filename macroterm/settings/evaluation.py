"""Settings of the forecast tests and of the outlook."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from macroterm.settings.base import CEILING, Maturities, Month, Section

Quote = Literal["zero", "par"]
Baseline = Literal["pool", "model"]


def nearest(wanted: int, choices: Iterable[int]) -> int:
    """The choice that is closest to `wanted`; the smaller of two that are equally close."""
    return int(min(sorted(set(choices)), key=lambda choice: abs(choice - wanted)))


class ForecastTests(Section):
    """How forecasts are tested against each other."""

    draws: int = Field(
        1000,
        ge=20,
        le=20_000,
        description="Random draws behind the reality check, the SPA test and the confidence set.",
    )
    block_months: int | None = Field(
        None,
        ge=1,
        le=240,
        description="Months over which losses are taken to overlap, if more than the horizon.",
    )
    nested: dict[str, str] = Field(
        {
            "yield_var": "random_walk",
            "macro_yields": "only_yields",
            "cochrane_piazzesi": "historical_mean",
            "ludvigson_ng": "historical_mean",
            "cp_ln": "cochrane_piazzesi",
            "inflation_factor": "historical_mean",
        },
        description="Pairs for the Clark-West test: a model, and the smaller one that it nests.",
    )


class Bands(Section):
    """How a model's past errors become bands around its forecasts."""

    min_errors: Annotated[int, CEILING] = Field(
        60, ge=10, description="Known errors needed before a band is drawn."
    )
    window_months: Annotated[int, CEILING] | None = Field(
        None, ge=10, description="Use only errors that became known this recently; by default all."
    )
    models: tuple[str, ...] = Field(
        (), description="Models to add to the pool and the random walk in quantiles.parquet."
    )

    @model_validator(mode="after")
    def _window_holds_enough(self) -> Self:
        if self.window_months and self.window_months < self.min_errors:
            raise ValueError(f"window_months cannot hold min_errors ({self.min_errors}) errors")
        return self


class EvaluationSettings(Section):
    """How the race is judged and shown. No key here refits a model."""

    tests: ForecastTests = ForecastTests()
    bands: Bands = Bands()
    confidence: float = Field(0.9, gt=0, lt=1, description="Level of the model confidence set.")
    subperiod_starts: tuple[Month, ...] = Field(
        ("2000-01", "2009-01", "2020-01"), description="Origins at which a new subperiod begins."
    )
    headline_horizon: int = Field(
        12,
        ge=1,
        le=120,
        description="The horizon that the report leads with; the race's nearest if it lacks this.",
    )
    headline_maturities: Maturities = Field(
        (3, 24, 120), max_length=4, description="The maturities that it leads with, likewise."
    )
    quote: Quote = Field(
        "par",
        description="Whether the briefing's forecasts are `par` or `zero` (zero-coupon) yields.",
    )
    scenario_baseline: Baseline = Field(
        "pool",
        description="What a scenario starts from: the `pool`, or the forecast of its own `model`.",
    )
    published_premia: tuple[Literal["acm", "kim_wright"], ...] = Field(
        (),
        description="Published term premia to show beside the models'.",
    )
    recessions: tuple[tuple[Month, Month], ...] | None = Field(
        None,
        description="Peak and trough of each recession that the figures shade; by default the "
        "NBER's for the United States. An empty list shades none.",
    )

    def maturities_among(self, raced: Iterable[int]) -> list[int]:
        """The headline maturities, each moved to the nearest that is raced."""
        choices = set(raced)
        return sorted({nearest(wanted, choices) for wanted in self.headline_maturities})

    @model_validator(mode="after")
    def _peaks_come_first(self) -> Self:
        for peak, trough in self.recessions or ():
            if peak >= trough:
                raise ValueError(f"recessions: the peak {peak} must precede its trough {trough}")
        return self
