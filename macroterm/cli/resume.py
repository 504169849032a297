"""`macroterm resume`: the same as `run`, since a dead run leaves no lock."""

from macroterm.cli.run import add_arguments, main

__all__ = ["add_arguments", "main"]
