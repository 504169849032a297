"""`macroterm read`: what a data file is, and its content as tidy CSV."""

import argparse
import os
import sys

from macroterm.cli.table_options import add_table_options, naming_flags, table_settings
from macroterm.errors import printable
from macroterm.sources.describe import read_any
from macroterm.storage import as_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file", help="CSV or other delimited text, xlsx, xls, parquet or Stata, or a folder of them"
    )
    add("--kind", choices=["yields", "macro"], help="by default the headings decide")
    add_table_options(parser, "how to read the file; each is also a table's setting in the config")


def main(arguments: argparse.Namespace) -> int:
    with naming_flags():
        description, rows = read_any(arguments.file, arguments.kind, **table_settings(arguments))
    print(printable(description), file=sys.stderr)
    rows["month"] = rows["month"].dt.asfreq("D", "end").dt.to_timestamp()
    if "series" in rows:
        rows["series"] = rows["series"].map(as_text).map(printable)
    try:
        rows.to_csv(sys.stdout.buffer, index=False, lineterminator="\n")
        sys.stdout.flush()
    except BrokenPipeError:  # as under `| head`; Python would complain again when it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
