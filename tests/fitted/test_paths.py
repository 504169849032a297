from dataclasses import dataclass, replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.ar_model import AutoReg

from macroterm import api
from macroterm.fitted.forecast import forecast
from macroterm.fitted.paths import impulse_responses, simulate

PATHS = 40_000


def test_simulated_paths_have_the_moments_of_statsmodels_forecasts(fit, in_statsmodels):
    estimates = fit.estimates
    theirs = in_statsmodels(estimates.data).get_forecast(12)
    draws = fit.simulate(12, PATHS, seed=3)
    for horizon in (1, 12):
        values = (draws.xs(horizon, level="horizon") - estimates.centres) / estimates.units
        mean = theirs.predicted_mean.iloc[horizon - 1]
        covariance = theirs.prediction_results.forecasts_error_cov[:, :, horizon - 1]
        spread = np.sqrt(np.diag(covariance))
        assert_allclose((values.mean().to_numpy() - mean) / spread, 0, atol=4 / np.sqrt(PATHS))
        gap = (values.cov() - covariance) / np.outer(spread, spread)
        assert_allclose(gap, 0, atol=6 / np.sqrt(PATHS))


@pytest.mark.parametrize("name", ["favar", "favar_anchored", "canonical"])
def test_simulated_paths_of_a_var_have_its_closed_form_moments(data, name):
    fit = api.fit_model(name, data, lags=2)
    model = fit.estimates.as_model(data.yields)
    values = fit.simulate(6, PATHS, maturities=[3, 48, 120]).xs(6, level="horizon")
    form, state = model.dynamics.companion(), np.zeros((2 * len(model.names),) * 2)
    state += model.state_covariance()[-1]
    for _ in range(6):
        state = form.feedback @ state @ form.feedback.T + form.covariance
    loadings = model.curve.yield_map([3, 48, 120]).loadings
    errors = model.residuals([3, 48, 120])
    noise = 6 * (errors.diff() ** 2).mean()
    if name != "favar_anchored":
        for maturity in noise.index[noise > 1e-12]:  # the FAVAR's short rate has no error
            past = errors[maturity].dropna().to_numpy()
            ahead = AutoReg(past, 1, "n").fit().get_prediction(len(past), len(past) + 5)
            noise[maturity] = ahead.se_mean[-1] ** 2
    size = len(model.names)
    covariance = loadings @ state[:size, :size] @ loadings.T + np.diag(noise)
    spread = np.sqrt(np.diag(covariance))
    gap = values.mean() - fit.forecast([6], [3, 48, 120]).loc[6]
    assert_allclose(gap / spread, 0, atol=4 / np.sqrt(PATHS))
    assert_allclose(
        (values.cov() - covariance) / np.outer(spread, spread), 0, atol=6 / np.sqrt(PATHS)
    )


@pytest.mark.parametrize("name", ["favar", "macro_var", "canonical", "acm"])
def test_simulated_pricing_errors_move_from_month_to_month_as_the_models_own_did(data, name):
    fit = api.fit_model(name, data)
    model = fit.estimates.as_model(data.yields)
    draws = simulate(model, [120, *model.names], 24, 2000, np.random.default_rng(0))
    errors = draws[..., 0] - model.yields_at(draws[..., 1:], [120])[..., 0]
    moves = np.diff(errors, axis=1, prepend=0)
    assert moves.std() == pytest.approx(fit.residuals[120].diff().std(), rel=0.1)


def test_a_floor_raises_the_simulated_yields_and_nothing_else(fit):
    free, floored = fit.simulate(12, 200), fit.simulate(12, 200, floor=4.0)
    yields, macro = list(fit.fitted), ["CPIAUCSL", "INDPRO"]
    assert (free[3] < 4).any()
    assert (free["CPIAUCSL"] < 4).any()
    assert floored[yields].equals(free[yields].clip(lower=4))
    assert floored[macro].equals(free[macro])


def test_responses_agree_with_statsmodels(fit, in_statsmodels):
    estimates, ours = fit.estimates, fit.impulse_responses(24)
    theirs = in_statsmodels(estimates.data)
    for number, shock in enumerate(fit.factors):
        expected = theirs.impulse_responses(24, number, orthogonalized=True) * estimates.units
        assert_allclose(ours[shock][list(estimates.data)], expected, atol=1e-10)


@dataclass
class Lognormal:
    covered = (3,)

    def expected(self, mean, covariance, maturities):
        variance = 0 if covariance is None else covariance[..., :1, 0]
        return np.exp(mean[..., :1] + variance / 2)


def test_a_curve_that_is_not_affine_forecasts_the_mean_of_its_paths(model):
    plain = {"own_series": (), "own_errors": None, "state_covariance": None, "error_rule": "vanish"}
    bent = replace(model, curve=Lognormal(), **plain)
    draws = simulate(bent, [3], 12, PATHS, np.random.default_rng(0))[:, -1, 0]
    assert forecast(bent, [12], [3]).iloc[0, 0] == pytest.approx(draws.mean(), rel=0.015)
    assert draws.mean() > 1.1 * np.median(draws)

    states = bent.states.copy()
    states[-1] += np.linalg.cholesky(bent.dynamics.covariance)[:, 0]
    moved = forecast(replace(bent, states=states), [12], [3]) - forecast(bent, [12], [3])
    assert impulse_responses(bent, [3], 12).loc[12, ("level", 3)] == pytest.approx(moved.iloc[0, 0])
