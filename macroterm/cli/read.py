"""`macroterm read`: what a data file is, and its content as tidy CSV."""

import argparse
import os
import sys
from functools import cache

from macroterm.cli.table_options import add_table_options, naming_flags, table_settings, with_flags
from macroterm.errors import printable
from macroterm.sources.describe import read_any
from macroterm.storage import as_text

_OF_VINTAGES = ("vintage_column", "changes_only")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file", help="CSV or other delimited text, xlsx, xls, parquet or Stata, or a folder of them"
    )
    add("--kind", choices=["yields", "macro", "vintages"], help="by default the headings decide")
    add_table_options(parser, "how to read the file; each is also a table's setting in the config")
    add("--vintage-column", metavar="HEADING", help="the column of a long table's vintages")
    add(
        "--changes-only",
        action=argparse.BooleanOptionalAction,
        help="whether a vintage holds only new and revised values",
    )


def main(arguments: argparse.Namespace) -> int:
    own = {key: value for key in _OF_VINTAGES if (value := getattr(arguments, key)) is not None}
    with naming_flags(_OF_VINTAGES):
        settings = table_settings(arguments) | own
        description, rows = read_any(arguments.file, arguments.kind, **settings)
    print(printable(with_flags(description)), file=sys.stderr)
    rows["month"] = rows["month"].dt.asfreq("D", "end").dt.to_timestamp()
    if "series" in rows:
        rows["series"] = rows["series"].map(cache(lambda name: printable(as_text(name))))
    try:
        rows.to_csv(sys.stdout.buffer, index=False, lineterminator="\n")
        sys.stdout.flush()
    except BrokenPipeError:  # as under `| head`; Python would complain again when it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
