"""`macroterm outlook`: the briefing, on a preset's data or on a curve of the user's."""

import argparse
import subprocess
import sys
from pathlib import Path
from typing import Any

from macroterm.cli import run
from macroterm.cli.table_options import OPTIONS, add_table_options
from macroterm.errors import InputError, printable

_NEED_MACRO = ("price_index", "transformed", "macro_setting", "series")
_NEED_FILE = ("macro", "market", "united_states", *_NEED_MACRO, *OPTIONS)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="a file or folder with your own curve; without it, the preset's data are used",
    )
    parser.add_argument("--out", metavar="DIR", help="where results go; by default in results/")
    # Declared here so that its number is not taken for FILE.
    parser.add_argument("--cores", "-c", metavar="N", help="by default all")
    run.add_arguments(parser)
    parser.epilog = "Other arguments go to snakemake. Write one with a value as --name=value."
    add = parser.add_argument_group("with FILE").add_argument
    add("--kind", choices=["yields"], help="as in `macroterm read`; FILE is always a curve")
    add("--market", metavar="NAME", help="the words before 'yields' in titles, such as gilt")
    add("--united-states", action="store_true", help="the curve is the US Treasury's")
    add("--macro", metavar="FILE", help="a file or folder of the market's macro series")
    add("--price-index", metavar="NAME", help="the series in it that is the price index")
    add("--transformed", action="store_true", help="they are growth rates or the like already")
    add(
        "--macro-setting",
        nargs="+",
        action="extend",
        metavar="KEY=VALUE",
        help="how to read it, such as sheet=Data or date_order=dmy",
    )
    add_table_options(parser, "how to read FILE, as in `macroterm read`")


def main(arguments: argparse.Namespace) -> int:
    return start(settings_of(arguments), arguments)


def settings_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """The preset's settings or those planned for FILE, with the user's own laid over them."""
    if arguments.file is None:
        _refuse(arguments, _NEED_FILE, "FILE, the curve")
        out = {"results_dir": arguments.out} if arguments.out else {}
        settings: dict[str, Any] = run.settings_of(arguments) | out
    else:
        if not arguments.macro:
            _refuse(arguments, _NEED_MACRO, "--macro")
        if arguments.preset != "default":
            raise InputError("Give FILE or --preset, not both: a preset brings its own curve.")
        _refuse_mistyped(arguments.for_snakemake)
        from macroterm.cli.outlook_plan import planned  # a preset's run need not load pandas
        from macroterm.planning.config_file import repeating_command, write_config

        plan = planned(arguments)
        settings, file = plan.settings, Path(plan.settings["results_dir"], "outlook.yaml")
        write_config(file, settings, plan.choices)
        for line in (*plan.choices, f"To repeat this run: {repeating_command(file)}"):
            print(printable(line), file=sys.stderr)
    return settings


def start(settings: dict[str, Any], arguments: argparse.Namespace) -> int:
    """Run the target `outlook`."""
    cores = arguments.cores or (None if arguments.profile else "all")
    arguments.for_snakemake = [
        "outlook",
        *(["--cores", cores] if cores else []),
        *arguments.for_snakemake,
    ]
    return run.start(settings, arguments)


def _refuse_mistyped(others: list[str]) -> None:
    """Refuse an option that Snakemake lacks too, before a plan without it replaces the last."""
    if flags := [word.partition("=")[0] for word in others if word.startswith("--")]:
        command = [sys.executable, "-m", "snakemake", "--help"]
        manual = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        for flag in (flag for flag in flags if manual and flag not in manual):
            raise InputError(f"There is no option {flag}. Try `--help`.")


def _refuse(arguments: argparse.Namespace, keys: tuple[str, ...], needed: str) -> None:
    for key in keys:
        if getattr(arguments, key):
            raise InputError(f"--{key.replace('_', '-')} needs {needed}.")
