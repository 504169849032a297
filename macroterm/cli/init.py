"""`macroterm init`: a starter config with every key explained."""

import argparse
import shlex
from pathlib import Path

from macroterm.errors import InputError, printable
from macroterm.settings.loading.reference import starter_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, default="macroterm.yaml", help="by default macroterm.yaml"
    )


def main(arguments: argparse.Namespace) -> int:
    name = printable(str(arguments.file))
    try:
        with arguments.file.open("x", encoding="utf-8") as file:
            file.write(starter_config(shlex.quote(name)))
    except FileExistsError:
        raise InputError(f"{arguments.file} exists and is left alone. Name another file.") from None
    except OSError as error:
        raise InputError(f"Cannot write {arguments.file}: {error.strerror}.") from None
    print(f"Wrote {name}. Edit it, then: macroterm run --configfile {shlex.quote(name)}")
    return 0
