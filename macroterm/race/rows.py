"""Recursive forecasts: refit at every origin on what was known then, and join the outcomes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError, ShortSample
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import HOLDING, Forecaster, Request
from macroterm.panels.calendar import months
from macroterm.panels.known import Known
from macroterm.panels.returns import excess_return, excess_returns
from macroterm.progress import progress
from macroterm.race.blocks import Block, forecast_block, stacked

KEYS = ["model", "origin", "horizon", "target", "maturity"]
FIT_TYPES = {"converged": bool, "iterations": int, "loglik": float, "note": str, "warning": str}


@dataclass(frozen=True)
class Recursion:
    """Rows of forecasts.parquet and of fits.csv."""

    forecasts: pd.DataFrame
    fits: pd.DataFrame


def origins_of_batch(
    known: Known, first: str, batch: int = 0, batches: int = 1, last: str | None = None
) -> list[pd.Period]:
    """Whole calendar years of origins, dealt out in turn so that the batches cost alike."""
    if not known.yields.index[0] < pd.Period(first, "M") <= known.origin:
        raise ShortSample(
            f"`first_origin` is {first}, and the sample runs from {known.yields.index[0]} to "
            f"{known.origin}. Choose a month inside it that leaves enough data to fit on."
        )
    if known.vintages:
        earliest = known.vintages.months[0] + known.sample.vintage_delay
        if pd.Period(first, "M") < earliest:
            raise InputError(
                f"`first_origin` is {first}, and the first vintage is there from {earliest}. "
                f"Earlier forecasts would not be in real time: set it to {earliest} or later."
            )
    final = min(known.origin, pd.Period(last or known.origin, "M"))
    return [origin for origin in months(first, final) if origin.year % batches == batch]


def by_year(origins: Iterable[pd.Period]) -> list[list[pd.Period]]:
    """The origins of each block. Warm starts stay within one, so batches change no number."""
    return [list(year) for _, year in groupby(origins, key=lambda origin: origin.year)]


def forecast_recursively(
    model: str,
    make: Callable[[], Forecaster],
    known: Known,
    origins: Sequence[pd.Period],
    request: Request,
    lower_bound: float | None = None,
) -> Recursion:
    """Forecasts of one model from each origin, beside the outcomes that `known` holds."""
    blocks = [
        forecast_block(make(), [known.at(origin) for origin in year], request)
        for year in progress(by_year(origins) or [[]], f"{model}: years")
    ]
    return with_outcomes(model, stacked(blocks), known, request, lower_bound)


def with_outcomes(
    model: str, block: Block, known: Known, request: Request, lower_bound: float | None = None
) -> Recursion:
    """A block as rows in the order of `KEYS`, each beside its outcome if `known` holds it."""
    asked, origins = block.asked, block.origins
    curves = block.yields if lower_bound is None else np.maximum(block.yields, lower_bound)
    today = block.ordinals - known.yields.index[0].ordinal
    later = np.full((max(request.horizons), len(request.maturities)), np.nan)
    actual = np.vstack([known.curve(request.maturities).to_numpy(), later])
    columns = [asked.maturities.index(maturity) for maturity in request.maturities]
    parts: dict[tuple[int, str], tuple[Sequence[int], Array, Array]] = {
        (horizon, "yield"): (
            request.maturities,
            curves[:, asked.horizons.index(horizon), columns],
            actual[today + horizon],
        )
        for horizon in request.horizons
    }
    if bonds := request.return_maturities:
        sold = pd.DataFrame(curves[:, asked.horizons.index(HOLDING)], origins, asked.maturities)
        implied = excess_return(known.yields, sold.reindex(known.yields.index), bonds)
        parts[HOLDING, "excess_return"] = (
            bonds,
            np.where(np.isnan(block.returns), implied.to_numpy()[today], block.returns),
            excess_returns(known.yields, bonds).to_numpy()[today],
        )
    return Recursion(_rows(model, origins, parts), fit_rows(model, origins, block.statuses))


def joined(parts: Iterable[Recursion]) -> Recursion:
    """Several batches or models as one, in an order that does not depend on the batches."""
    parts = list(parts)
    forecasts = pd.concat([part.forecasts for part in parts])
    fits = pd.concat([part.fits for part in parts])
    return Recursion(
        forecasts.sort_values(KEYS, ignore_index=True),
        fits.sort_values(["model", "origin"], ignore_index=True),
    )


def fit_rows(
    model: str, origins: Iterable[pd.Period], statuses: Iterable[FitStatus]
) -> pd.DataFrame:
    """The rows of fits.csv. An in-sample fit's origin is the last month of its sample."""
    rows = pd.DataFrame(map(vars, statuses), columns=list(FIT_TYPES)).astype(FIT_TYPES)
    rows.insert(0, "origin", pd.PeriodIndex(list(origins), freq="M"))
    rows.insert(0, "model", model)
    return rows


def _rows(
    model: str,
    origins: pd.PeriodIndex,
    parts: dict[tuple[int, str], tuple[Sequence[int], Array, Array]],
) -> pd.DataFrame:
    """`parts` has the maturities, forecasts and outcomes of each horizon and target."""
    keys = sorted(parts)
    cells = pd.DataFrame(
        [(*key, maturity) for key in keys for maturity in parts[key][0]], columns=KEYS[2:]
    )
    forecasts, actual = (np.hstack([parts[key][side] for key in keys]) for side in (1, 2))
    row, cell = np.nonzero(np.isfinite(forecasts))
    rows = cells.take(cell).reset_index(drop=True)
    rows.insert(0, "origin", origins[row])
    rows.insert(0, "model", model)
    return rows.assign(forecast=forecasts[row, cell], actual=actual[row, cell])
