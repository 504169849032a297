import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError
from statsmodels.tsa.api import VAR

from macroterm import storage
from macroterm.errors import InputError
from macroterm.fitted.forecast import forecast
from macroterm.fitted.premia import term_premia
from macroterm.models.favar.model import FavarFit, fit_favar, fit_macro_var, fit_on_states
from macroterm.settings.studies.favar import FavarModel


def fitted(economy, **changes):
    settings = economy.settings.model_copy(update=changes)
    return fit_on_states(economy.yields[list(settings.maturities)], economy.macro, settings)


@pytest.mark.parametrize("lags", [1, 2])
def test_bond_prices_match_a_simulation_of_the_pricing_kernel(simulated, lags):
    """Equation 7 along paths of the historical VAR: the risk-neutral law is never used."""
    # A long, precise sample keeps the prices of risk moderate, and so the weights of the paths.
    fit = fitted(simulated(3000, noise=0.005), lags=lags)
    rng, paths = np.random.default_rng(3), 200_000
    impact = np.linalg.cholesky(fit.var.covariance)
    first, second = np.hsplit(np.pad(fit.var.feedback, [(0, 0), (0, 6 - 3 * lags)]), 2)
    maturities = [2, 6, 12]  # beyond these, a few paths carry all the weight
    model, premia = (
        fit.as_model().fitted(maturities).to_numpy(),
        term_premia(fit.as_model(), maturities),
    )
    month = np.argsort((premia.term_premium - premia.pricing_error)[12].abs().to_numpy())[
        2000
    ]  # a clear premium
    before, now = (np.tile(row, (paths, 1)) for row in fit.states.to_numpy()[month - 1 : month + 1])
    density, rates, simulated_yields, errors, means = np.ones(paths), np.zeros(paths), [], [], []
    for n in range(1, 13):
        risk = fit.prices_of_risk[:, 0] + now @ fit.prices_of_risk[:, 1:].T
        risk += (before - now) @ np.linalg.solve(impact, second).T
        shocks = rng.normal(size=(paths // 2, 3))
        shocks = np.vstack([shocks, -shocks])
        rates += now[:, -1]
        if n in maturities:
            # Dividing by the density's mean, which should be one, removes most of the noise.
            bond = np.average(np.exp(-rates / 1200), weights=density)
            simulated_yields.append(-1200 * np.log(bond) / n)
            errors.append(np.std(density * (rates / n - simulated_yields[-1])) / paths**0.5)
            means.append(rates.mean() / n)
        density *= np.exp(-(risk**2).sum(axis=1) / 2 - (risk * shocks).sum(axis=1))
        before, now = now, fit.var.intercept + now @ first.T + before @ second.T + shocks @ impact.T
    np.testing.assert_array_less(np.abs(simulated_yields - model[month]) / errors, 4)
    np.testing.assert_allclose(means, premia.expected_short_rate.iloc[month])
    assert (premia.term_premium.iloc[month].abs() / errors).max() > 20  # the test has power


def test_the_true_curve_is_recovered_from_a_noisy_panel_and_noisy_yields(simulated):
    economy, exact = simulated(1500), simulated(1500, noise=0)
    fit = fit_favar(economy.known(), economy.settings)
    unseen = [18, 48, 108]
    assert fit.status.converged
    assert (fit.as_model().fitted(unseen) - exact.yields[unseen]).std().max() < 0.15
    roots = np.linalg.eigvals(economy.feedback - economy.impact @ economy.prices[:, 1:])
    found = np.linalg.eigvals(fit.risk_neutral.feedback)
    np.testing.assert_allclose(np.sort_complex(found), np.sort_complex(roots), atol=0.03)


def test_the_state_var_its_errors_and_its_forecasts_match_statsmodels(economy):
    fit = fitted(economy, lags=2)
    theirs, errors = VAR(fit.states.to_numpy()).fit(2), fit.standard_errors()
    ours = np.column_stack([errors.var.intercept, errors.var.feedback]).T
    np.testing.assert_allclose(ours * np.sqrt(theirs.nobs / theirs.df_resid), theirs.stderr)
    path = theirs.forecast(fit.states.to_numpy(), 12)
    np.testing.assert_allclose(forecast(fit.as_model(), [1, 12], [1])[1], path[[0, 11], -1])


def test_the_errors_of_the_shocks_impact_match_simulated_samples(economy):
    fit, rng = fitted(economy), np.random.default_rng(0)
    draws = rng.multivariate_normal(np.zeros(3), fit.var.covariance, (4000, len(fit.states) - 1))
    spread = np.linalg.cholesky(draws.mT @ draws / draws.shape[1]).std(axis=0)
    np.testing.assert_allclose(np.nan_to_num(fit.standard_errors().impact), spread, rtol=0.05)


def test_units_and_signs_of_the_states_change_no_forecast(economy):
    before = forecast(fitted(economy).as_model(), [12], [3, 120])
    economy.macro = economy.macro * [-1e3, 1e-2] + 7
    np.testing.assert_allclose(
        forecast(fitted(economy).as_model(), [12], [3, 120]), before, atol=2e-3
    )


def test_a_longer_yield_can_stand_for_the_short_rate(economy):
    fit = fitted(economy, maturities=(3, 6, 12, 24, 60, 84))
    curve = fit.as_model().fitted([1, 3, 84, 120])
    np.testing.assert_allclose(curve[3], economy.yields[3])
    assert curve[84].notna().all()
    assert curve[[1, 120]].isna().all(axis=None)
    assert (term_premia(fit.as_model(), [3]).term_premium == 0).all(axis=None)


def test_an_explosive_var_is_flagged(economy):
    assert "explosive VAR" not in fitted(economy).status.note
    economy.macro["output"] += 1.03 ** np.arange(300) / 50
    assert "explosive VAR (root 1.0" in fitted(economy).status.note


def test_explosive_pricing_is_flagged(economy, simulated, monkeypatch):
    assert not fitted(economy).status.note
    prices = np.zeros((3, 4))
    prices[2, 3] = -0.2  # the short rate's risk-neutral root becomes 0.95 + 0.3 * 0.2
    monkeypatch.setattr(type(economy), "prices", prices)
    assert "explosive risk-neutral dynamics (root 1.0" in fitted(simulated(300)).status.note


def test_yields_that_the_states_span_exactly_are_flagged(simulated):
    fit = fitted(simulated(300, noise=0))
    assert fit.status.converged
    assert "floor" in fit.status.note
    assert fit.pricing_errors().abs().max(axis=None) < 0.002  # convexity, from Sigma's estimate


def test_months_with_gaps_stay_out_of_the_likelihood(economy):
    economy.yields.iloc[:30, -1] = np.nan
    economy.yields.iloc[100] = np.nan
    economy.macro.iloc[-2:, 0] = np.nan
    fit = fitted(economy)
    assert len(fit.pricing_errors()) == 300 - 33
    assert fit.as_model().fitted().notna().all(axis=None)
    assert "last 2 month(s)" in fit.status.note
    assert np.isfinite(fit.standard_errors().robust_prices_of_risk[:, 0]).all()


def test_a_stored_fit_forecasts_alike(economy, tmp_path):
    fit = fit_macro_var(economy.known(), economy.settings)
    storage.write_record(fit, tmp_path / "fit.json")
    again = storage.read_record(FavarFit, tmp_path / "fit.json")
    pd.testing.assert_frame_equal(
        forecast(again.as_model(), [6], [24]), forecast(fit.as_model(), [6], [24])
    )


def test_redundant_states_are_refused(economy):
    economy.macro["inflation"] = 2 * economy.macro["output"]
    with pytest.raises(InputError, match="follows exactly"):
        fitted(economy)


def test_too_few_maturities_are_refused(economy):
    with pytest.raises(ValidationError, match="at least 6 maturities"):
        FavarModel(maturities=(3, 12, 60, 120))
    with pytest.raises(InputError, match="4 maturities or more"):
        fitted(economy, maturities=(1, 12, 60))
