import numpy as np
import pandas as pd
import pytest

from macroterm.api import InputError, known
from macroterm.models.interface import Request
from macroterm.models.trend_cycle.model import TrendCycle, estimate, trend_inflation
from macroterm.models.trend_cycle.settings import TrendCycleModel
from macroterm.panels.calendar import months

SETTINGS = TrendCycleModel()
REQUEST = Request((1, 12), (3, 48, 120))


def test_the_trend_is_the_discounted_mean_of_published_inflation(bundled_data):
    yields, macro, _ = bundled_data
    data = known(yields, macro, start="1990-01", end="2005-06", macro_lag=2)
    rates = 100 * np.log(macro["CPIULFSL"]).diff(12).loc[:"2005-04"].dropna()
    expected = np.average(rates, weights=0.987 ** np.arange(len(rates))[::-1])
    assert trend_inflation(data, SETTINGS)[-1] == pytest.approx(expected)


def test_it_recovers_the_slope_on_the_trend_and_the_decay_of_the_cycles():
    rng, index = np.random.default_rng(0), months("1700-01", "2199-12")
    inflation = 0.3 + 0.25 * np.sin(np.arange(len(index)) / 150)
    prices = pd.DataFrame({"CPIULFSL": np.exp(inflation.cumsum() / 100)}, index)
    trend = trend_inflation(known(pd.DataFrame({120: 4.0}, index), prices), SETTINGS)
    states = rng.normal(size=(len(index), 3)) * 0.1
    for month in range(1, len(index)):
        states[month] += 0.9 * states[month - 1]
    terms = [3, 6, 12, 24, 36, 48, 60, 84, 120]
    cycles = pd.DataFrame(states @ rng.normal(size=(3, 9)), index, terms)
    data = known(cycles.add(1 + 1.5 * trend, axis=0), prices)
    fit = estimate(data, SETTINGS, REQUEST.maturities)
    np.testing.assert_allclose(fit.on_trend.loc["trend"], 1.5, atol=0.05)
    truth = 1 + 1.5 * trend[-1] + 0.9**12 * cycles[[3, 48, 120]].iloc[-1]
    np.testing.assert_allclose(fit.forecast(data, [12]).loc[12], truth, atol=0.1)


def test_a_forecast_does_not_depend_on_what_else_is_asked(bundled_data):
    data, model = known(*bundled_data, end="2005-06"), TrendCycle(SETTINGS)
    alone = model.forecast(data, Request((12,), (48,))).yields
    assert alone.loc[12, 48] == pytest.approx(model.forecast(data, REQUEST).yields.loc[12, 48])


def test_a_curve_without_a_short_end_and_with_a_gap_is_forecast(bundled_data):
    yields, macro, _ = bundled_data
    curve = yields.loc[:, 12:].copy()
    curve.loc["1995-01":"1995-06", 120] = np.nan
    answer = TrendCycle(SETTINGS).forecast(known(curve, macro, end="2005-06"), REQUEST)
    assert answer.yields.notna().all().tolist() == [False, True, True]


def test_a_panel_without_the_price_index_is_named(bundled_data):
    yields, macro, _ = bundled_data
    with pytest.raises(InputError, match=r"no series CPIULFSL.*models\.trend_cycle\.prices"):
        TrendCycle(SETTINGS).forecast(known(yields, macro.drop(columns="CPIULFSL")), REQUEST)


def test_fewer_yields_than_components_give_no_forecast(bundled_data):
    data = known(*bundled_data, end="2005-06")
    fit = estimate(data, SETTINGS, REQUEST.maturities)
    assert fit.forecast_at(data.yields[[3, 24, 48, 120]], 2.5, [12]).notna().all(axis=None)
    assert fit.forecast_at(data.yields[[3, 48, 120]], 2.5, [12]).isna().all(axis=None)


def test_the_slopes_on_the_trend_are_least_squares_when_every_yield_has_a_gap(bundled_data):
    yields, macro, _ = bundled_data
    curve = yields.copy()
    curve.loc["1995-01":"1995-06"] = np.nan
    data = known(curve, macro, start="1985-01", end="2005-06")
    seen = data.yields[120].notna().to_numpy()
    slope, constant = np.polyfit(trend_inflation(data, SETTINGS)[seen], data.yields[120][seen], 1)
    np.testing.assert_allclose(estimate(data, SETTINGS, [120]).on_trend[120], [constant, slope])
