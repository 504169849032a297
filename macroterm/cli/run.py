"""`macroterm run`: Snakemake on the workflow that came with the package."""

import argparse
import hashlib
import json
import os
import shlex
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from macroterm.cli.child import supervise
from macroterm.errors import InputError
from macroterm.files import replacing
from macroterm.layout import SNAKEFILE, WORKFLOW
from macroterm.settings.loading.layers import layered, overlaid
from macroterm.workflow.console import OPTIONS
from macroterm.workflow.lock import can_lock

PRESETS = {file.stem: file for file in sorted((WORKFLOW / "config").glob("*.yaml"))}


def add_config_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--preset",
        choices=list(PRESETS),
        default="default",
        help="default runs on the bundled data, live on the newest public data, realtime on the "
        "data as they were first published, and papers on the papers' own samples",
    )
    parser.add_argument(
        "--configfile",
        "--configfiles",
        nargs="+",
        action="extend",
        default=[],
        metavar="FILE",
        help="your own settings, laid over the preset",
    )
    parser.add_argument(
        "--config",
        "-C",
        nargs="*",
        action="extend",
        default=[],
        metavar="KEY=VALUE",
        help="single settings, laid over the files: end=2019-12 race.first_origin=2000-01",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_config_arguments(parser)
    parser.add_argument(
        "--profile", help="a Snakemake profile; `slurm` is the one that comes along"
    )
    parser.add_argument(
        "--verbose", action="store_true", help="show Snakemake's log in place of the progress bar"
    )
    parser.set_defaults(for_snakemake=[])
    parser.epilog = "Other arguments go to snakemake: a target, --cores N, -n."


def settings_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """The preset, with the user's files and then the user's pairs laid over it."""
    return overlaid(layered([PRESETS[arguments.preset]]), own_settings(arguments))


def own_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    for file in arguments.configfile:
        if not Path(file).is_file():
            raise InputError(f"There is no config file {file}. `macroterm init` writes one.")
    return layered(arguments.configfile, arguments.config)


def options_of(arguments: argparse.Namespace) -> str:
    """The preset, files and pairs of a command, as words to repeat in another."""
    words = [] if arguments.preset == "default" else ["--preset", arguments.preset]
    out = [f"results_dir={arguments.out}"] if getattr(arguments, "out", None) else []
    for flag, values in (
        ("--configfile", arguments.configfile),
        ("--config", arguments.config + out),
    ):
        words += [flag, *values] if values else []
    return shlex.join(words)


def main(arguments: argparse.Namespace) -> int:
    return start(settings_of(arguments), arguments)


def start(settings: Mapping[str, Any], arguments: argparse.Namespace) -> int:
    """Hand over to the workflow, with the profile and the other arguments of the command."""
    profile = arguments.profile
    if profile in ("slurm", "profiles/slurm") and not Path(profile).is_dir():
        profile = str(WORKFLOW / "profiles" / "slurm")
    for_snakemake = [
        *arguments.for_snakemake,
        *(["--profile", profile] if profile else []),
        *(["--config"] if arguments.config else []),  # else a profile's own pairs would win
    ]
    command = [
        *(sys.executable, "-m", "snakemake", "--logger", "macroterm", "--rerun-incomplete"),
        # The workflow locks the results itself. Snakemake's lock would stay after a crash.
        *(["--nolock"] if can_lock(Path(str(settings.get("results_dir")))) else []),
        *("--configfile", str(_saved(settings)), "--snakefile", SNAKEFILE),
        *for_snakemake,
    ]
    os.environ[OPTIONS] = options_of(arguments)
    return supervise(command, arguments.verbose)


def _saved(settings: Mapping[str, Any]) -> Path:
    """The settings as a file that Snakemake reads as it stands, also on a cluster's nodes."""
    text = json.dumps(settings, indent=2, default=str)
    file = Path(".snakemake", "configs", f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json")
    try:
        with replacing(file) as scratch:
            scratch.write_text(text, encoding="utf-8")
        return file.resolve()
    except OSError as error:
        raise InputError(f"A run cannot write in {Path.cwd()}: {error.strerror}.") from None
