"""Scrambling the future changes no forecast. A model is covered as soon as it is registered."""

import numpy as np
import pandas as pd
import pytest

from macroterm.api import known
from macroterm.models.interface import Request
from macroterm.panels.calendar import months
from macroterm.race.gather import assemble_race, gathered
from macroterm.race.loop import run_race
from macroterm.settings.config import Config
from macroterm.settings.entrant import Entrant
from macroterm.settings.race import PoolRecipe
from macroterm.settings.register import FORECASTERS

ORIGINS = list(months("1999-02", "1999-03"))  # the second starts warm
REQUEST = Request((1, 12), (3, 24, 120), (24, 60))


def scrambled(table, after, rng):
    """Later rows shuffled and rescaled, which moves every moment and quantile."""
    values = table.to_numpy(copy=True)
    later = table.index > after
    values[later] = rng.permutation(values[later]) * rng.uniform(0.5, 20, values[later].shape)
    return pd.DataFrame(values, table.index, table.columns)


def forecasts(model, yields, macro, transforms, surveys):
    data = known(yields, macro, transforms, "percent", surveys, start="1982-01", macro_lag=1)
    batch = run_race([Entrant(model, *Config().forecaster(model))], data, ORIGINS, REQUEST)
    recipe = PoolRecipe(members=(model,), maturities=REQUEST.maturities)
    return assemble_race(gathered([batch])[0], data, REQUEST, [model], recipe).forecasts


@pytest.mark.parametrize("model", FORECASTERS)
def test_scrambling_what_was_not_yet_known(model, bundled_data, made_up_surveys):
    yields, macro, transforms = bundled_data
    rng = np.random.default_rng(0)
    answers = scrambled(made_up_surveys.set_index("date")[["value"]], ORIGINS[-1], rng)
    true = forecasts(model, yields, macro, transforms, made_up_surveys)
    false = forecasts(
        model,
        scrambled(yields, ORIGINS[-1], rng),
        scrambled(macro, ORIGINS[-1] - 1, rng),  # the origin's own month was not yet published
        transforms,
        made_up_surveys.assign(value=answers["value"].to_numpy()),
    )
    assert set(true["origin"]) == set(ORIGINS)
    assert not np.allclose(true["actual"], false["actual"])
    pd.testing.assert_frame_equal(
        true.drop(columns="actual"), false.drop(columns="actual"), check_exact=True
    )
