"""`macroterm resume`: the same as `run`, since a dead run leaves no lock and no false receipt."""

from macroterm.cli.run import add_arguments, main

__all__ = ["add_arguments", "main"]
