"""A paper's own forecasting exercise: several models at the same origins."""

from collections.abc import Callable, Mapping, Sequence

import pandas as pd

from macroterm.models.interface import Forecaster, Request
from macroterm.panels.known import Known
from macroterm.progress import progress
from macroterm.race.blocks import Block, forecast_block, stacked
from macroterm.race.rows import Recursion, by_year, with_outcomes


def forecast_together(
    makers: Mapping[str, Callable[[], Forecaster]],
    known: Known,
    origins: Sequence[pd.Period],
    request: Request,
) -> list[Recursion]:
    """The models get the same `Known` objects, so what they derive from one is derived once."""
    blocks: dict[str, list[Block]] = {name: [] for name in makers}
    for year in progress(by_year(origins), "years of forecast origins"):
        pasts = [known.at(origin) for origin in year]
        for name, make in makers.items():
            blocks[name].append(forecast_block(make(), pasts, request))
    return [with_outcomes(name, stacked(own), known, request) for name, own in blocks.items()]
