"""Settings of the no-arbitrage factor-augmented VAR (Moench)."""

from typing import Literal, Self

from pydantic import Field, model_validator

from macroterm.settings.base import Horizons, Maturities, Month, Section, StudySection, Transform

_RATES = ("FEDFUNDS", "CP3Mx", "TB3MS", "TB6MS", "GS1", "GS5", "GS10", "AAA", "BAA")
_SPREADS = ("COMPAPFFx", "TB3SMFFM", "TB6SMFFM", "T1YFFM", "T5YFFM", "T10YFFM", "AAAFFM", "BAAFFM")
INTEREST_RATES = (*_RATES, *_SPREADS)


class FavarModel(Section):
    """One estimation of `favar`, or of `macro_var`, which has named series for factors."""

    maturities: Maturities = Field(
        (3, 6, 9, 12, 24, 36, 48, 60, 84, 120),
        description="Yields to fit, in months. The first is the short rate and has no error.",
    )
    factors: int = Field(4, ge=1, le=8, description="Principal components of the macro panel.")
    lags: int = Field(1, ge=1, le=12, description="Lags of the state VAR.")
    remove_short_rate: bool = Field(
        True, description="Regress each series on the short rate before taking components."
    )
    transformations: Literal["smooth", "own"] = Field(
        "smooth",
        description="`own` applies the panel's codes. `smooth` takes changes over 3 months for "
        "codes 2 and 5, and over 12 months for codes 3 and 6.",
    )
    exclude: tuple[str, ...] = Field(
        INTEREST_RATES,
        description="Series kept out of the components: FRED-MD's interest rates and spreads.",
    )
    series: dict[str, Transform] = Field(
        {"INDPRO": "growth_3", "HWI": "level", "CPIAUCSL": "growth_12", "PPIFGS": "growth_12"},
        min_length=1,
        max_length=8,
        description="The macro series of `macro_var`, with their transformations.",
    )
    prune: float = Field(
        0.4,
        ge=0,
        le=1,
        description="Largest share of the state-dependent prices of risk to set to zero. Only "
        "entries that are insignificant at 5% go. The paper has 10 zeros among 25.",
    )

    @model_validator(mode="after")
    def _identified(self) -> Self:
        needed = max(self.factors, len(self.series)) + 2
        if len(self.maturities) < needed:
            raise ValueError(
                f"maturities: {needed - 2} macro states need at least {needed} maturities; give "
                "more, or fewer `factors` and `series`"
            )
        return self


class FavarStudy(StudySection):
    """The paper's tables and figures."""

    start: Month | None = Field("1983-01", description="No month before this is used.")
    model: FavarModel = FavarModel()
    holdout_months: int = Field(
        45,
        ge=0,
        le=600,
        description="The sample's last months, which are forecast origins and are left out of "
        "the preliminary regressions. 0 leaves out the forecasts.",
    )
    horizons: Horizons = Field((1, 6, 12), description="Months ahead of the forecasts.")
    sensitivity: bool = Field(
        False,
        description="Also fit with the short rate left in the factors, for the scorecard.",
    )
    reality_check_draws: int = Field(
        1000, ge=100, le=20_000, description="Resamples of the reality check."
    )
