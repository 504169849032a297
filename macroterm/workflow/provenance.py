"""provenance.json: what a run was made from."""

import json
import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any

from macroterm.files import PathLike, replacing
from macroterm.records import encode

FORMAT = 3  # of the results folder. Release 0.1 wrote none, which stands for 1.
PACKAGES = ("macroterm", "snakemake", "numpy", "scipy", "pandas", "pyarrow", "numba", "matplotlib")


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
