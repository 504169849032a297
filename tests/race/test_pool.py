import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.panels.calendar import months
from macroterm.race.pool import floor_of, pool
from macroterm.settings.config import load_config
from macroterm.settings.race import POOLED, PoolRecipe

MONTHS = months("2015-01", "2015-04")
YIELDS = pd.DataFrame({1: -9.0, 12: [0.5, -0.4, -0.2, -0.7], 24: 1.0}, MONTHS)
RECIPE = PoolRecipe(members=("a", "b"), maturities=(12, 24))
OWN = {"forecaster": "random_walk"}


def rows(target, maturity, **forecasts):
    table = pd.DataFrame(forecasts, MONTHS).rename_axis(index="origin", columns="model")
    long = table.stack().dropna().rename("forecast").reset_index()
    return long.assign(horizon=12, target=target, maturity=maturity, actual=np.nan)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, [0, -0.4, -0.4, -0.7]),
        ({"lower_bound": -0.5}, [0, -0.4, -0.4, -0.5]),
        ({"floor": 0.25}, [0.25] * 4),
        ({"floor": None}, [-np.inf] * 4),
    ],
)
def test_the_floor_follows_the_lowest_yield_so_far_or_the_setting(settings, expected):
    assert floor_of(YIELDS, RECIPE.model_copy(update=settings)).tolist() == expected


def test_members_are_raised_to_the_floor_before_they_are_averaged():
    forecasts = rows("yield", 12, a=-3.0, b=[1, 1, np.nan, 1], other=50.0)
    np.testing.assert_allclose(pool(forecasts, YIELDS, RECIPE)["forecast"], [0.5, 0.3, -0.4, 0.15])


@pytest.mark.parametrize("floor", ["lowest_yield", None])
def test_the_pools_return_is_that_of_its_yield_forecast(floor):
    def returns(sold):
        return (2 * YIELDS[24] - YIELDS[12]).to_numpy() - sold

    forecasts = pd.concat(
        [rows("yield", 12, a=-3.0, b=1.0), rows("excess_return", 24, a=returns(-3), b=returns(1))]
    )
    pooled = pool(forecasts, YIELDS, RECIPE.model_copy(update={"floor": floor})).set_index("target")
    expected = returns(pooled.loc["yield", "forecast"].to_numpy())
    np.testing.assert_allclose(pooled.loc["excess_return", "forecast"], expected)


def members(**race):
    return load_config({"race": race}).race.pool_recipe.members


def test_a_users_model_is_pooled_only_when_it_is_named():
    extra = {"expectations": OWN}
    assert set(members(extra_models=extra)) == set(POOLED) - {"expectations"}
    assert members(extra_models=extra, pool={"members": ["expectations"]}) == ("expectations",)
    assert members(extra_models={"pool": OWN}) == ()


def test_a_member_that_is_not_in_the_race_is_refused():
    with pytest.raises(InputError, match=r"pool\.members: 'favar' is not in"):
        members(models=["macro_yields"], pool={"members": ["favar"]})


def test_a_member_that_lacks_a_maturity_carries_its_change_there():
    yields = pd.DataFrame({12: 1.0, 24: 2.0, 60: 3.0, 360: 5.0}, MONTHS)
    forecasts = pd.concat(
        [
            rows("yield", 12, a=1.0, b=0.6),
            rows("yield", 24, a=2.0),
            rows("yield", 60, a=3.0, b=2.2),
            rows("yield", 360, a=5.0),
        ]
    )
    pooled = pool(forecasts, yields, RECIPE).pivot(
        index="origin", columns="maturity", values="forecast"
    )
    np.testing.assert_allclose(pooled - yields, [[-0.2, -0.25, -0.4, -0.4]] * 4)
