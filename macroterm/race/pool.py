"""The pool: the equal-weight mean of a few forecasts, each first raised to a floor."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from macroterm.models.interface import HOLDING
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


def pool(forecasts: pd.DataFrame, yields: pd.DataFrame, recipe: PoolRecipe) -> pd.DataFrame:
    """The rows of the model `pool`, from those of its members."""
    members = forecasts[forecasts["model"].isin(recipe.members)]
    raised = floored(members, yields, floor_of(yields, recipe))
    return mean_forecast(raised, recipe.members, "pool")
