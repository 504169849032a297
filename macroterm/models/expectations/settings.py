"""Settings of `expectations`."""

from pydantic import Field

from macroterm.settings.base import Section


class ExpectationsModel(Section):
    """The forward rate, less the mean of its past errors."""

    min_errors: int = Field(
        60,
        ge=1,
        le=1200,
        description="Past errors at a horizon and maturity needed for a forecast.",
    )
