"""A distribution around each forecast, from its model's past errors and today's volatility.

Each past error is divided by the volatility known at its origin. The root mean square of those
known today, times today's volatility, is the scale of a Student t distribution, which is cut off
at `band_floor`. Its degrees of freedom are half the number of errors that do not overlap, so a
band with little evidence behind it is wider.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from macroterm.arrays import Array, IntArray
from macroterm.race.pool import floor_of
from macroterm.scoring.contests import KEYS
from macroterm.settings.evaluation import Bands
from macroterm.settings.race import PoolRecipe

LEVELS = (68, 90)
PROBABILITIES = (0.025, 0.05, 0.1, 0.16, 0.25, 0.35, 0.5, 0.65, 0.75, 0.84, 0.9, 0.95, 0.975)
NEWEST_WEIGHT = 0.06  # of the latest squared monthly change, in the recent variance
PERSISTENCE = 0.93  # the recent variance has this weight, to the power of half the horizon
LEAST_VOLATILITY = 0.01  # percentage points a month: a pegged yield would have none
LEAST_FREEDOM = 2.0
NORMAL = 1e7  # so many degrees of freedom make Student's t a normal distribution
BELOW_FLOOR = 1.0  # percentage points by which yields may break a record low


def band_floor(yields: pd.DataFrame, recipe: PoolRecipe, united_states: bool) -> pd.Series:
    """By month, the yield in percent at which the pool's distribution is cut off.

    It lies a point below the pool's floor, but never below `race.lower_bound`. In the United
    States it is the floor itself, except in a month when a raced yield is on or below that.
    """
    floor = floor_of(yields, recipe)
    lowered = (floor - BELOW_FLOOR).clip(lower=recipe.lower_bound)
    if not united_states:
        return lowered
    return floor.mask(yields.reindex(columns=list(recipe.maturities)).min(axis=1) <= floor, lowered)


def distributions(
    forecasts: pd.DataFrame,
    yields: pd.DataFrame,
    bands: Bands,
    floor: pd.Series | None = None,
    constant_variance: bool = False,
) -> pd.DataFrame:
    """Rows of forecasts.parquet with their `volatility`, `scale`, `freedom` and `floor`.

    `yields` is the curve and `floor` a series by month. `scale` is NaN until `min_errors` errors
    are known. `constant_variance` gives the yardstick: a normal that ignores volatility.
    """
    month = yields.index.get_indexer(forecasts["origin"])
    horizon = forecasts["horizon"].to_numpy()
    volatility = np.ones(len(month)) if constant_variance else _volatility(forecasts, yields, month)
    scaled = (forecasts["actual"] - forecasts["forecast"]).to_numpy() / volatility
    series = forecasts.groupby(["model", *KEYS], sort=False).ngroup().to_numpy()

    def total_known(values: Array) -> Array:
        """For each row, the sum of `values` over its series' rows whose outcome was known."""
        table = np.zeros((len(yields) + 1, series.max(initial=0) + 1))
        table[month + 1, series] = values
        sums, ended = table.cumsum(axis=0), month - horizon + 1
        forgotten = ended - (bands.window_months or len(table))
        return np.asarray(sums[ended.clip(0), series] - sums[forgotten.clip(0), series])

    count = total_known(np.isfinite(scaled) * 1.0)
    enough = np.where(count >= bands.min_errors, count, np.nan)
    lowest = np.full(len(month), -np.inf)
    if floor is not None:
        is_yield = (forecasts["target"] == "yield").to_numpy()
        lowest[is_yield] = floor.reindex(yields.index).to_numpy()[month[is_yield]]
    return forecasts.assign(
        volatility=volatility,
        scale=volatility * np.sqrt(total_known(np.nan_to_num(scaled) ** 2) / enough),
        freedom=NORMAL if constant_variance else np.maximum(count / (2 * horizon), LEAST_FREEDOM),
        floor=lowest,
    )


def values_at(rows: pd.DataFrame, probabilities: Sequence[float]) -> Array:
    """Quantiles (rows, probabilities), in percent, of the rows that `distributions` returns."""
    freedom, position = np.unique(rows["freedom"].to_numpy(), return_inverse=True)
    standard = stdtrit(freedom[:, None], np.asarray(probabilities))[position]
    forecast, scale, floor = (rows[[name]].to_numpy() for name in ("forecast", "scale", "floor"))
    return np.asarray(np.maximum(forecast + scale * standard, floor))


def band(rows: pd.DataFrame, level: float) -> tuple[Array, Array]:
    """The lower and upper ends (rows,) of the central band that holds `level` percent."""
    lower, upper = values_at(rows, [(100 - level) / 200, (100 + level) / 200]).T
    return lower, upper


def held(rows: pd.DataFrame, level: float) -> pd.Series:
    """1 where the band held the outcome, 0 where it did not, and NaN where either is unknown."""
    lower, upper = band(rows, level)
    inside = rows["actual"].between(lower, upper).astype(float)
    return inside.where(rows["actual"].notna() & rows["scale"].notna())


def quantiles(rows: pd.DataFrame, probabilities: Sequence[float] = PROBABILITIES) -> pd.DataFrame:
    """The rows of quantiles.parquet, for the yields among the rows of `distributions`."""
    rows = rows[(rows["target"] == "yield") & rows["scale"].notna()]
    keys = rows[["model", "origin", "horizon", "maturity"]]
    repeated = keys.take(np.repeat(np.arange(len(rows)), len(probabilities)))
    return repeated.reset_index(drop=True).assign(
        probability=np.tile(probabilities, len(rows)), value=values_at(rows, probabilities).ravel()
    )


def outlook(rows: pd.DataFrame) -> pd.DataFrame:
    """The forecasts from the last origin, with bands and their out-of-sample coverage.

    `coverage_68` is the share of `coverage_n` past outcomes that fell inside the band drawn at
    their own origin.
    """
    keys = ["model", *KEYS]
    past = rows[keys].assign(**{f"coverage_{level}": held(rows, level) for level in LEVELS})
    by_series = past.groupby(keys)
    record = by_series.mean().assign(coverage_n=by_series[past.columns[-1]].count())
    last = rows[rows["origin"] == rows["origin"].max()]
    table = last[["model", "origin", *KEYS, "forecast"]].join(record, on=keys)
    for level in LEVELS:
        table[f"lower_{level}"], table[f"upper_{level}"] = band(last, level)
    return table.reset_index(drop=True)


def _volatility(forecasts: pd.DataFrame, yields: pd.DataFrame, month: IntArray) -> Array:
    """Monthly volatility (rows,) of each row's yield at its origin, in percentage points.

    At the horizon h, the variance gives a recent mean of squared changes the weight
    PERSISTENCE^(h/2), and their mean since the first origin the rest.
    """
    column, maturities = pd.factorize(forecasts["maturity"])
    curve = yields.reindex(columns=maturities)
    squares = curve.ffill().diff().where(curve.notna()) ** 2
    recent = squares.ewm(alpha=NEWEST_WEIGHT).mean().to_numpy()[month, column]
    squares.iloc[: month.min(initial=len(curve))] = np.nan
    since_first_origin = squares.expanding().mean().to_numpy()[month, column]
    weight = PERSISTENCE ** (forecasts["horizon"].to_numpy() / 2)
    variance = weight * recent + (1 - weight) * since_first_origin
    return np.asarray(np.maximum(np.sqrt(variance), LEAST_VOLATILITY))
