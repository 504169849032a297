"""Joint draws of the future curve from the last origin, and the probabilities that they give."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from macroterm.arrays import Array
from macroterm.settings.evaluation import Bands

PAIR = ["horizon", "maturity"]
LARGE_MOVE = 1.0  # percentage points


def joint_draws(rows: pd.DataFrame, bands: Bands) -> pd.DataFrame:
    """The rows of draws.parquet, from one model's `distributions`.

    There is one draw for each past origin whose errors are all known. At each horizon and
    maturity, the rank of its scaled error among the others says at which quantile of today's
    distribution it lies. So yields move together as the errors did, and the draws agree with the
    bands.
    """
    rows = rows[rows["target"] == "yield"]
    last = rows["origin"].max()
    today = rows[(rows["origin"] == last) & rows["scale"].notna()].set_index(PAIR).sort_index()
    past = past_errors(rows, today.index, bands)[today.index]
    values = at_ranks(past, today)
    cells = today.reset_index()[["model", "origin", *PAIR]]
    draws = cells.take(np.tile(np.arange(len(cells)), len(past))).reset_index(drop=True)
    draws.insert(2, "draw", np.repeat(np.arange(len(past)), len(cells)))
    return draws.assign(value=values.ravel())


def past_errors(rows: pd.DataFrame, cells: pd.Index, bands: Bands) -> pd.DataFrame:
    """One model's errors over their volatility, origins by pairs of horizon and maturity.

    The origins are those whose errors are known at all the `cells`, or none if they are too few.
    """
    scaled = rows.assign(error=(rows["actual"] - rows["forecast"]) / rows["volatility"])
    past = scaled.pivot(index="origin", columns=PAIR, values="error")
    past = past[past[cells].notna().all(axis=1)].iloc[-(bands.window_months or len(past)) :]
    return past if len(past) >= bands.min_errors and len(cells) else past[:0]


def at_ranks(errors: pd.DataFrame, today: pd.DataFrame) -> Array:
    """Yields (origins, cells) that lie in `today`'s distributions as the `errors` rank."""
    shares = (errors.rank(method="first").to_numpy() - 0.5) / max(len(errors), 1)
    forecast, scale, freedom, floor = today[["forecast", "scale", "freedom", "floor"]].to_numpy().T
    return np.asarray(np.maximum(forecast + scale * stdtrit(freedom, shares), floor))


def probabilities(draws: pd.DataFrame, today: pd.Series, short: int, long: int) -> pd.DataFrame:
    """The rows of probabilities.csv: the share of draws in which each event holds, by horizon.

    `today` is the curve by maturity, and `short` and `long` are the two maturities of the events.
    """
    columns = ["event", "horizon", "probability", "short_maturity", "long_maturity"]
    if not {short, long} <= set(draws["maturity"]) & set(today.dropna().index):
        return pd.DataFrame(columns=columns)
    curves = draws.pivot(index=["horizon", "draw"], columns="maturity", values="value")
    curves = curves[sorted({short, long})].dropna()
    events = {
        "short_lower": curves[short] < today[short],
        "inverted": curves[long] < curves[short],
        "long_moves": (curves[long] - today[long]).abs() > LARGE_MOVE,
        "long_rises": curves[long] - today[long] > LARGE_MOVE,
        "long_falls": curves[long] - today[long] < -LARGE_MOVE,
    }
    if short == long:
        del events["inverted"]
    shares = pd.DataFrame(events).groupby("horizon").mean().rename_axis(columns="event").T.stack()
    table = shares.rename("probability").reset_index()
    return table.assign(short_maturity=short, long_maturity=long)[columns]
