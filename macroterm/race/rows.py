"""Blocks of forecasts as rows of forecasts.parquet and fits.csv, beside their outcomes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import HOLDING, Request
from macroterm.panels.known import Known
from macroterm.panels.returns import excess_return, excess_returns
from macroterm.race.blocks import ForecastBlock

KEYS = ["model", "origin", "horizon", "target", "maturity"]
FIT_TYPES = {
    "converged": bool,
    "iterations": int,
    "loglik": float,
    "note": str,
    "warning": str,
    "on_bound": bool,
    "restarted": bool,
}


@dataclass(frozen=True)
class Recursion:
    """Recursive forecasts: the rows of forecasts.parquet, in percent, and those of fits.csv."""

    forecasts: pd.DataFrame
    fits: pd.DataFrame


def with_outcomes(
    model: str,
    block: ForecastBlock,
    known: Known,
    request: Request,
    lower_bound: float | None = None,
) -> Recursion:
    """A block as rows in the order of `KEYS`, each beside its outcome if `known` holds it.

    Yields are first raised to `lower_bound`. Excess returns that the model does not give follow
    from its 12-month forecasts of yields.
    """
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
