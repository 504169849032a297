"""Settings of the macro-yields model and of its study."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from macroterm.settings.base import (
    CEILING,
    MOST,
    Horizons,
    Maturities,
    Month,
    Section,
    StudySection,
    Transform,
)

Loadings = Literal["anchored", "free"]
CONSUMPTION_PRICES, NOMINAL_CONSUMPTION = "PCEPI", "nominal PCE"

# Table 7 of the paper, in the nearest series that FRED-MD still has.
_SERIES: dict[str, Transform] = {
    "CES0600000008": "growth_12",
    "CPIAUCSL": "growth_12",
    "RPI": "growth_12",
    "FEDFUNDS": "level",
    "HOUST": "growth_12",
    "INDPRO": "growth_12",
    "M2SL": "growth_12",
    "PAYEMS": "growth_12",
    "PCEPI": "growth_12",
    "WPSID62": "growth_12",
    "WPSFD49207": "growth_12",
    "CUMFNS": "level",
    "UNRATE": "level",
}


class MacroYieldsModel(Section):
    """One estimation of the dynamic factor model of Coroneo, Giannone and Modugno."""

    maturities: Maturities = Field(
        (3, 12, 24, 36, 48, 60, 120), description="The yields in the model, in months."
    )
    series: dict[str, Transform] = Field(
        _SERIES, description="The macro series and their transformations. Each is standardised."
    )
    join_after: Annotated[int, CEILING] | None = Field(
        None,
        ge=24,
        description="For series that begin late: each joins once it has this many values, and "
        "the macro factors are at most one fewer than the series. By default every fit needs all.",
    )
    macro_factors: int = Field(2, ge=0, le=10, description="Factors besides the curve's three.")
    loadings: Loadings = Field(
        "anchored",
        description="`anchored` keeps the loadings at their starting regression, as the paper's "
        "algorithm does. `free` is exact maximum likelihood.",
    )
    structure: Literal["unspanned", "unrestricted", "block_diagonal"] = Field(
        "unspanned",
        description="`unspanned`: yields do not load on the macro factors. `unrestricted`: they "
        "do. `block_diagonal`: nor do macro series load on the curve's, and `policy_rate` is "
        "left out.",
    )
    policy_rate: str = Field("FEDFUNDS", description="The macro series that is the policy rate.")
    macro_predicts_curve: bool = Field(
        True, description="false keeps lagged macro factors out of the curve factors' equations."
    )
    estimator: Literal["em", "early_em", "two_step"] = Field(
        "em",
        description="`em` climbs to a maximum. `early_em` stops plain EM at the first step that "
        "gains under 0.01% of the log-likelihood. `two_step` stops at the starting regressions.",
    )
    decay: float = Field(
        0.0609, ge=0.005, le=0.5, description="Nelson and Siegel's decay a month, or its start."
    )
    estimate_decay: bool = Field(False, description="Estimate the decay as well.")
    variance_floor: float = Field(
        1e-4,
        ge=1e-6,
        le=0.1,
        description="Least variance of an idiosyncratic shock; 0.0001 is one basis point a month. "
        "On a smooth curve some yields reach it.",
    )
    tolerance: float = Field(
        1e-4,
        ge=1e-7,
        le=1,
        description="A fit has converged when its last five steps together gained less "
        "log-likelihood than this, and less than this is predicted to remain.",
    )
    max_iterations: Annotated[int, CEILING] = Field(
        3000, ge=1, description="Steps after which a fit has failed."
    )

    @property
    def used_series(self) -> dict[str, Transform]:
        """`series`, less the policy rate where it may not load on the curve's factors."""
        left_out = self.policy_rate.casefold() if self.structure == "block_diagonal" else None
        return {name: how for name, how in self.series.items() if name.casefold() != left_out}

    def variant(self, **changes: object) -> Self:
        """These settings with some keys changed, checked again."""
        return self.model_validate(self.model_dump() | changes)

    def with_nominal_consumption(self) -> Self:
        """These settings with nominal consumption, the paper's series, in place of PCEPI."""
        names = {CONSUMPTION_PRICES: NOMINAL_CONSUMPTION}
        return self.variant(series={names.get(key, key): how for key, how in self.series.items()})

    def only_yields(self) -> Self:
        """These settings without macro series or macro factors."""
        return self.variant(series={}, macro_factors=0, loadings="anchored", structure="unspanned")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if len(self.maturities) < 4:
            raise ValueError("maturities: three factors and noise need at least four yields")
        if self.macro_factors and self.macro_factors >= len(self.used_series):
            raise ValueError(
                f"macro_factors: {self.macro_factors} factors need more series than the "
                f"{len(self.used_series)} in use; name more in `series`, or ask for fewer factors"
            )
        if self.estimate_decay and self.estimator == "two_step":
            raise ValueError("estimate_decay needs an `estimator` other than two_step")
        return self


class MacroYieldsStudy(StudySection):
    """The exercises of the paper."""

    start: Month | None = Field("1972-01", description="No month before this is used.")
    model: MacroYieldsModel = MacroYieldsModel()
    production: str = Field(
        "INDPRO", description="The series whose 12-month growth stands for real activity."
    )
    prices: str = Field(
        "CPIAUCSL", description="The price index whose 12-month growth makes the policy rate real."
    )
    max_factors: int = Field(
        8, ge=3, le=13, description="The information criterion compares 3 to this many factors."
    )
    first_origin: Month | None = Field(
        None,
        description="First month of the out-of-sample tables; by default January of the tenth "
        "year from the end.",
    )
    horizons: Horizons = Field((1, 3, 6, 12, 24), description="Months ahead.")
    both_loadings: bool = Field(
        False,
        description="The main tables always compare anchored and free loadings. This extends the "
        "comparison to the block-diagonal variant and to the bootstrap.",
    )
    nominal_consumption: bool = Field(
        False,
        description="In the study, replace PCEPI by nominal consumption (PCEPI times "
        "DPCERA3M086SBEA), which is the paper's series. The race keeps `model.series`.",
    )
    sensitivity: bool = Field(
        False,
        description="Also run the study with `estimator: early_em`, and with the other choice of "
        "`nominal_consumption`.",
    )
    reality_check_draws: int = Field(
        1000, ge=20, le=20_000, description="Resamples of the reality check."
    )
    bootstrap_draws: int = Field(
        50,
        ge=0,
        le=MOST,
        description="Re-estimations behind the standard errors; the paper has 1000.",
    )
    bootstrap_from_estimate: bool = Field(
        False,
        description="With free loadings, start each bootstrap draw's search at the estimate that "
        "generated it, which takes fewer steps than its own two-step start.",
    )
    draws_per_job: Annotated[int, CEILING] = Field(
        250, ge=1, description="Bootstrap batch. It changes no number."
    )
    batches: int = Field(
        1, ge=1, le=50, description="Jobs that share the forecast origins. It changes no number."
    )

    @property
    def main_model(self) -> MacroYieldsModel:
        return self.model.with_nominal_consumption() if self.nominal_consumption else self.model

    @property
    def bootstrapped(self) -> tuple[Loadings, ...]:
        """The kinds of loadings whose estimates get bootstrap standard errors."""
        return ("anchored", "free") if self.both_loadings else (self.model.loadings,)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        batches = len(self.bootstrapped) * math.ceil(self.bootstrap_draws / self.draws_per_job)
        self.check_jobs(batches, "Raise `draws_per_job`")
        model = self.model
        if model.structure != "unspanned" or model.estimator != "em" or not model.macro_factors:
            raise ValueError(
                "the study compares the paper's model with its variants, so `model` needs "
                "`structure: unspanned`, `estimator: em` and a macro factor; enter a variant in "
                "the race under `race.extra_models`"
            )
        if not model.macro_predicts_curve:
            raise ValueError("the study tests `model.macro_predicts_curve`, so it must be true")
        for key in ("nominal_consumption", "sensitivity"):
            if getattr(self, key) and CONSUMPTION_PRICES not in model.series:
                raise ValueError(f"{key} replaces PCEPI, which is not among `model.series`")
        if self.start and self.first_origin and self.first_origin <= self.start:
            raise ValueError(f"first_origin ({self.first_origin}) must follow start ({self.start})")
        return self
