import numpy as np
import pandas as pd
import pytest

from macroterm.models.favar.forecaster import Favar, MacroVar
from macroterm.models.favar.model import fit_on_states
from macroterm.models.interface import Request
from macroterm.race.loop import forecast_together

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
