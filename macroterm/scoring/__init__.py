"""Scores of forecasts, and the tests of whether one is more accurate than another."""
