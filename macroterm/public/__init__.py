"""The parts of `macroterm.api` that are too large to stand in it."""
