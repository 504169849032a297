from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from macroterm.errors import InputError
from macroterm.outlook.band_scores import calibration, crps
from macroterm.outlook.bands import band_floor, distributions, held, outlook
from macroterm.outlook.draws import probabilities
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.race.pool import pool
from macroterm.settings.evaluation import Bands, EvaluationSettings
from macroterm.settings.race import PoolRecipe

RECIPE = PoolRecipe(members=("random_walk", "falling"), maturities=(3, 120))
SETTINGS = EvaluationSettings()
CELL = ["model", "origin", "horizon", "maturity"]


def curve(months, volatility=0.2, level=50.0, correlation=0.6):
    """Two random walks. Far above zero, no floor matters."""
    rng = np.random.default_rng(0)
    shocks = rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], months)
    values = level + (shocks.T * volatility).T.cumsum(axis=0)
    return pd.DataFrame(values, pd.period_range("1800-01", periods=months, freq="M"), [3, 120])


def race(yields, horizons=(1, 12), recipe=RECIPE):
    parts = [
        pd.DataFrame({"forecast": now - drift * horizon, "actual": now.shift(-horizon)})
        .iloc[12:]
        .assign(model=model, target="yield", horizon=horizon, maturity=maturity)
        for model, drift in (("random_walk", 0), ("falling", 0.01))
        for horizon in horizons
        for maturity, now in yields.items()
    ]
    rows = pd.concat(parts).reset_index(names="origin")
    return pd.concat([rows, pool(rows, yields, recipe)], ignore_index=True)


def walk(yields, bands=SETTINGS.bands, **options):
    return distributions(race(yields).query("model == 'random_walk'"), yields, bands, **options)


def test_the_bands_of_a_normal_random_walk_have_its_width_and_hold_their_share():
    rows = walk(curve(3000))
    late = rows[rows["origin"] > "1900-01"]
    widths = late.groupby("horizon")["scale"].mean()
    np.testing.assert_allclose(widths, 0.2 * np.sqrt([1, 12]), rtol=0.08)
    shares = calibration(rows)
    np.testing.assert_allclose(shares.sub(shares.index, axis=0), 0, atol=4)


def test_bands_that_follow_volatility_hold_in_storms_and_score_better():
    stormy = np.arange(2400) // 120 % 2 == 1
    yields = curve(2400, np.where(stormy, 0.4, 0.1))
    moving, constant = (
        walk(yields, constant_variance=flag).query("horizon == 1") for flag in (False, True)
    )
    storm = moving["origin"].isin(yields.index[stormy])
    assert moving.loc[storm, "scale"].mean() > 2 * moving.loc[~storm, "scale"].mean()
    assert held(moving[storm], 90).mean() > 0.86 > 0.8 > held(constant[storm], 90).mean()
    assert crps(moving).mean() < crps(constant).mean()


@pytest.mark.parametrize(
    ("actual", "freedom", "floor"),
    [(1.7, 2.0, -np.inf), (-0.3, 5.5, 0.0), (0.9, 30.0, 0.4), (2.0, 3.0, 1.5), (0.2, 1e7, -np.inf)],
)
def test_the_crps_is_the_integral_that_defines_it(actual, freedom, floor):
    def below(x):
        return stats.t.cdf(x, freedom, 1.0, 0.7) * (x >= floor)

    edges = sorted({-np.inf, floor, actual, np.inf})
    expected = sum(
        integrate.quad(lambda x: (below(x) - (x >= actual)) ** 2, *ends)[0]
        for ends in pairwise(edges)
    )
    row = {"forecast": 1.0, "scale": 0.7, "actual": actual, "freedom": freedom, "floor": floor}
    assert crps(pd.DataFrame([row])).iloc[0] == pytest.approx(expected, abs=1e-6)


def test_scrambling_the_future_moves_no_forecast_floor_or_quantile():
    yields = curve(200, level=0.5)
    cut, other = yields.index[150], yields.copy()
    other.loc[cut + 1 :] = np.random.default_rng(1).normal(-5, 9, (49, 2))
    true, false = (measure_uncertainty(race(y), y, RECIPE, SETTINGS)[1] for y in (yields, other))
    past = true["origin"] <= cut
    assert not np.allclose(true.loc[~past, "value"], false.loc[~past, "value"])
    pd.testing.assert_frame_equal(true[past], false[past], check_exact=True)


def test_quantiles_never_cross_and_with_the_draws_respect_the_floor():
    yields = -curve(200, level=-1)
    _, quantiles, draws = measure_uncertainty(race(yields), yields, RECIPE, SETTINGS, None, False)
    table = quantiles.pivot(index=CELL, columns="probability", values="value")
    assert {0.05, 0.16, 0.5, 0.84, 0.95} <= set(table.columns)
    assert set(quantiles["model"]) == {"pool", "random_walk"}
    assert (np.diff(table.to_numpy()) >= 0).all()
    floor = yields.min(axis=1).cummin().clip(upper=0) - 1
    for rows in (quantiles, draws):
        assert (rows["value"].to_numpy() - floor[rows["origin"]].to_numpy()).min() == 0


@pytest.mark.parametrize(
    ("united_states", "lower_bound", "expected"),
    [(True, None, [0, -1.2, -0.2]), (False, None, [-1, -1.2, -1.2]), (False, -0.5, [-0.5] * 3)],
)
def test_where_the_distribution_is_cut_off(united_states, lower_bound, expected):
    yields = pd.DataFrame({3: [0.5, -0.2, 0.1], 120: 2.0})
    recipe = RECIPE.model_copy(update={"lower_bound": lower_bound})
    assert band_floor(yields, recipe, united_states).tolist() == pytest.approx(expected)


@pytest.mark.parametrize("united_states", [True, False])
def test_a_yield_at_a_record_low_may_fall_further(united_states):
    yields = curve(200)
    yields.iloc[-1] = yields.min(axis=None) - 0.1, yields[120].iloc[-1]
    yields -= yields[3].iloc[-1] + 0.3
    summary = measure_uncertainty(race(yields), yields, RECIPE, SETTINGS, None, united_states)[0]
    chances = summary.probabilities.query("event == 'short_lower'")["probability"]
    assert chances.tolist() == pytest.approx([0.5, 0.5], abs=0.01)


def test_the_degrees_of_freedom_are_half_the_errors_that_do_not_overlap():
    last = walk(curve(12 + 12 + 120)).groupby("horizon")["freedom"].last()
    assert last.to_dict() == {1: 131 / 2, 12: 5}


def test_the_draws_agree_with_the_bands_and_give_the_true_probabilities():
    yields = curve(3000)
    yields[120] += yields[3].iloc[-1] - yields[120].iloc[-1] + 0.5
    recipe = RECIPE.model_copy(update={"members": ("random_walk",)})
    summary, quantiles, draws = measure_uncertainty(race(yields), yields, recipe, SETTINGS)
    last = quantiles[quantiles["origin"] == yields.index[-1]].query("model == 'pool'")
    stated = last.query("probability == 0.95").set_index(["horizon", "maturity"])["value"]
    drawn = draws.groupby(["horizon", "maturity"])["value"].quantile(0.95)
    np.testing.assert_allclose(drawn, stated, atol=0.005)
    year = 0.2 * np.sqrt(12)
    truth = {
        "short_lower": 0.5,
        "inverted": stats.norm.cdf(-0.5, scale=year * np.sqrt(2 - 2 * 0.6)),
        "long_moves": 2 * stats.norm.cdf(-1, scale=year),
    }
    found = summary.probabilities.query("horizon == 12").set_index("event")["probability"]
    assert found[list(truth)].to_dict() == pytest.approx(truth, abs=0.05)


def test_a_band_begins_when_enough_errors_have_ended():
    yields = curve(100)
    first = walk(yields, Bands(min_errors=20)).dropna(subset="scale").groupby("horizon")["origin"]
    assert first.min().tolist() == [yields.index[12 + 19 + horizon] for horizon in (1, 12)]
    short = outlook(walk(yields[:40]))
    assert (short["coverage_n"] == 0).all()
    assert short[["lower_68", "upper_90", "coverage_68"]].isna().all(axis=None)


def test_a_window_forgets_old_errors():
    yields = curve(400, np.where(np.arange(400) < 200, 1.0, 0.1))
    rows = walk(yields, Bands(window_months=60), constant_variance=True).query("horizon == 1")
    expected = np.sqrt((yields[120].diff().iloc[-60:] ** 2).mean())
    assert rows["scale"].iloc[-1] == pytest.approx(expected)


def test_origins_that_warm_up_the_bands_are_not_scored():
    yields = curve(200)
    rows, first = race(yields), yields.index[120]
    early = rows["origin"] < first
    whole = measure_uncertainty(rows, yields, RECIPE, SETTINGS)[1]
    summary, late, _ = measure_uncertainty(rows[~early], yields, RECIPE, SETTINGS, rows[early])
    pd.testing.assert_frame_equal(late, whole[whole["origin"] >= first].reset_index(drop=True))
    assert summary.scores["n"].max() == 79


def test_further_models_get_quantiles_if_they_are_in_the_race():
    yields = curve(100)

    def models(name):
        settings = EvaluationSettings(bands=Bands(models=(name,)))
        return set(measure_uncertainty(race(yields), yields, RECIPE, settings)[1]["model"])

    assert "falling" in models("falling")
    with pytest.raises(InputError, match="rising has no forecasts"):
        models("rising")


def test_one_maturity_gives_the_chances_of_its_moves_and_none_of_an_inversion():
    draws = pd.DataFrame({"horizon": 12, "draw": range(4), "maturity": 60, "value": [1, 3.9, 6, 7]})
    found = probabilities(draws, pd.Series({60: 4.0}), 60, 60).set_index("event")["probability"]
    assert found.to_dict() == {
        "short_lower": 0.5,
        "long_moves": 0.75,
        "long_rises": 0.5,
        "long_falls": 0.25,
    }
