"""Whose bonds the curve is of. It changes words, shading and where bands end, and no forecast."""

from pydantic import Field

from macroterm.settings.base import Section


class Market(Section):
    """How titles and sentences name the market."""

    name: str | None = Field(
        None,
        min_length=1,
        max_length=60,
        description="What stands before 'yields' in a sentence, such as gilt or German government "
        "bond. By default Treasury in the United States, and nothing elsewhere.",
    )
    united_states: bool | None = Field(
        None,
        description="Whether the NBER's recessions are shaded; false also drops the published "
        "term premia, and lets bands reach a point below the pool's floor. By default true for a "
        "built-in curve, or one whose `short_end` is built in.",
    )

    @property
    def yields(self) -> str:
        """For a sentence: 'Treasury yields', 'gilt yields' or just 'yields'."""
        name = self.name or ("Treasury" if self.united_states else None)
        return f"{name} yields" if name else "yields"

    @property
    def title(self) -> str:
        """`yields` for the start of a title or sentence."""
        return self.yields[0].upper() + self.yields[1:]
