"""The one rule of estimation that forecast errors prompted, and the caveat that goes with it."""

from dataclasses import replace
from typing import TypeVar

import pandas as pd

from macroterm.exhibits import Chart, Table

Exhibit = TypeVar("Exhibit", Table, Chart)
# From the note of models/macro_yields/fit.py, which the report's jobs should not have to import.
_RESTARTED = "second start, as"


def restarts(fits: pd.DataFrame) -> int:
    """At how many origins one of these rows of fits.csv was restarted."""
    return int(fits.loc[fits["note"].str.contains(_RESTARTED), "origin"].nunique())


def restart_caveat(fits: pd.DataFrame) -> str:
    """For the scores of the forecasts with these rows of fits.csv. Empty if no fit restarted."""
    if not (count := restarts(fits)):
        return ""
    return (
        f"At {count} of the origins a macro-yields fit was restarted, by a rule that was added "
        "after seeing large forecast errors without it. That may flatter the model, and any "
        "average that includes it."
    )


def with_caveat(exhibit: Exhibit, caveat: str) -> Exhibit:
    return replace(exhibit, note=f"{exhibit.note} {caveat}".strip())
