"""Settings of `trend_cycle`."""

from pydantic import Field

from macroterm.settings.base import Maturities, Section


class TrendCycleModel(Section):
    """Yields as trend inflation plus cycles that die out."""

    prices: str = Field("CPIULFSL", description="The price index whose inflation makes the trend.")
    discount: float = Field(
        0.987, gt=0, lt=1, description="A month's weight in the trend, over the next month's."
    )
    maturities: Maturities = Field(
        (3, 6, 12, 24, 36, 60, 84, 120),
        description="The yields from which the cycles are taken, as far as the curve has them.",
    )
    components: int = Field(3, ge=1, le=10, description="Principal components of the cycles.")
