"""Which data a run uses, and where they come from."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from macroterm.settings.base import Month, Name, Outliers, Section
from macroterm.settings.sources import (
    CURVES,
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


class DataSettings(Section):
    """The section `data`."""

    yields: Name = Field("bundled", description="Zero curve of the race and of every study.")
    macro: Name = Field(
        "bundled",
        description="Macro panel of the race and of every study; `none` runs on yields alone.",
    )
    macro_lag: int = Field(1, ge=0, le=12, description="Months until macro data are published.")
    outliers: Outliers = Outliers()
    vintage: Month | None = Field(
        None, description="Vintage of the panel `fred_md`; by default the newest."
    )
    interpolate: tuple[Name, ...] = Field(
        (), description="Curves to fill in at every month of maturity between those they have."
    )
    curves: dict[Name, CurveFile] = Field({}, description="Your own curves, by name.")
    macro_panels: dict[Name, MacroFile] = Field({}, description="Your own macro panels, by name.")
    downloads: Downloads = Downloads()

    @property
    def curve_names(self) -> tuple[str, ...]:
        return (*CURVES, *self.curves)

    @property
    def macro_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*MACRO_PANELS, *self.macro_panels)))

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
        _check_own("macro_panels", "extends", bases, MACRO_PANELS)
        return self


def _among(key: str, name: str, names: Collection[str]) -> None:
    if name not in names:
        raise ValueError(f"`{key}` names {name!r}: choose from {', '.join(names)}")


def _check_own(
    section: str, key: str, bases: Mapping[str, str | None], built_in: Collection[str]
) -> None:
    """`bases` has, for each of the user's panels, the panel that it builds on."""
    taken = set(built_in) - {NO_MACRO}  # a later name, so a user's panel may have it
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
