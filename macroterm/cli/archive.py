"""`macroterm archive`: bring the outlook up to date, and freeze it under the curve's date."""

import argparse
import os
from dataclasses import replace
from datetime import date
from pathlib import Path

from macroterm import __version__, storage
from macroterm.cli import outlook
from macroterm.errors import InputError, printable
from macroterm.outlook.archive import Standing, write_entry
from macroterm.outlook.archive_index import keep_token, token
from macroterm.panels.known import Known, known_at
from macroterm.settings.config import Config, load_config
from macroterm.sources.vintage_store import read_vintages
from macroterm.workflow import lock
from macroterm.workflow.closing import ARCHIVING


def add_arguments(parser: argparse.ArgumentParser) -> None:
    outlook.add_arguments(parser)
    parser.epilog = None
    add = parser.add_argument_group("archive").add_argument
    add("--replace", action="store_true", help="set aside another entry of the same date")
    add("--despite-faults", action="store_true", help="even if a passing fault cost a fit")


def main(arguments: argparse.Namespace) -> int:
    if others := arguments.for_snakemake:  # such as -n or --until, which leave the outlook stale
        raise InputError(
            f"`macroterm archive` passes nothing on to Snakemake. Give {' '.join(others)} to "
            "`macroterm outlook` first, or use --profile."
        )
    settings = outlook.settings_of(arguments)
    config = load_config(settings)
    results, archive = Path(config.results_dir), config.archive
    if archive.resolve().is_relative_to(results.resolve()):
        raise InputError(f"Set `archive_dir` to a folder outside {results}, which may be deleted.")
    asked = _retries(results)
    os.environ[ARCHIVING] = "1"
    try:
        if status := outlook.start(settings, arguments):
            return status
    finally:
        del os.environ[ARCHIVING]
    lock.take(results)
    try:
        faults = tuple(sorted(model for model, _ in _retries(results) - asked))
        if faults and not arguments.despite_faults:
            raise InputError(
                f"Nothing is archived: a passing fault cost {', '.join(faults)} a fit. See "
                f"{results / 'fits.csv'} and the logs. The same command tries those fits again, "
                "and --despite-faults archives the outlook as it is."
            )
        print(printable(_freeze(config, faults, arguments.replace)))
    except OSError as error:
        raise InputError(
            f"Nothing is archived: {error.filename or archive}: {error.strerror}."
        ) from None
    finally:
        lock.release(results)
    return 0


def _freeze(config: Config, faults: tuple[str, ...], replacing: bool) -> str:
    """Write the entry, and return the sentence that says so."""
    results, archive = Path(config.results_dir), config.archive
    entry = storage.read_record(Standing, results / "work/outlook/standing.json").entry
    entry = replace(entry, archived=str(date.today()), version=__version__, faults=faults)
    earlier, settings = token(archive, results), config.model_dump(mode="json")
    written, moved = write_entry(archive, entry, results, _known(config), settings, replacing)
    keep_token(archive, results, earlier)
    said = f"This outlook is {'now' if written else 'already'} in {archive.absolute() / entry.date}"
    return f"The entry that was there went to {moved}\n{said}" if moved else said


def _known(config: Config) -> Known:
    panels, race = Path(config.results_dir, "panels"), config.race
    name = config.macro_of(race)
    macro = (
        read_vintages(panels / f"vintages_{name}.parquet")
        if name in config.data.vintage_names
        else storage.read_macro(panels / f"macro_{name}.parquet")
    )
    yields = storage.read_yields(panels / f"yields_{config.curve_of(race)}.parquet")
    return known_at(None, yields, macro, config.sample_of(race))


def _retries(results: Path) -> set[tuple[str, str]]:
    """Each model's request for a retry. A job that meets a passing fault writes a new one."""
    return {(file.stem, file.read_text()) for file in results.glob("work/retries/*.json")}
