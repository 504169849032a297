"""Settings of the horse race."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from macroterm.settings.base import Horizons, Maturities, Month, Name, Section, StudySection
from macroterm.settings.register import FORECASTERS, REGISTER, RESERVED, YARDSTICKS, Entry

POOLED = ("random_walk", "expectations", "trend_cycle", "macro_yields", "favar_anchored")
FIXED = "2025-09"  # the last month of yields with which the pool's recipe was chosen


class ExtraModel(Section):
    """A variant of a built-in forecaster, or a class of the user's."""

    forecaster: str = Field(
        description="A built-in model's name, `file.py:Class` or `package.module:Class`."
    )
    settings: dict[str, Any] = Field(
        {},
        description="For a built-in model, keys that replace those of its `model` section; "
        "for a class, its keyword arguments.",
    )


class PoolSettings(Section):
    """The forecast that the outlook leads with. No key here refits a model."""

    members: tuple[str, ...] | None = Field(
        None,
        min_length=1,
        description="The models that `pool` averages, built in or from `extra_models`; by default "
        f"those of {', '.join(POOLED)} that are in the race.",
    )
    floor: Literal["lowest_yield"] | float | None = Field(
        "lowest_yield",
        description="Each member's yields are first raised to this level, in percent. "
        "`lowest_yield` is the lower of zero and the lowest yield so far; null sets no floor.",
    )


class PoolRecipe(Section):
    """All that the pool depends on. `members` is empty if a user's model is named pool."""

    members: tuple[str, ...] = POOLED
    floor: Literal["lowest_yield"] | float | None = "lowest_yield"
    maturities: tuple[int, ...]
    lower_bound: float | None = None


class RaceSettings(StudySection):
    """Which forecasters run, from which origins, and for what."""

    start: Month | None = Field("1972-01", description="No month before this is used.")
    first_origin: Month = Field("1990-01", description="First month from which forecasts are made.")
    warm_up: int = Field(
        0,
        ge=0,
        le=600,
        description="Months before `first_origin` from which the pool's members also forecast. "
        "Their errors start the bands, and are never scored.",
    )
    horizons: Horizons = Field((1, 3, 6, 12, 24), description="Months ahead.")
    maturities: Maturities = Field(
        (3, 6, 12, 24, 36, 60, 84, 120), description="Maturities of the yields, in months."
    )
    return_maturities: Maturities = Field(
        (24, 36, 48, 60, 120), description="Bonds whose 12-month excess returns are forecast."
    )
    models: tuple[str, ...] = Field(
        tuple(FORECASTERS),
        description="Built-in forecasters. The random walk, the forward rate and the historical "
        "mean always run.",
    )
    left_out: dict[str, str] = Field(
        {},
        description="By model, the reason that the pages give for its absence from `models`. "
        "`macroterm outlook FILE` fills it in.",
    )
    extra_models: dict[Name, ExtraModel] = Field(
        {}, description="More forecasters, each under a model name of its own."
    )
    combined: tuple[str, ...] | None = Field(
        None,
        description="Members of the equal-weight `combination`; by default the papers' models "
        "and their benchmarks, as far as they are in `models`.",
    )
    pool: PoolSettings = PoolSettings()
    lower_bound: float | None = Field(
        None, description="If set, yield forecasts below it (percent) are raised to it."
    )
    premium_draws: int = Field(
        1000,
        ge=0,
        le=20_000,
        description="Bootstrap draws behind the 90% bands of the term premia; 0 leaves them out.",
    )
    batches: int = Field(
        2, ge=1, le=50, description="Jobs that share the race's years. It changes no number."
    )

    @property
    def model_names(self) -> tuple[str, ...]:
        """The models that run: the built-in ones in the register's order, then the user's."""
        built_in = [name for name in FORECASTERS if name in (*YARDSTICKS, *self.models)]
        return (*(name for name in built_in if name not in self.extra_models), *self.extra_models)

    @property
    def displaced(self) -> tuple[str, ...]:
        """Built-in names that now stand for a user's model."""
        return tuple(name for name in self.extra_models if name in REGISTER)

    @property
    def members(self) -> tuple[str, ...]:
        """The models that `combination` averages."""
        if self.combined is not None:
            return self.combined
        return tuple(
            name for name in FORECASTERS if name in self.models and REGISTER[name].combined
        )

    @property
    def pool_recipe(self) -> PoolRecipe:
        """The pool's members and floor. A user's model is a member only by `pool.members`."""
        members = self.pool.members or tuple(name for name in POOLED if name not in self.displaced)
        return PoolRecipe(
            members=() if "pool" in self.displaced else members,
            floor=self.pool.floor,
            maturities=self.maturities,
            lower_bound=self.lower_bound,
        )

    def registered(self, name: str) -> Entry | None:
        """The built-in forecaster behind a model or a variant; None for a user's class."""
        extra = self.extra_models.get(name)
        return FORECASTERS.get(extra.forecaster if extra else name)

    @model_validator(mode="after")
    def _possible(self) -> Self:
        own = sum(self.registered(name) is None for name in self.extra_models)
        self.check_jobs((1 + own) * self.batches, "Lower `batches`")  # a class has its own jobs
        for name in self.models:
            if name not in FORECASTERS:
                raise ValueError(f"models: no model {name!r}; choose from {', '.join(FORECASTERS)}")
        for name, extra in self.extra_models.items():
            if name in RESERVED:
                raise ValueError(f"extra_models: {name!r} is a built-in name; choose another")
            if extra.forecaster not in FORECASTERS and ":" not in extra.forecaster:
                raise ValueError(
                    f"extra_models.{name}.forecaster: {extra.forecaster!r} is neither a built-in "
                    "model nor of the form file.py:Class"
                )
        for name in self.members:
            if name not in self.model_names:
                raise ValueError(f"combined: {name!r} is not in `models` or `extra_models`")
        for name in self.pool.members or ():
            if name not in self.model_names:
                raise ValueError(f"pool.members: {name!r} is not in `models` or `extra_models`")
        if self.pool.members and "pool" in self.displaced:
            raise ValueError("pool.members: `extra_models` has a model named pool; rename it")
        if self.return_maturities[0] <= 12:
            raise ValueError("return_maturities: a bond held for 12 months must be longer than 12")
        if self.start and self.first_origin <= self.start:
            raise ValueError(f"first_origin ({self.first_origin}) must follow start ({self.start})")
        return self
