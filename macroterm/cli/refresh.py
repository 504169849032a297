"""`macroterm refresh`: download the sources again, and keep what has not changed untouched."""

import argparse
import logging
import sys
from pathlib import Path
from typing import Any

import yaml

from macroterm.cli.run import add_config_arguments, config_files
from macroterm.errors import InputError
from macroterm.settings.config import Config, load_config
from macroterm.settings.sources import SOURCES
from macroterm.sources.fetching.download import download
from macroterm.sources.fetching.locate import RAW, local_copy

PUBLIC = [name for name, source in SOURCES.items() if not source.bundled]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sources",
        nargs="*",
        metavar="SOURCE",
        help=f"by default all that are in {RAW} and can change. Any of: {', '.join(PUBLIC)}",
    )
    add_config_arguments(parser)
    parser.add_argument(
        "--config",
        "-C",
        nargs="*",
        default=[],
        metavar="KEY=VALUE",
        help="single settings, laid over the files",
    )


def main(arguments: argparse.Namespace) -> int:
    config = _config(arguments)
    if config.offline:
        raise InputError("`offline` is set, so nothing is downloaded. Remove it to refresh.")
    for name in set(arguments.sources) - set(PUBLIC):
        raise InputError(f"There is no source {name!r}: choose from {', '.join(PUBLIC)}.")
    sources = {name: config.data.source(name) for name in arguments.sources or PUBLIC}
    if not arguments.sources:
        sources = {
            name: source
            for name, source in sources.items()
            if source.addresses and not source.vintage and (RAW / source.file).exists()
        }
    if not sources:
        raise InputError(
            f"{RAW} holds nothing to refresh. Go to the folder of your run, or start with "
            "`macroterm run --preset live`."
        )
    logging.basicConfig(format="%(message)s")
    logging.getLogger("macroterm.progress").setLevel(logging.INFO)
    failed = False
    for name, source in sources.items():
        try:
            changed = download(name, source, RAW / source.file, config.data.downloads)
        except InputError as error:
            print(f"macroterm: {error}", file=sys.stderr)
            failed = True
            continue
        local = local_copy(source, Path(config.local_data)) if config.local_data else None
        unused = f", but runs read {local} first" if local else ""
        print(f"{name}: {'updated' if changed else 'unchanged'}{unused}", flush=True)
    return int(failed)


def _config(arguments: argparse.Namespace) -> Config:
    """The config that a run with the same words would have."""
    merged: dict[str, Any] = {}
    for file in config_files(arguments):
        try:
            values = yaml.safe_load(Path(file).read_bytes()) or {}
        except (OSError, yaml.YAMLError) as error:
            raise InputError(f"The config file {file} cannot be read: {error}") from None
        if not isinstance(values, dict):
            raise InputError(f"The config file {file} should hold lines of `key: value`.")
        merged = _overlaid(merged, values)
    for pair in arguments.config:
        key, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"--config takes KEY=VALUE, not {pair!r}. Name any source before it.")
        merged = _overlaid(merged, {key: _parsed(value)})
    return load_config(merged)


def _parsed(value: str) -> Any:
    """As Snakemake does it: YAML's structure with text for values, or else plain text."""
    try:
        return yaml.load(value, yaml.BaseLoader)
    except yaml.YAMLError:
        return value


def _overlaid(under: Any, over: Any) -> Any:
    """Later settings override earlier ones key by key, as in a run."""
    if not (isinstance(under, dict) and isinstance(over, dict)):
        return over
    return under | {key: _overlaid(under.get(key), value) for key, value in over.items()}
