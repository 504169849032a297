"""Types and sections that the other settings are built from."""

import re
from typing import Annotated, Any, Self, get_origin

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

MOST = 1_000_000
MOST_JOBS = 10_000  # of the race, or of one study

AS_IS = "as_is"  # marks a series that came transformed, whatever a model would do to it


def _month(value: object) -> str:
    if not re.fullmatch(r"[12]\d{3}-(0[1-9]|1[0-2])", str(value)):
        raise ValueError("write a month as YYYY-MM, such as 1990-01")
    return str(value)


def _name(value: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", value):
        raise ValueError("a name becomes a file name: use a letter, then letters, digits or _")
    return value


def _transform(value: object) -> int | str:
    if re.fullmatch(r"[1-7]", str(value)):
        return int(str(value))
    if not re.fullmatch(rf"{AS_IS}|level|log|(change|growth)_[1-9]\d?", str(value)):
        raise ValueError(
            "use level, log, change_N or growth_N (N months), as_is, or a FRED-MD code 1-7"
        )
    return str(value)


def _increasing(values: tuple[int, ...]) -> tuple[int, ...]:
    if not values or list(values) != sorted(set(values)):
        raise ValueError("give at least one number, in increasing order and each once")
    return values


Month = Annotated[str, BeforeValidator(_month)]
Name = Annotated[str, AfterValidator(_name)]
Transform = Annotated[int | str, BeforeValidator(_transform)]
Maturity = Annotated[int, Field(ge=1, le=360)]
Maturities = Annotated[tuple[Maturity, ...], AfterValidator(_increasing)]
Horizons = Annotated[tuple[Annotated[int, Field(ge=1, le=120)], ...], AfterValidator(_increasing)]

# For a count that may be as large as one likes, since beyond some size more changes nothing.
CEILING = AfterValidator(lambda count: min(count, MOST))


def is_section(kind: Any) -> bool:
    """Whether a setting of this type holds further keys, and cannot be null."""
    return get_origin(kind) is dict or (isinstance(kind, type) and issubclass(kind, BaseModel))


class Section(BaseModel):
    """A part of the config: unchangeable, and strict about its keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _without_empty_sections(cls, values: Any) -> Any:
        """YAML reads a heading with nothing under it as null. It means the section's defaults."""
        if not isinstance(values, dict):
            return values
        sections = {key for key, field in cls.model_fields.items() if is_section(field.annotation)}
        return {key: item for key, item in values.items() if not (item is None and key in sections)}


class Outliers(Section):
    """The screen that every transformed macro series passes before a model sees it."""

    threshold: float | None = Field(
        6.0,
        gt=1,
        description="A value more than this many interquartile ranges from the median of what "
        "is known at the origin becomes missing. null keeps every value.",
    )
    drop_months: tuple[Month, ...] = Field(
        (), description="Months whose transformed macro values all become missing."
    )


class Window(Section):
    """A range of months, open at either end."""

    start: Month | None = Field(None, description="No month before this is used.")
    end: Month | None = Field(None, description="Last month used; by default the last with yields.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.end and self.start > self.end:
            raise ValueError(f"start ({self.start}) is after end ({self.end})")
        return self


class Sample(Window):
    """The settings that decide what is known at a date: window, delays and outlier screen."""

    macro_lag: int = Field(1, ge=0, le=12, description="Months until macro data are published.")
    outliers: Outliers = Outliers()
    vintage_delay: int = Field(0, ge=0, le=12, description="Months until a vintage is used.")


class StudySection(Window):
    """The keys that the race and the five studies have in common."""

    enabled: bool = Field(True, description="Whether it is part of the default target and report.")
    yields: Name | None = Field(None, description="Its zero curve; by default `data.yields`.")
    macro: Name | None = Field(None, description="Its macro panel; by default `data.macro`.")

    def check_jobs(self, count: int, remedy: str) -> None:
        """Refuse settings that would have Snakemake plan more than MOST_JOBS jobs."""
        if self.enabled and count > MOST_JOBS:
            raise ValueError(
                f"these settings ask for {count:,} jobs, and the limit is {MOST_JOBS:,}. "
                f"{remedy}, which changes no number"
            )
