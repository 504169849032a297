"""`macroterm init`: a starter config with every key explained."""

import argparse
from pathlib import Path

from macroterm.errors import InputError
from macroterm.settings.loading.reference import starter_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", type=Path, default="macroterm.yaml", help="by default macroterm.yaml"
    )


def main(arguments: argparse.Namespace) -> int:
    try:
        with arguments.file.open("x", encoding="utf-8") as file:
            file.write(starter_config(str(arguments.file)))
    except FileExistsError:
        raise InputError(f"{arguments.file} exists and is left alone. Name another file.") from None
    except OSError as error:
        raise InputError(f"Cannot write {arguments.file}: {error.strerror}.") from None
    print(f"Wrote {arguments.file}. Edit it, then: macroterm run --configfile {arguments.file}")
    return 0
