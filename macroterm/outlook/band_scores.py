"""How good the predictive distributions were: their CRPS, and how often their bands held."""

import numpy as np
import pandas as pd
from scipy.special import betaln, stdtr

from macroterm.arrays import Array
from macroterm.outlook.bands import LEVELS, held
from macroterm.outlook.draws import PAIR

CALIBRATION_LEVELS = (10, 20, 30, 40, 50, 60, 68, 80, 90, 95)


def crps(rows: pd.DataFrame) -> pd.Series:
    """The continuous ranked probability score of each distribution, in percentage points.

    It is the integral of the squared gap between the distribution function and a step at the
    outcome. For a forecast without any spread it is the absolute error.
    """
    forecast, actual, freedom, floor = (
        rows[name].to_numpy() for name in ("forecast", "actual", "freedom", "floor")
    )
    scale = np.maximum(rows["scale"].to_numpy(), 1e-12)
    raised = np.maximum(actual, floor)
    outcome = (raised - forecast) / scale
    area = _area(outcome, freedom) + _area(-outcome, freedom)
    cut = np.isfinite(floor)
    area[cut] -= _area((floor - forecast)[cut] / scale[cut], freedom[cut])
    return pd.Series(scale * area + raised - actual, rows.index)


def _area(x: Array, freedom: Array) -> Array:
    """The integral of the square of Student's distribution function, from minus infinity to x."""
    log_norm = betaln(0.5, freedom / 2)
    density = np.exp(-(freedom + 1) / 2 * np.log1p(x**2 / freedom) - log_norm) / np.sqrt(freedom)
    below, doubled = stdtr(freedom, x), 2 * freedom - 1
    tail = np.exp(betaln(0.5, freedom - 0.5) - 2 * log_norm) * np.sqrt(freedom)
    tail *= stdtr(doubled, x * np.sqrt(doubled / freedom))
    return np.asarray(
        x * below**2 + 2 * ((freedom + x**2) * density * below - tail) / (freedom - 1)
    )


def band_scores(rows: pd.DataFrame, yardstick: pd.DataFrame) -> pd.DataFrame:
    """The rows of band_scores.csv. Both frames come from `distributions`.

    `yardstick` is the random walk's with a constant variance, and is scored on each model's own
    origins.
    """
    rows, yardstick = _scored(rows), _scored(yardstick)
    cell = ["origin", *PAIR]
    losses = rows[["model", *cell]].assign(
        crps=crps(rows), **{f"coverage_{level}": held(rows, level) for level in LEVELS}
    )
    losses = losses.merge(yardstick[cell].assign(relative_crps=crps(yardstick)), on=cell)
    by_pair = losses.drop(columns="origin").groupby(["model", *PAIR])
    table = by_pair.mean()
    table["relative_crps"] = table["crps"] / table["relative_crps"]
    table["n"] = by_pair.size()
    return table[["n", "crps", "relative_crps", *table.filter(like="coverage")]].reset_index()


def calibration(rows: pd.DataFrame) -> pd.DataFrame:
    """The percent of outcomes inside each central band: a row a level, and a column a horizon."""
    rows = _scored(rows)
    shares = {
        level: 100 * held(rows, level).groupby(rows["horizon"]).mean()
        for level in CALIBRATION_LEVELS
    }
    return pd.DataFrame(shares).T.rename_axis(index="level")


def _scored(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[(rows["target"] == "yield") & rows["scale"].notna() & rows["actual"].notna()]
