"""From the jobs' blocks to the race's finished tables, with the combination and the pool."""

from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from macroterm.errors import InputError
from macroterm.models.interface import Request
from macroterm.panels.known import Known
from macroterm.race.blocks import ForecastBlock, PackedBlock, stacked
from macroterm.race.loop import Batch
from macroterm.race.pool import mean_forecast, pool
from macroterm.race.rows import Recursion, with_outcomes
from macroterm.settings.race import PoolRecipe


def gathered(
    batches: Iterable[Batch], optional: Collection[str] = (), hint: str = ""
) -> tuple[dict[str, ForecastBlock], dict[str, str]]:
    """Each model's forecasts from all origins, and the reason for each model that is left out.

    A model that failed at every origin is an error, unless it is among the `optional` ones.
    `hint` is a sentence for that error's message.
    """
    parts: dict[str, list[PackedBlock]] = {}
    left_out: dict[str, str] = {}
    for batch in batches:
        left_out |= batch.left_out
        for model, blocks in batch.blocks.items():
            parts.setdefault(model, []).extend(blocks)
    usable = {}
    for model in sorted(parts):
        block = stacked(parts[model])
        if np.isfinite(block.yields).any() or np.isfinite(block.returns).any():
            usable[model] = block
        elif any(status.converged for status in block.statuses):
            left_out[model] = "It forecasts none of the horizons and maturities that are asked for."
        else:
            note = block.statuses[-1].note.rstrip(".")
            failure = f"failed at every origin, the last time with: {note}."
            if model not in optional:
                remedy = "Mend it, or take it out of the race."
                raise InputError(" ".join(filter(None, [model, failure, hint, remedy])))
            left_out[model] = f"It {failure}"
    return usable, left_out


def assemble_race(
    blocks: Mapping[str, ForecastBlock],
    known: Known,
    request: Request,
    combined: Collection[str],
    recipe: PoolRecipe,
) -> Recursion:
    """The rows of forecasts.parquet and fits.csv, with two more models.

    They are `combination`, the mean of the `combined` models, and `pool`.
    """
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


def premia_by_origin(
    blocks: Mapping[str, ForecastBlock], maturities: Sequence[int]
) -> pd.DataFrame:
    """The rows of term_premia_by_origin.parquet: each premium as estimated at its origin."""
    parts = []
    for model, block in blocks.items():
        values = block.premia[:, [block.asked.maturities.index(each) for each in maturities]]
        row, column = np.nonzero(np.isfinite(values))
        columns = {"origin": block.origins[row], "maturity": np.array(maturities)[column]}
        rows = pd.DataFrame({"model": model, **columns, "term_premium": values[row, column]})
        parts.append(rows.assign(warning=np.array([s.warning for s in block.statuses])[row]))
    return pd.concat(parts, ignore_index=True)
