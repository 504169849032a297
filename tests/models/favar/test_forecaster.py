import numpy as np
import pandas as pd
import pytest

from macroterm import api
from macroterm.models.favar.forecaster import Favar, FavarAnchored, MacroVar
from macroterm.models.favar.model import fit_macro_var, fit_on_states
from macroterm.models.interface import Request
from macroterm.race.loop import forecast_together
from macroterm.settings.studies.favar import FavarModel

REQUEST = Request((1, 12), (3, 24, 120), (24, 120))


def race(kind, economy, origins):
    known = economy.known(macro_lag=1)
    return forecast_together({"model": lambda: kind(economy.settings)}, known, origins, REQUEST)


@pytest.mark.parametrize("kind", [Favar, MacroVar])
def test_later_data_change_no_forecast(economy, kind):
    origins = list(economy.yields.index[204:208])
    before = race(kind, economy, origins)
    assert before.fits["converged"].all()
    assert len(before.forecasts) == 4 * (2 * 3 + 2)
    economy.yields.iloc[208:] += 3
    economy.panel.levels.iloc[207:] *= -5  # the last origin's own month is not out yet
    after = race(kind, economy, origins)
    pd.testing.assert_series_equal(before.forecasts["forecast"], after.forecasts["forecast"])


def test_forecasts_are_close_to_the_true_expectation(simulated):
    economy, exact = simulated(3000), simulated(3000, noise=0)
    states = np.column_stack([economy.macro, economy.yields[1]])
    true_map = np.linalg.lstsq(np.column_stack([np.ones(3000), states]), exact.yields[24])[0]
    errors, changes = [], []
    for row in range(2900, 3000, 10):
        state = states[row]
        for _ in range(12):
            state = economy.intercept + economy.feedback @ state
        expected = true_map @ np.append(1, state)
        answer = Favar(economy.settings).forecast(economy.known(economy.yields.index[row]), REQUEST)
        errors.append(answer.yields.loc[12, 24] - expected)
        changes.append(exact.yields[24].iloc[row] - expected)
    assert np.linalg.norm(errors) < 0.35 * np.linalg.norm(changes)


def test_earlier_zeros_survive_a_flipped_factor(economy):
    yields = economy.yields[list(economy.settings.maturities)]
    earlier = fit_on_states(yields[:-1], economy.macro, economy.settings)
    same = fit_on_states(yields, economy.macro, economy.settings, earlier)
    flipped = fit_on_states(yields, economy.macro * [1, -1], economy.settings, earlier)
    np.testing.assert_array_equal(flipped.prices_of_risk == 0, earlier.prices_of_risk == 0)
    assert flipped.status.converged and same.status.converged
    np.testing.assert_allclose(flipped.as_model().fitted(), same.as_model().fitted(), atol=1e-3)


def test_term_premia_and_expected_rates_add_up_to_the_curve(economy):
    premia = Favar(economy.settings).term_premia(economy.known(), (24, 120))
    total = premia.expected_short_rate + premia.term_premium
    np.testing.assert_allclose(total, economy.yields[[24, 120]])
    assert 0.05 < premia.pricing_error.std().max() < 0.2


@pytest.fixture(scope="module")
def data(bundled_data):
    return api.known(*bundled_data, start="1982-01", end="1999-02")


def test_the_anchored_forecast_is_the_favars_forecast_plus_todays_pricing_error(data):
    request = Request((1, 12), (3, 48, 120))
    plain, anchored = (
        kind(FavarModel()).forecast(data, request) for kind in (Favar, FavarAnchored)
    )
    fitted = Favar(FavarModel()).fit(data).fitted(request.maturities).iloc[-1]
    error = data.curve(request.maturities).iloc[-1] - fitted
    assert error.abs().max() > 0.1
    np.testing.assert_allclose(anchored.yields, plain.yields + error)


def test_the_anchored_model_shares_the_favars_fit_only_on_the_same_data_and_settings(data):
    fit = Favar(FavarModel()).estimate(data)
    assert FavarAnchored(FavarModel()).estimate(data).var is fit.var
    assert FavarAnchored(FavarModel(prune=0)).estimate(data).var is not fit.var
    assert FavarAnchored(FavarModel()).estimate(data.at(data.origin - 1)).var is not fit.var


def test_rounding_does_not_choose_between_the_peaks(bundled_data):
    """Here the highest peak has prices of risk near 10,000, and a second is 0.08 lower."""
    yields, *macro = bundled_data
    noises = 1e-14 * np.random.default_rng(0).standard_normal((12, *yields.shape))
    samples = (api.known(yields * (1 + e), *macro, start="1972-01", end="2021-10") for e in noises)
    fits = [fit_macro_var(sample, FavarModel()) for sample in samples]
    assert all(fit.status.converged for fit in fits)
    assert np.ptp([fit.logliks["unpruned"] for fit in fits]) < 0.01
