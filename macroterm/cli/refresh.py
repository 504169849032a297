"""`macroterm refresh`: download the sources again, and keep what has not changed untouched."""

import argparse
import logging
import sys
from pathlib import Path

from macroterm.cli.run import add_config_arguments, options_of, settings_of
from macroterm.errors import InputError, printable
from macroterm.settings.config import load_config
from macroterm.settings.sources import FRED_MD_VINTAGES, SOURCES, Source
from macroterm.sources.fetching.by_hand import by_hand
from macroterm.sources.fetching.download import Undelivered, download
from macroterm.sources.fetching.locate import RAW, local_copy
from macroterm.workflow.console import show

PUBLIC = [name for name, source in SOURCES.items() if not source.bundled]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sources",
        nargs="*",
        metavar="SOURCE",
        help=f"by default all that are in {RAW} and can change. Any of: {', '.join(PUBLIC)}",
    )
    add_config_arguments(parser)


def main(arguments: argparse.Namespace) -> int:
    config = load_config(settings_of(arguments))
    if config.offline:
        raise InputError("`offline` is set, so nothing is downloaded. Remove it to refresh.")
    for name in set(arguments.sources) - set(PUBLIC):
        raise InputError(f"There is no source {name!r}: choose from {', '.join(PUBLIC)}.")
    sources = {name: config.data.source(name) for name in arguments.sources or PUBLIC}
    if not arguments.sources:
        sources = {
            name: source
            for name, source in sources.items()
            if _changes(source) and (RAW / source.file).exists()
        }
        macro = config.macro_of(config.race)
        own = macro in config.data.macro_panels or macro in config.data.macro_vintages
        if macro == FRED_MD_VINTAGES and not own:  # also if the archives are in `local_data`
            sources["fred_md_recent"] = config.data.source("fred_md_recent")
    if not sources:
        raise InputError(
            f"{RAW} holds nothing to refresh. Go to the folder of your run, or start with "
            "`macroterm run --preset live`."
        )
    logging.basicConfig(format="%(message)s")
    logging.getLogger("macroterm.progress").setLevel(logging.INFO)
    failed = False
    causes: dict[str, str] = {}
    silent: set[str] = set()
    for name, source in sources.items():
        try:
            changed = download(name, source, RAW / source.file, config.data.downloads, silent)
        except Undelivered as error:
            causes[name] = error.cause
            continue
        except InputError as error:
            show(f"macroterm: {error}", sys.stderr)
            failed = True
            continue
        local = local_copy(source, Path(config.local_data)) if config.local_data else None
        unused = f", but runs read {printable(str(local))} first" if local else ""
        print(f"{name}: {'updated' if changed else 'unchanged'}{unused}", flush=True)
    if causes:
        message = by_hand(causes.values(), causes, config, options_of(arguments))
        show(f"macroterm: {message}", sys.stderr)
    return int(failed or bool(causes))


def _changes(source: Source) -> bool:
    """Whether the publisher's file can change. Past vintages are fetched again only by name."""
    return bool(source.addresses) and not source.vintage and source.layout != "archive"
