"""The pool: the equal-weight mean of a few forecasts, each first raised to a floor."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.models.interface import HOLDING
from macroterm.numerics.interpolation import linear
from macroterm.panels.returns import excess_return
from macroterm.settings.race import PoolRecipe

CELL = ["origin", "horizon", "target", "maturity"]


def floor_of(yields: pd.DataFrame, recipe: PoolRecipe) -> pd.Series:
    """By month, the yield in percent below which none is expected; minus infinity for no floor.

    By default it is the lower of zero and the lowest yield so far at the race's maturities.
    """
    if recipe.floor == "lowest_yield":
        lowest = yields.reindex(columns=list(recipe.maturities)).min(axis=1)
        floor = lowest.fillna(0).cummin().clip(upper=0)
    else:
        floor = pd.Series(-np.inf if recipe.floor is None else recipe.floor, yields.index)
    return floor.clip(lower=recipe.lower_bound).astype(float)


def floored(forecasts: pd.DataFrame, yields: pd.DataFrame, floor: pd.Series) -> pd.DataFrame:
    """Rows of forecasts.parquet with no yield below their origin's floor.

    A bond's excess return is held to what it would earn if sold at a yield on the floor.
    """
    month = yields.index.get_indexer(forecasts["origin"])
    is_yield = (forecasts["target"] == "yield").to_numpy()
    values = forecasts["forecast"].to_numpy(copy=True)
    floor = floor.reindex(yields.index)
    values[is_yield] = np.maximum(values, floor.to_numpy()[month])[is_yield]
    if not is_yield.all():
        bond, bonds = pd.factorize(forecasts["maturity"][~is_yield])
        sold = pd.DataFrame(dict.fromkeys(bonds - HOLDING, floor))
        most = excess_return(yields, sold, bonds, HOLDING).to_numpy()
        values[~is_yield] = np.fmin(values[~is_yield], most[month[~is_yield], bond])
    return forecasts.assign(forecast=values)


def mean_forecast(forecasts: pd.DataFrame, members: Collection[str], name: str) -> pd.DataFrame:
    """The mean of the members that have a forecast at each origin, horizon, target and maturity."""
    cells = forecasts[forecasts["model"].isin(members)].groupby(CELL)
    rows = cells.agg(forecast=("forecast", "mean"), actual=("actual", "first")).reset_index()
    return rows.assign(model=name)[forecasts.columns]


def carried(forecasts: Array, today: Array, maturities: Sequence[int]) -> Array:
    """A member's yields (..., maturities), with those that it lacks filled in.

    Its change from `today` is interpolated between its maturities, and carried beyond them.
    """
    filled = today + linear(forecasts - today, maturities, maturities)
    return np.where(np.isnan(forecasts), filled, forecasts)


def member_forecasts(
    forecasts: pd.DataFrame, yields: pd.DataFrame, recipe: PoolRecipe
) -> pd.DataFrame:
    """The members' rows as the pool averages them: `carried` to each other's yields, and floored.

    So one set of members makes the whole curve, and none bends it by dropping out.
    """
    members = forecasts[forecasts["model"].isin(recipe.members)]
    own = members[members["target"] == "yield"]
    table = own.pivot(index=["model", *CELL[:-1]], columns="maturity", values="forecast")
    if len(gappy := table[table.isna().any(axis=1)]):
        today = yields.reindex(gappy.index.get_level_values("origin"), columns=gappy.columns)
        values = carried(gappy.to_numpy(), today.to_numpy(), gappy.columns)
        filled = pd.DataFrame(values, gappy.index, gappy.columns)
        added = filled.where(gappy.isna()).stack().dropna().rename("forecast").reset_index()
        outcomes = own.drop_duplicates(CELL)[[*CELL, "actual"]]
        members = pd.concat([members, added.merge(outcomes)], ignore_index=True)
    return floored(members, yields, floor_of(yields, recipe))


def pool(forecasts: pd.DataFrame, yields: pd.DataFrame, recipe: PoolRecipe) -> pd.DataFrame:
    """The rows of the model `pool`, from those of its members."""
    return mean_forecast(member_forecasts(forecasts, yields, recipe), recipe.members, "pool")
