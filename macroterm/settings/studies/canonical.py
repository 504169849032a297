"""Settings of the canonical macro-finance model (Joslin, Le and Singleton) and of its study."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from macroterm.settings.base import Maturities, Month, Name, Section, StudySection, Transform

MOST_LAGS = 12

Series = Annotated[dict[str, Transform], Field(min_length=1)]


class CanonicalModel(Section):
    """One specification. The default is the paper's GM4(g, pi)."""

    maturities: Maturities = Field(
        (3, 6, 12, 24, 36, 48, 60, 72, 84, 96, 108, 120),
        description="Yields that the model is fitted to, in months.",
    )
    macro_factors: dict[Name, Series] = Field(
        {
            "growth": {
                "INDPRO": "growth_12",
                "CE16OV": "growth_12",
                "UNRATE": "level",
                "HWI": "level",
            },
            "inflation": {"CPIAUCSL": "growth_12", "PPIFGS": "growth_12", "PPICRM": "growth_12"},
        },
        description="Each macro factor is the first principal component of its series, signed "
        "like the first of them. {} gives the yields-only model of Joslin, Singleton and Zhu.",
    )
    yield_factors: int = Field(
        2, ge=1, le=5, description="Yield portfolios in the state, beside spanned macro factors."
    )
    unspanned_yield_factors: int = Field(
        3, ge=1, le=5, description="The same when the macro factors are unspanned."
    )
    weights: tuple[tuple[float, ...], ...] | None = Field(
        None,
        description="The yield portfolios, one row each with a weight for each maturity; a model "
        "takes the first rows. By default they are the principal components.",
    )
    lags: Annotated[int, Field(ge=1, le=MOST_LAGS)] | Literal["aic", "bic"] = Field(
        1,
        description="Order of the VAR under the historical measure, or the criterion that picks "
        f"it from 1 to {MOST_LAGS}.",
    )
    starts: int = Field(
        4, ge=1, le=100, description="Random starting points for the risk-neutral eigenvalues."
    )

    @model_validator(mode="after")
    def _identified(self) -> Self:
        if len(self.maturities) <= self.yield_factors + len(self.macro_factors):
            raise ValueError("`maturities` must outnumber the macro and yield factors together")
        if any(name.startswith(("PC", "portfolio")) for name in self.macro_factors):
            raise ValueError("macro_factors: names that start with PC or portfolio are for yields")
        if self.weights is not None:
            if any(len(row) != len(self.maturities) for row in self.weights):
                raise ValueError("each row of `weights` needs one number for each of `maturities`")
            if len(self.weights) < self.yield_factors:
                raise ValueError("`weights` needs a row for each of the `yield_factors`")
        return self


class CanonicalStudy(StudySection):
    """The paper's comparisons of the model with its factor-VAR."""

    start: Month | None = Field("1972-01", description="No month before this is used.")
    model: CanonicalModel = CanonicalModel()
    higher_lags: int = Field(
        3, ge=2, le=6, description="Order of the historical VAR behind the paper's Figure 6."
    )
