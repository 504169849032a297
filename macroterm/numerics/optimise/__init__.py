"""Searches for a likelihood's maximum, each for another kind of problem."""
