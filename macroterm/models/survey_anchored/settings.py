"""Settings of `survey_anchored`."""

from pydantic import Field

from macroterm.settings.base import Maturities, Month, Section


class SurveyAnchoredSettings(Section):
    """The model that splits yields with the help of surveys."""

    start: Month = Field("1983-01", description="No month before this is used.")
    maturities: Maturities = Field(
        (3, 24, 120),
        min_length=3,
        max_length=3,
        description="The short rate, a medium yield and a long one, in months.",
    )
    prices: str = Field("CPIAUCSL", description="The price index that the surveys ask about.")
