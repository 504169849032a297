"""Settings of `acm` and `acm_corrected`."""

from pydantic import Field

from macroterm.settings.base import Month, Section


class AcmSettings(Section):
    """The Adrian-Crump-Moench model. The defaults are the New York Fed's choices."""

    start: Month | None = Field(
        None,
        description="No month before this is used. By default the fit starts with the curve, "
        "whatever `race.start` is.",
    )
    factors: int = Field(5, ge=1, le=5, description="Principal components of the yields.")
    longest_maturity: int = Field(
        120, ge=60, le=360, description="The model prices bonds up to this many months."
    )
    funds_rate: str | None = Field(
        "FEDFUNDS",
        description="The macro series whose fit replaces the one-month yield before 1982. The "
        "default is used for the US curve only; null never replaces it.",
    )
