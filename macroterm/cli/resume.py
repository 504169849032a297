"""`macroterm resume`: lift a dead run's lock, and redo the jobs that it left unfinished."""

import argparse

from macroterm.cli import run
from macroterm.cli.run import add_arguments

__all__ = ["add_arguments", "main"]


def main(arguments: argparse.Namespace) -> int:
    run.run_workflow(run.settings_of(arguments), [*arguments.for_snakemake, "--unlock"], True)
    arguments.for_snakemake.append("--rerun-incomplete")
    return run.main(arguments)
