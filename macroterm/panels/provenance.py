"""What each panel and a whole run were made from, which provenance.json records."""

import json
import platform
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import metadata
from typing import Any

from macroterm.files import PathLike, replacing
from macroterm.records import encode

FORMAT = 3  # of the results folder. Release 0.1 wrote none, which stands for 1.
PACKAGES = ("macroterm", "snakemake", "numpy", "scipy", "pandas", "pyarrow", "numba", "matplotlib")


@dataclass(frozen=True)
class InputRecord:
    """One file. `address` is where it was downloaded from, or its path as the config gives it.

    `last_date` is YYYY-MM-DD, or YYYY-MM for a file that is dated by month or quarter.
    """

    name: str
    address: str
    sha256: str
    last_date: str


@dataclass(frozen=True)
class PanelRecord:
    """A curve or macro panel. `notes` are sentences for the report, and `warnings` close a run.

    A panel with vintages has the first and the last in `vintages`, and its months are the last's.
    A curve's par yields are those of bonds with `coupons_a_year`.
    """

    name: str
    first_month: str
    last_month: str
    inputs: tuple[InputRecord, ...]
    notes: tuple[str, ...] = ()
    vintages: tuple[str, ...] = ()
    missing_vintages: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    coupons_a_year: int = 2


def write_provenance(
    panels: Mapping[str, Any], config: Any, race_curve: str | None, path: PathLike
) -> None:
    """`panels` has each panel's record of its input files, by the panel's file stem."""
    content = {
        "format": FORMAT,
        "race_curve": race_curve,
        "panels": encode(panels),
        "config": config,
        "versions": {"python": platform.python_version(), **_versions()},
    }
    with replacing(path) as scratch:
        scratch.write_text(json.dumps(content, indent=2, ensure_ascii=False), encoding="utf-8")


def _versions() -> dict[str, str]:
    versions = {}
    for package in PACKAGES:
        try:
            versions[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            versions[package] = "not installed: run from a clone"
    return versions
