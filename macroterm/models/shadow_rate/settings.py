"""Settings of `shadow_rate`."""

from pydantic import Field

from macroterm.settings.base import Maturities, Section


class ShadowRateSettings(Section):
    """Wu and Xia's shadow rate model."""

    bound: float | None = Field(
        None,
        ge=-1000,
        le=20,
        description="The lowest possible short rate, in percent. By default Wu and Xia's 0.25 "
        "until a yield has been negative, and from then on the lowest yield so far.",
    )
    months_ahead: Maturities = Field(
        (3, 6, 12, 24, 60, 84, 120),
        min_length=4,
        description="When the one-month forward rates that are fitted begin. Those beyond the "
        "curve move to its ends.",
    )
    max_iterations: int = Field(500, ge=1, le=100_000, description="Steps of one search.")
