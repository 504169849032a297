from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from macroterm.models.canonical.forecaster import Canonical, CanonicalUnspanned
from macroterm.models.interface import Request
from macroterm.panels.macro import MacroPanel

REQUEST = Request((1, 12), (3, 48, 120))


@pytest.fixture(scope="module")
def late(economy):
    return economy.known(macro_lag=1)


@pytest.mark.parametrize("kind", [Canonical, CanonicalUnspanned])
def test_warm_starts_reach_the_cold_answer(kind, late, settings):
    forecaster = kind(settings)
    for origin in late.yields.index[-8:]:
        warm = forecaster.forecast(late.at(origin), REQUEST)
    cold = kind(settings).forecast(late, REQUEST)
    assert warm.status.converged
    assert warm.status.loglik == pytest.approx(cold.status.loglik, abs=1e-3)
    assert_allclose(warm.yields, cold.yields, atol=1e-3)


def test_forecasts_approach_the_true_expectation_though_macro_data_are_late(economy, settings):
    long = replace(economy, months=6000)
    intercepts, loadings = long.curve(REQUEST.maturities)
    state = long.states()[-1] - long.mean
    expected = [long.mean + np.linalg.matrix_power(long.feedback, h) @ state for h in (1, 12)]
    forecast = Canonical(settings).forecast(long.known(macro_lag=1), REQUEST)
    errors = np.abs(forecast.yields - (intercepts + np.array(expected) @ loadings.T)).max(axis=1)
    assert errors[1] < 0.08
    assert errors[12] < 0.2


def test_unpublished_macro_data_change_nothing_and_published_ones_do(late, settings):
    origin = late.origin - 5

    def forecast(shocked):
        levels = late.macro.levels.copy()
        levels.loc[shocked:] += 3
        known = replace(late, macro=MacroPanel(levels)).at(origin)
        return CanonicalUnspanned(settings).forecast(known, REQUEST).yields

    assert forecast(origin).equals(forecast(late.origin))
    assert not np.allclose(forecast(origin - 1), forecast(origin), atol=1e-3)


def test_a_missing_yield_costs_the_origin_and_nothing_is_extrapolated(late, settings):
    yields = late.yields.copy()
    yields.iloc[-1, 2] = np.nan
    missed = Canonical(settings).forecast(replace(late, yields=yields), REQUEST)
    assert not missed.status.converged
    assert "missing" in missed.status.note
    yields = Canonical(settings).forecast(late, Request((1,), (1, 60, 360))).yields
    assert list(yields.dropna(axis=1)) == [60]


@pytest.mark.parametrize("kind", [Canonical, CanonicalUnspanned])
def test_term_premia_track_the_true_ones_to_the_last_month(kind, economy, late, settings):
    intercepts, loadings = economy.curve([60])
    average = np.mean([np.linalg.matrix_power(economy.feedback, h) for h in range(60)], axis=0)
    expected = (economy.mean + (economy.states() - economy.mean) @ average.T).sum(axis=1)
    truth = intercepts + economy.states() @ loadings[0] - expected

    premia = kind(settings).term_premia(late, [60])

    assert np.corrcoef(premia.term_premium[60], truth)[0, 1] > 0.9
    total = premia.expected_short_rate[60] + premia.term_premium[60]
    assert (total - late.yields[60]).std() < 1.2 * economy.error_sd
