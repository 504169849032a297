"""Yield forecasts, term premia and macro risks from five macro-finance models."""

__version__ = "0.3.0"
