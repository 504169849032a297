"""Settings of the macro risks model and study."""

import math
import re
from typing import Annotated, Literal, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from macroterm.settings.base import CEILING, Maturities, Month, Name, Section, StudySection

T = TypeVar("T")


def _regressor(value: str) -> str:
    if not re.fullmatch(r"(growth|inflation|survey_growth|survey_inflation|anxious)_[123]", value):
        raise ValueError(
            "use growth_N or inflation_N (lag N), or survey_growth_N, survey_inflation_N or "
            "anxious_N (N quarters ahead), with N from 1 to 3"
        )
    return value


def _quarter(value: object) -> str:
    if not re.fullmatch(r"[12]\d{3}Q[1-4]", str(value)):
        raise ValueError("write a quarter as YYYYQN, such as 2020Q2")
    return str(value)


def _distinct(values: tuple[T, ...]) -> tuple[T, ...]:
    if len(set(values)) < len(values):
        raise ValueError("name each one once")
    return values


def _whole_quarters(values: tuple[int, ...]) -> tuple[int, ...]:
    if any(value % 3 for value in values):
        raise ValueError("the model is quarterly: give maturities that are multiples of 3 months")
    return values


Regressors = Annotated[
    tuple[Annotated[str, AfterValidator(_regressor)], ...],
    Field(min_length=1),
    AfterValidator(_distinct),
]
Quarter = Annotated[str, BeforeValidator(_quarter)]
QuarterlyMaturities = Annotated[Maturities, AfterValidator(_whole_quarters)]
Risk = Literal["good_supply", "bad_supply", "good_demand", "bad_demand"]


class MacroRisksModel(Section):
    """Supply and demand shocks with good and bad volatility, and the bond prices they imply."""

    gdp_series: str = Field("GDPC1", min_length=1, description="Real GDP, a quarterly level.")
    price_series: str = Field(
        "CPIAUCSL", min_length=1, description="The price index, read in each quarter's last month."
    )
    growth_regressors: Regressors | None = Field(
        None,
        description="Predictors of growth: growth_N and inflation_N at lag N; survey_growth_N, "
        "survey_inflation_N and anxious_N for N quarters ahead; N from 1 to 3. null takes the "
        "subset with the lowest BIC.",
    )
    inflation_regressors: Regressors | None = Field(
        None, description="Predictors of inflation, named like `growth_regressors`."
    )
    skipped_quarters: tuple[Quarter, ...] = Field(
        ("2020Q2", "2020Q3"),
        description="Quarters whose growth and inflation count as missing; [] keeps all.",
    )
    gmm_draws: int = Field(
        10_000, ge=100, le=100_000, description="Bootstrap draws behind the GMM weighting matrix."
    )
    gmm_minimum: Annotated[int, CEILING] = Field(
        1, ge=1, description="Which local minimum of the GMM objective to use; 1 is the lowest."
    )
    constant_shapes: tuple[Risk, ...] = Field(
        ("good_supply",), description="Risks whose gamma shape is held constant."
    )
    nominal_maturities: QuarterlyMaturities = Field(
        (3, 12, 60, 120),
        min_length=3,
        description="Nominal yields in the likelihood, in months. Without the 3-month yield the "
        "short rate, and so the level of the term premium, is an extrapolation.",
    )
    real_maturities: QuarterlyMaturities = Field(
        (24, 60, 120), description="Real yields in the likelihood, in months."
    )
    real_start: Month = Field("2004-01", description="Real yields before this month are not used.")
    tips_volume_series: str | None = Field(
        None,
        min_length=1,
        description="A series of the macro panel with the trading volume of TIPS relative to "
        "nominal Treasuries, as a further measure of their liquidity. It is read in each "
        "quarter's last month.",
    )


class MacroRisksStudy(StudySection):
    """Bekaert, Engstrom and Ermolov's tables and figures."""

    model: MacroRisksModel = MacroRisksModel()
    gdp: Name | None = Field(
        None,
        description="The panel with real GDP; by default bundled_gdp beside the bundled macro "
        "panel, and gdp beside any other.",
    )
    survey: Name | None = Field(
        None, description="The panel with the Survey of Professional Forecasters: survey, or none."
    )
    real_yields: Name | None = Field(
        None,
        description="The real curve, such as tips. Without one, yields are not split into real "
        "rate and inflation risk premium.",
    )
    liquidity: Name | None = Field(
        None,
        description="The panel with Pastor and Stambaugh's factors: liquidity, or none to leave "
        "the real yields unadjusted.",
    )
    paths: int = Field(
        40,
        ge=0,
        le=100_000,
        description="Simulated paths a shock behind Table 2's percentiles; the paper has 250.",
    )
    paths_per_job: Annotated[int, CEILING] = Field(
        125, ge=1, description="Paths a shock that one job re-estimates."
    )
    regression_draws: int = Field(
        1000, ge=100, le=20_000, description="Block bootstrap draws behind the regressions' bands."
    )
    newey_west_lags: int = Field(40, ge=0, le=100, description="Quarters, in Tables 4 and 5.")
    holding_months: Literal[3, 6, 9, 12] = Field(
        3, description="Months over which excess returns run."
    )

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.check_jobs(math.ceil(self.paths / self.paths_per_job), "Raise `paths_per_job`")
        named = (*(self.model.growth_regressors or ()), *(self.model.inflation_regressors or ()))
        surveyed = [name for name in named if name.startswith(("survey", "anxious"))]
        if surveyed and not self.survey:
            raise ValueError(f"the regressor {surveyed[0]} needs the survey: set `survey: survey`")
        measures = {
            "liquidity": self.liquidity,
            "tips_volume_series": self.model.tips_volume_series,
        }
        for key, measure in measures.items():
            if measure and not self.real_yields:
                raise ValueError(f"`{key}` adjusts real yields: set `real_yields: tips` as well")
        return self

    def gdp_panel(self, macro: str) -> str:
        """The name of the panel with real GDP, for a study on the macro panel `macro`."""
        return self.gdp or ("bundled_gdp" if macro == "bundled" else "gdp")
