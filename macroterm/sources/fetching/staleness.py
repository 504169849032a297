"""Warnings that a run which should reach the present rests on old files.

They depend on the clock and on `end`, so they are no part of a panel. Light enough for the
Snakefile to import.
"""

import json
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from macroterm.settings.config import Config
from macroterm.settings.sources import SOURCES
from macroterm.sources.fetching.locate import RAW

STALE_MONTHS = 4
_CURRENT = {source.title for source in SOURCES.values() if source.current}


def old_data_warnings(config: Config, records: Path, today: date) -> list[str]:
    """A sentence for each old or skipped input. `records` is the folder of the panels' records."""
    warnings = []
    for stem in _open_ended_panels(config):
        if not (path := records / f"{stem}.json").is_file():
            continue
        record = json.loads(path.read_bytes())["record"]
        warnings += record.get("warnings", [])
        for file in record["inputs"]:
            last = file["last_date"]
            age = 12 * (today.year - int(last[:4])) + today.month - int(last[5:7])
            if file["name"] in _CURRENT and age > STALE_MONTHS:
                downloaded = file["address"].startswith(("http://", "https://", RAW.as_posix()))
                fix = (
                    "Run `macroterm refresh`"
                    if downloaded
                    else "Put a newer file into `local_data`"
                )
                warnings.append(f"These data are old and end in {last[:7]}: {file['name']}. {fix}.")
    return list(dict.fromkeys(warnings))


def _open_ended_panels(config: Config) -> Iterator[str]:
    for name in ("race", *config.studies):
        section = getattr(config, name)
        if section.enabled and config.sample_of(section).end is None:
            yield f"yields_{config.curve_of(section)}"
            yield f"macro_{config.macro_of(section)}"
