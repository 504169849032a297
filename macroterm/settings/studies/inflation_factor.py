"""Settings of the inflation factor (Audrino, Corsi and Filipova)."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from macroterm.settings.base import Maturities, Month, Section, StudySection

Method = Literal["average", "cross_section", "factor_analysis", "principal_component", "kalman"]


class InflationFactorModel(Section):
    """The price panel, the way to its factor, and what the forecaster takes from the factor."""

    series: tuple[str, ...] | None = Field(
        None,
        min_length=3,
        description="Price indices in the macro panel. By default, those of the paper's 21 that "
        "the panel has.",
    )
    in_levels: tuple[str, ...] = Field(
        ("NAPMPRI",), description="Those of `series` that enter as they are, not as log changes."
    )
    growth_months: int = Field(1, ge=1, le=24, description="Months over which log changes run.")
    demean: bool = Field(
        False,
        description="Subtract each series' mean. The paper does not, so its factor's variance "
        "also rises with the level of inflation.",
    )
    method: Method = Field(
        "kalman",
        description="The iterated Kalman filter or a rival. The study always compares them.",
    )
    predictors: tuple[Literal["level", "variance"], ...] = Field(
        ("variance",),
        description="What the forecaster adds to the Cochrane-Piazzesi factor. The default is "
        "the paper's model M3.",
    )

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        for key, names in (("series", self.series or ()), ("predictors", self.predictors)):
            if len({name.casefold() for name in names}) < len(names):
                raise ValueError(f"{key}: name each one once")
        return self


class InflationFactorStudy(StudySection):
    """The Monte Carlos and the regressions of bond returns on the factor."""

    model: InflationFactorModel = InflationFactorModel()
    macro_end: Month | None = Field(
        None, description="Last month of the price panel; by default the last that is known."
    )
    maturities: Maturities = Field(
        (60, 120, 240, 360),
        description="Bonds whose 12-month excess returns are explained, in months. Those beyond "
        "the curve are left out, and the report says so.",
    )
    newey_west_lags: int = Field(18, ge=0, le=120, description="Lags in the standard errors.")
    holdout_months: int = Field(
        60, ge=24, le=360, description="The last so many realised returns are forecast in Table 9."
    )
    test_draws: int = Field(
        2000, ge=100, le=50_000, description="Draws for the SPA test and the model confidence set."
    )
    paths: int = Field(
        100, ge=10, le=100_000, description="Paths of each Monte Carlo design; the paper has 1,000."
    )
    paths_per_job: int = Field(
        250, ge=1, le=10_000, description="Paths of each design in one job. It changes no number."
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.check_jobs(math.ceil(self.paths / self.paths_per_job), "Raise `paths_per_job`")
        if self.maturities[0] <= 12:
            raise ValueError("maturities: a bond held for 12 months must be longer than 12")
        if self.start and self.macro_end and self.macro_end <= self.start:
            raise ValueError(f"macro_end ({self.macro_end}) must follow start ({self.start})")
        return self
