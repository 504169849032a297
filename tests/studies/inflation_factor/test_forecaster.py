import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from macroterm.models.inflation_factor.forecaster import InflationFactor, latest_forecast
from macroterm.models.interface import Request
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.settings.studies.inflation_factor import InflationFactorModel

ORIGIN = pd.Period("1990-06", "M")


def forecast(yields, macro, origin=ORIGIN, **settings):
    known = known_at(origin, yields, macro, Sample())
    request = Request((12,), (12,), (24, 120))
    return InflationFactor(InflationFactorModel(**settings)).forecast(known, request)


def test_finds_a_premium_that_follows_the_variance(economy):
    yields, macro, premium = economy
    origins = yields.index[240::8]
    errors = {
        predictors: [
            forecast(yields, macro, origin, predictors=predictors).excess_returns[120]
            - premium[origin]
            for origin in origins
        ]
        for predictors in [("variance",), ("level",)]
    }
    assert np.std(errors["variance",]) < 0.4 * np.std(errors["level",])


def test_uses_the_last_published_prices_and_nothing_later(economy):
    yields, macro, _ = economy
    both = {"predictors": ("level", "variance")}
    expected = forecast(yields, macro, **both).excess_returns
    later_yields, later, latest = yields.copy(), macro.levels.copy(), macro.levels.copy()
    later_yields.loc[ORIGIN + 1 :] += 3
    later.loc[ORIGIN:] *= 1.001
    latest.loc[ORIGIN - 1 :] *= 1.001
    assert forecast(later_yields, MacroPanel(later), **both).excess_returns.equals(expected)
    assert not np.allclose(forecast(yields, MacroPanel(latest), **both).excess_returns, expected)


def test_a_short_gap_is_bridged_and_stale_prices_are_a_failure(economy):
    yields, macro, _ = economy
    expected = forecast(yields, macro).excess_returns
    bridged = forecast(yields, MacroPanel(macro.levels.loc[: ORIGIN - 2]))
    assert bridged.excess_returns[120] == pytest.approx(expected[120], abs=0.1)
    stale = forecast(yields, MacroPanel(macro.levels.loc[:"1988-12"]))
    assert not stale.status.converged and stale.status.note == "no prices after 1988-12"


def test_each_bond_is_regressed_on_all_the_months_that_it_has():
    rng = np.random.default_rng(0)
    returns, predictors = rng.normal(size=(60, 3)), rng.normal(size=(60, 2))
    returns[:20, 1] = returns[-12:] = np.nan
    design = sm.add_constant(predictors)
    theirs = [sm.OLS(bond, design, missing="drop").fit().params @ design[-1] for bond in returns.T]
    np.testing.assert_allclose(latest_forecast(returns, predictors), theirs)
