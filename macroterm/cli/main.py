"""The entry point, which hands over to one module a command."""

import argparse
import importlib
import sys
from collections.abc import Sequence

from macroterm import __version__
from macroterm.errors import InputError, printable
from macroterm.workflow.console import show

COMMANDS = {
    "outlook": "write the briefing, from a preset's data or from a file with your own curve",
    "archive": "freeze the present outlook under its curve's date; takes the options of outlook",
    "run": "run the pipeline in this folder; takes any snakemake argument",
    "resume": "go on after a run was killed or cancelled; takes the arguments of run",
    "init": "write a commented starter config",
    "read": "say what kind of file a data file is, and print it as tidy CSV",
    "refresh": "download the sources again",
}


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        print(f"macroterm {__version__}")
        parser.exit()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command in `arguments`, by default the process's own, and return its exit code."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    parser = argparse.ArgumentParser(
        prog="macroterm",
        description="Yield forecasts, term premia and macro risks from five macro-finance models.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if arguments[:1] == [name]:  # the others' imports would slow every start
            module = importlib.import_module(f"macroterm.cli.{name}")
            module.add_arguments(command)
    parsed, rest = parser.parse_known_args(arguments)
    if hasattr(parsed, "for_snakemake"):
        parsed.for_snakemake = rest
    elif rest:
        parser.error(printable(f"unrecognized arguments: {' '.join(rest)}"))
    try:
        return int(module.main(parsed))
    except InputError as error:
        show(f"macroterm: {error}", sys.stderr)
        return 1
