"""The one rule of estimation that forecast errors prompted, and the caveat that goes with it."""

from dataclasses import replace
from typing import TypeVar

import pandas as pd

from macroterm.exhibits import Chart, Table

Exhibit = TypeVar("Exhibit", Table, Chart)


def restarts(fits: pd.DataFrame) -> int:
    """The number of origins at which one of these rows of fits.csv was restarted."""
    return int(fits.loc[fits["restarted"], "origin"].nunique())


def restart_caveat(fits: pd.DataFrame) -> str:
    """A caveat for scores that rest on these rows of fits.csv; empty if no fit was restarted."""
    if not (count := restarts(fits)):
        return ""
    return (
        f"At {count} of the origins a macro-yields fit was restarted, by a rule that was added "
        "after seeing large forecast errors without it. That may flatter the model, and any "
        "average that includes it."
    )


def with_caveat(exhibit: Exhibit, caveat: str) -> Exhibit:
    """The table or chart with `caveat` at the end of its note."""
    return replace(exhibit, note=f"{exhibit.note} {caveat}".strip())
