"""Which data a run uses, and where they come from."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from macroterm.settings.base import Month, Name, Outliers, Section
from macroterm.settings.sources import (
    CURVES,
    FRED_MD_VINTAGES,
    MACRO_PANELS,
    NO_MACRO,
    SOURCES,
    Source,
    fred_md_vintage,
)
from macroterm.settings.tables import CurveFile, MacroFile


def _address(value: str) -> str:
    if not re.fullmatch(r"https?://[^\s/?#]+\S*", value):
        raise ValueError("an address starts with http:// or https:// and has no spaces")
    if re.match(r"https?://[^/]*@", value):
        raise ValueError("addresses are recorded in the results: keep passwords in ~/.netrc")
    return value


Address = Annotated[str, AfterValidator(_address)]


class Downloads(Section):
    """How the publishers' files are fetched."""

    addresses: dict[str, Address] = Field(
        {}, description="Another address for a source, by the source's name."
    )
    mirror: Address | None = Field(
        None, description="A web folder with the publishers' files, asked in their place."
    )
    timeout: float = Field(60, gt=0, le=3600, description="Seconds that a server may be silent.")
    retries: int = Field(4, ge=0, le=10, description="Further attempts after a passing fault.")
    user_agent: str | None = Field(
        None,
        pattern=r"^[!-~][ -~]*$",
        description="The name that servers are given; by default the HTTP library's own.",
    )


class VintageFiles(MacroFile):
    """The user's own vintages. Other keys are those of a macro table, but for `extends`."""

    file: str = Field(
        min_length=1,
        description="A folder or zip file of tables, each with its vintage's year and month in "
        "its name; one table with a column of vintages; or tables with a column for each.",
    )
    extends: None = Field(None, description="Not for vintages: each must hold all its series.")
    vintage_column: str = Field("vintage", description="Heading of the vintages in one table.")
    quarter_month: int = Field(
        2,
        ge=1,
        le=3,
        description="The month of its quarter in which a column such as `GDP21Q1` came out.",
    )
    changes_only: bool | None = Field(
        None,
        description="A vintage holds only new and revised values, and the others stand. Unset "
        "means that each is whole, and vintages that do not look whole are refused.",
    )


class DataSettings(Section):
    """The section `data`."""

    yields: Name = Field("bundled", description="Zero curve of the race and of every study.")
    macro: Name = Field(
        "bundled",
        description="Macro panel of the race and of every study; `none` runs on yields alone.",
    )
    surveys: str | None = Field(
        None,
        min_length=1,
        description="[Surveys](models/survey_anchored.md#surveys) for the race: `spf` is the US "
        "Survey of Professional Forecasters, and anything else the path of your own table.",
    )
    macro_lag: int = Field(1, ge=0, le=12, description="Months until macro data are published.")
    outliers: Outliers = Outliers()
    vintage: Month | None = Field(
        None, description="Vintage of the panel `fred_md`; by default the newest."
    )
    vintage_delay: int = Field(
        0, ge=0, le=12, description="On vintages, an origin gets the one of so many months before."
    )
    interpolate: tuple[Name, ...] = Field(
        (), description="Curves to fill in at every month of maturity between those they have."
    )
    curves: dict[Name, CurveFile] = Field({}, description="Your own curves, by name.")
    macro_panels: dict[Name, MacroFile] = Field({}, description="Your own macro panels, by name.")
    macro_vintages: dict[Name, VintageFiles] = Field(
        {}, description="Your own macro panels as vintages, by name."
    )
    downloads: Downloads = Downloads()

    @property
    def curve_names(self) -> tuple[str, ...]:
        """Names of the built-in curves and of the user's."""
        return (*CURVES, *self.curves)

    @property
    def macro_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*MACRO_PANELS, *self.macro_panels, *self.macro_vintages)))

    @property
    def vintage_names(self) -> tuple[str, ...]:
        """The macro panels that have vintages."""
        public = () if FRED_MD_VINTAGES in self.macro_panels else (FRED_MD_VINTAGES,)
        return tuple(dict.fromkeys((*public, *self.macro_vintages)))

    def source(self, name: str) -> Source:
        """A row of the table of sources, with the vintage and address that the config gives it."""
        source = SOURCES[name]
        if name == "fred_md" and self.vintage:
            source = fred_md_vintage(self.vintage)
        if name in self.downloads.addresses:
            return replace(source, addresses=(self.downloads.addresses[name],))
        if self.downloads.mirror and not source.bundled:
            files = [address.rpartition("/")[2] for address in source.addresses]
            files = [file for file in files if "?" not in file and file != source.file]
            folder = self.downloads.mirror.rstrip("/")
            addresses = tuple(f"{folder}/{file}" for file in (*files, source.file))
            return replace(source, addresses=addresses)
        return source

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        _among("yields", self.yields, self.curve_names)
        _among("macro", self.macro, self.macro_names)
        for name in self.interpolate:
            _among("interpolate", name, self.curve_names)
        for name in self.downloads.addresses:
            _among("downloads.addresses", name, [n for n in SOURCES if not SOURCES[n].bundled])
        short_ends = {name: table.short_end for name, table in self.curves.items()}
        _check_own("curves", "short_end", short_ends, CURVES)
        bases = {name: table.extends for name, table in self.macro_panels.items()}
        for name, base in bases.items():
            if base in self.vintage_names:
                raise ValueError(
                    f"`macro_panels.{name}.extends` names vintages, and the result would have "
                    "none. Extend a plain panel, or add the series to each of your own vintages"
                )
        _check_own("macro_panels", "extends", bases, MACRO_PANELS)
        taken = (*MACRO_PANELS, *map(str.lower, bases))
        _check_own("macro_vintages", "extends", dict.fromkeys(self.macro_vintages), taken)
        for name in bases.keys() & self.macro_vintages.keys():
            raise ValueError(f"the name of `macro_vintages.{name}` is taken: choose another")
        return self


def _among(key: str, name: str, names: Collection[str]) -> None:
    if name not in names:
        raise ValueError(f"`{key}` names {name!r}: choose from {', '.join(names)}")


def _check_own(
    section: str, key: str, bases: Mapping[str, str | None], built_in: Collection[str]
) -> None:
    """Refuse names that are taken, and bases that do not exist or lead in a circle.

    `bases` has, for each of the user's panels, the panel that it builds on under `key`.
    """
    later = {NO_MACRO, FRED_MD_VINTAGES, "survey_bills"}  # added later, so users may have them
    taken = set(built_in) - later
    for name, base in bases.items():
        if name.lower() in taken:  # file names ignore letter case on some systems
            raise ValueError(f"the name of `{section}.{name}` is taken: choose another")
        taken.add(name.lower())
        if base:
            _among(f"{section}.{name}.{key}", base, (*built_in, *bases))
        for _ in bases:
            if base == name:
                raise ValueError(f"`{section}.{name}.{key}` leads back to {name}: name another")
            base = bases.get(base or "")
