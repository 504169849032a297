"""Paths that a user sets for some yields or macro series."""

import re
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from macroterm.settings.base import Maturity, Section

FURTHEST = 120
# Scenarios rest on the first of these that has a fit to the last month.
SCENARIO_MODELS = ("macro_yields", "only_yields")


def _when(value: object) -> int | str:
    if re.fullmatch(r"[12]\d{3}-(0[1-9]|1[0-2])", str(value)):
        return str(value)
    if not re.fullmatch(r"-?\d+", str(value)):
        raise ValueError("give a number of months ahead, such as 6, or a month, such as 2030-06")
    if not 1 <= int(str(value)) <= FURTHEST:
        past = " is not in the future" if int(str(value)) < 1 else " is too far ahead"
        raise ValueError(f"month {value}{past}: a scenario runs from 1 to {FURTHEST} months ahead")
    return int(str(value))


Path = dict[Annotated[int | str, BeforeValidator(_when)], float]


class Scenario(Section):
    """Values that some series are assumed to take. A month is a number ahead, or YYYY-MM."""

    yields: dict[Maturity, Path] = Field(
        {}, description="By maturity and month, the yield in percent: `{3: {6: 3.0, 12: 2.0}}`."
    )
    macro: dict[str, Path] = Field(
        {},
        description="By series and month, its value after the transformation of "
        "`macro_yields.model.series`: `{CPIAUCSL: {12: 4.0}}` is 4% inflation over twelve months.",
    )
    from_baseline: bool = Field(
        False, description="Read the values as distances from the baseline, not as levels."
    )

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not any([*self.yields.values(), *self.macro.values()]):
            raise ValueError("name a path under `yields` or `macro`, as in yields: {3: {12: 2.0}}")
        return self
