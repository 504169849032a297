"""The race's finished table: every model's forecasts, their combination and the pool."""

from collections.abc import Collection, Mapping

import pandas as pd

from macroterm.models.interface import Request
from macroterm.panels.known import Known
from macroterm.race.blocks import Block
from macroterm.race.pool import mean_forecast, pool
from macroterm.race.rows import Recursion, with_outcomes
from macroterm.settings.race import PoolRecipe


def assemble_race(
    blocks: Mapping[str, Block],
    known: Known,
    request: Request,
    combined: Collection[str],
    recipe: PoolRecipe,
) -> Recursion:
    """Join the outcomes, and add `combination`, the mean of the `combined`, and `pool`."""
    parts = [
        with_outcomes(model, blocks[model], known, request, recipe.lower_bound)
        for model in sorted(blocks)
    ]
    rows = pd.concat([part.forecasts for part in parts])
    means = [mean_forecast(rows, combined, "combination"), pool(rows, known.yields, recipe)]
    return Recursion(
        pd.concat([rows, *means]).sort_values("model", kind="stable", ignore_index=True),
        pd.concat([part.fits for part in parts], ignore_index=True),
    )
