from functools import partial

import numpy as np
import pandas as pd
import pytest

from macroterm import api

SMALL = {"first_origin": "2016-01", "horizons": [1, 12], "maturities": [3, 120]}


class Shifted:
    def __init__(self, by):
        self.by = by

    def forecast(self, known, request):
        today = known.curve(request.maturities).iloc[-1] + self.by
        return api.Forecast(pd.DataFrame([today] * len(request.horizons), request.horizons))


def test_an_own_model_is_scored_as_by_hand(data):
    result = api.race(data, [], {"mine": partial(Shifted, 0.25)}, **SMALL)
    curve, ratios = data.curve([3, 120]), []
    for horizon in (1, 12):
        change = (curve.shift(-horizon) - curve).loc["2016-01":]
        ratios += [*((change - 0.25) ** 2).mean() / (change**2).mean()]
    assert result.scores["mine"] == pytest.approx(np.prod(ratios) ** 0.25)
    assert set(result.forecasts["model"]) == {*result.fits["model"]}


def test_the_pool_does_without_the_members_that_lack_data(data):
    with pytest.warns(UserWarning, match="is left out of the pool") as caught:
        result = api.race(api.known(data.yields), **SMALL)
    assert len(caught) == 3
    rows = result.forecasts[result.forecasts["target"] == "yield"]
    wide = rows.pivot(index=["origin", "horizon", "maturity"], columns="model", values="forecast")
    mean = wide[["random_walk", "expectations"]].clip(lower=0).mean(axis=1)
    np.testing.assert_allclose(wide["pool"], mean)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"models": ["yield_vra"]}, "no model 'yield_vra'"),
        ({"models": "pool"}, "as a list"),
        ({"models": [], "own": {"mine": Shifted(1)}}, "give the class itself"),
        ({"models": [], "settings": {"favar": {}}}, "no built-in model in the race"),
        ({"models": ["diebold_li"], "settings": {"diebold_li": {"decai": 1}}}, "`decay`"),
        ({"models": [], "start": "2000-01"}, "`known`"),
    ],
)
def test_bad_arguments_are_refused(data, arguments, message):
    with pytest.raises(api.InputError, match=message):
        api.race(data, **arguments, **SMALL)


def test_an_own_model_that_alters_its_data_disturbs_no_other(data):
    class Careless(Shifted):
        def forecast(self, known, request):
            known.yields.iloc[-1] += 1
            return super().forecast(known, request)

    own = {"careless": partial(Careless, 0), "mine": partial(Shifted, 0)}
    scores = api.race(data, [], own, **SMALL).scores
    assert scores["mine"] == 1 < scores["careless"]


@pytest.mark.parametrize("model", ["macro_yields", "trend_cycle"])
def test_a_model_that_is_named_and_cannot_run_is_an_error(data, model):
    with pytest.raises(api.InputError):
        api.race(api.known(data.yields), [model], **SMALL)
