from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from macroterm import api, storage
from macroterm.errors import InputError
from macroterm.fitted.forecast import forecast
from macroterm.fitted.premia import term_premia
from macroterm.models.shadow_rate import coordinates as coding
from macroterm.models.shadow_rate.forwards import Forwards, forward_rates
from macroterm.models.shadow_rate.likelihood import FIRST_COVARIANCE, Filtered
from macroterm.models.shadow_rate.model import ShadowRateFit, fit
from macroterm.models.shadow_rate.pricing import (
    SHADOW_LOADINGS,
    Parameters,
    expected_curve,
    priced_curve,
)
from macroterm.models.shadow_rate.settings import ShadowRateSettings
from macroterm.numerics.affine import AffineModel, price
from macroterm.numerics.derivatives import jacobian
from macroterm.numerics.var import Var

TRUTH = Parameters(
    intercept=np.array([-0.14, -0.06, 0.0]),
    feedback=np.array([[0.98, 0.0, 0.2], [0.0, 0.96, 0.8], [0.0, 0.0, 0.88]]),
    roots=np.array([0.997, 0.95]),
    volatility=np.array([[0.3, 0, 0], [-0.2, 0.25, 0], [0.0, 0.005, 0.03]]),
    level=9.0,
    error_deviation=0.05,
)
NEUTRAL = Var(
    np.zeros(3), np.array([[0.997, 0, 0], [0, 0.95, 1], [0, 0, 0.95]]), TRUTH.dynamics.covariance
)
AHEAD, BOUND = np.array([3, 6, 12, 24, 60, 84, 120]), -0.5
MATURITIES = list(range(1, 122))


@pytest.fixture(scope="module")
def economy():
    """The shadow rate, and yields whose one-month forward rates have independent errors."""
    rng = np.random.default_rng(0)
    shocks = rng.normal(size=(400, 3)) @ TRUTH.volatility.T
    states = TRUTH.dynamics.simulate(np.array([[-7.0, -1.5, 0]]), shocks)
    rates = priced_curve(TRUTH, BOUND, 120).forwards(states, None, np.arange(121))
    rates[:, AHEAD] += TRUTH.error_deviation * rng.normal(size=(400, 7))
    index = pd.period_range("1990-01", periods=400, freq="M")
    yields = pd.DataFrame(rates.cumsum(axis=1) / MATURITIES, index, MATURITIES)
    return TRUTH.level + states @ SHADOW_LOADINGS, yields


@pytest.fixture(scope="module")
def fitted(economy):
    return fit(api.known(economy[1]), ShadowRateSettings(bound=BOUND))


@pytest.fixture(scope="module")
def gappy(economy):
    rates = forward_rates(economy[1], AHEAD).rates[:80].copy()
    rates[10], rates[20, :3] = np.nan, np.nan
    return Forwards(rates, AHEAD)


def short_rates(dynamics, state, months, paths=20_000):
    """(months, paths), in antithetic pairs."""
    rng, rates = np.random.default_rng(1), []
    states, root = np.tile(state, (paths, 1)), np.linalg.cholesky(dynamics.covariance)
    for _ in range(months):
        rates.append(np.maximum(BOUND, TRUTH.level + states @ SHADOW_LOADINGS))
        shocks = rng.normal(size=(paths // 2, 3)) @ root.T
        states = dynamics.intercept + states @ dynamics.feedback.T + np.vstack([shocks, -shocks])
    return np.array(rates)


def test_yields_and_expected_rates_agree_with_a_simulation():
    state, lives = np.array([-7.0, -4.0, 0.0]), np.array([12, 60, 120])
    discounts = np.exp(-short_rates(NEUTRAL, state, 120).cumsum(axis=0)[lives - 1] / 1200)
    yields = priced_curve(TRUTH, BOUND, 120).expected(state, None, lives)
    np.testing.assert_allclose(yields, -1200 * np.log(discounts.mean(axis=1)) / lives, atol=0.03)
    means = short_rates(TRUTH.dynamics, state, 120).mean(axis=1).cumsum()[lives - 1] / lives
    ours = expected_curve(TRUTH, BOUND, 120).expected(state, None, lives)
    np.testing.assert_allclose(ours, means, atol=0.02)


def test_uncertain_factors_are_averaged_over():
    mean, curve = np.array([-7.0, -3.0, 0.0]), priced_curve(TRUTH, BOUND, 120)
    covariance = 12 * TRUTH.dynamics.covariance
    moves = np.random.default_rng(2).multivariate_normal(np.zeros(3), covariance, 10_000)
    simulated = curve.expected(mean + np.vstack([moves, -moves]), None, [3, 24]).mean(axis=0)
    np.testing.assert_allclose(curve.expected(mean, covariance, [3, 24]), simulated, atol=0.01)
    assert (simulated > curve.expected(mean, None, [3, 24]) + 0.1).all()


def test_with_a_very_low_bound_it_is_the_gaussian_model(gappy):
    state, lives = np.array([-7.0, -4.0, 0.1]), np.array(MATURITIES)
    neutral, actual = (
        AffineModel(var.intercept, var.feedback, var.covariance, TRUTH.level, SHADOW_LOADINGS)
        for var in (NEUTRAL, TRUTH.dynamics)
    )
    affine = price(neutral, lives)
    for curve, oracle in (
        (priced_curve, affine),
        (expected_curve, price(replace(actual, covariance=np.zeros((3, 3))), lives)),
    ):
        ours = curve(TRUTH, -1000.0, 120).expected(state, None, lives)
        np.testing.assert_allclose(ours, oracle.at(state), atol=1e-9)

    linear = KalmanFilter(7, 3, selection=np.eye(3), tolerance=0)
    linear.bind(gappy.rates)
    linear["obs_intercept"] = np.diff(lives * affine.intercepts)[AHEAD - 1]
    linear["design"] = np.diff(lives[:, None] * affine.loadings, axis=0)[AHEAD - 1]
    linear["obs_cov"] = TRUTH.error_deviation**2 * np.eye(7)
    linear["state_intercept"], linear["transition"] = TRUTH.intercept, TRUTH.feedback
    linear["state_cov"] = TRUTH.dynamics.covariance
    linear.initialize_known(np.zeros(3), FIRST_COVARIANCE)
    ours, theirs = Filtered(TRUTH, gappy, -1000.0), linear.filter()
    np.testing.assert_allclose(ours.by_month, theirs.llf_obs, atol=1e-6)
    np.testing.assert_allclose(ours.factors, theirs.filtered_state.T, atol=1e-7)


def test_the_gradient_agrees_with_differences(gappy):
    def loglik(vector):
        return Filtered(coding.at_coordinates(vector), gappy, BOUND).loglik

    place = coding.Place(coding.coordinates(TRUTH))
    exact = place.gradient(Filtered(place.parameters, gappy, BOUND).gradient())
    differences = jacobian(loglik, coding.coordinates(TRUTH), step=1e-7)
    np.testing.assert_allclose(exact, differences, rtol=1e-4, atol=1e-3)


def test_the_coordinates_lead_back_to_the_parameters():
    back = coding.at_coordinates(coding.coordinates(TRUTH))
    np.testing.assert_allclose(back.values, TRUTH.values, atol=1e-10)


def test_a_fit_with_a_root_of_one_converges_and_has_the_errors_that_exist(bundled_data):
    creeping = api.fit_model(
        "shadow_rate", api.known(bundled_data[0], start="1982-01", end="2008-12")
    )
    assert creeping.status.converged and creeping.status.on_bound
    errors = api.fit_model(
        "shadow_rate", api.known(bundled_data[0], start="1985-01", end="2019-12")
    ).std_errors
    assert np.isnan(errors["delta_0"]) and (errors.filter(like="Sigma") > 0).all()


def test_it_recovers_the_parameters_and_the_shadow_rate(economy, fitted):
    shadow, model = economy[0], fitted.as_model()
    table = model.parameter_table().drop("bound")
    assert fitted.status.converged
    assert np.abs((table["estimate"] - TRUTH.values) / table["std_error"]).max() < 3.5
    assert (shadow < BOUND).mean() > 0.15
    errors = model.factors["shadow_rate"] - shadow
    assert errors[shadow > BOUND + 0.5].std() < 2 * TRUTH.error_deviation
    assert np.mean(errors[shadow < BOUND] ** 2) < np.mean((shadow[shadow < BOUND] - BOUND) ** 2) / 4


def test_forecasts_and_expected_rates_respect_the_bound(economy, fitted):
    model = fitted.as_model()
    assert term_premia(model, [1, 3, 24]).expected_short_rate.min(axis=None) >= BOUND
    lowest = replace(model, states=model.states[[economy[0].argmin()]], observed=model.observed[:1])
    assert BOUND <= forecast(lowest, [1, 12], [1, 3]).min(axis=None) < BOUND + 0.01


def test_a_warm_start_reaches_the_same_maximum(economy, fitted, monkeypatch):
    known, settings = api.known(economy[1]), ShadowRateSettings(bound=BOUND)
    earlier = fit(known.at(known.origin - 1), settings)
    monkeypatch.delattr("macroterm.models.shadow_rate.estimation.starting_values")  # no cold start
    warm = fit(known, settings, earlier)
    assert warm.status.loglik == pytest.approx(fitted.status.loglik, abs=1e-3)


def test_rounding_does_not_choose_between_the_peaks(bundled_data):
    """On this sample the higher peak has the roots in the other order than the first start."""
    yields = bundled_data[0].loc["1986-01":"2007-01"]
    noises = 1e-14 * np.random.default_rng(0).standard_normal((16, *yields.shape))
    fits = [fit(api.known(yields * (1 + noise)), ShadowRateSettings()) for noise in noises]
    assert all(each.status.converged for each in fits)
    assert all(each.parameters.roots[0] < each.parameters.roots[1] for each in fits)
    forecasts = [forecast(each.as_model(), [1, 12], [3, 24, 120]).to_numpy() for each in fits]
    assert np.ptp(forecasts, axis=0).max() < 1e-3


def test_a_search_can_start_from_a_root_that_rounds_to_one():
    assert np.isfinite(coding.coordinates(replace(TRUTH, roots=np.array([0.99, 1.0])))).all()


def test_the_default_bound_follows_the_yields_below_zero(economy):
    yields = economy[1][:120]
    assert fit(api.known(yields + 1), ShadowRateSettings()).bound == 0.25
    assert (
        fit(api.known(yields), ShadowRateSettings()).bound == yields.loc[:, 3:].min(axis=None) < 0
    )


@pytest.mark.parametrize("quoted", [[6, 12, 24, 60, 120], [12, 24, 36, 48, 60]])
def test_a_sparse_curve_with_gaps(economy, quoted):
    yields = economy[1][quoted].drop(economy[1].index[50:55])
    model = fit(api.known(yields), ShadowRateSettings(bound=BOUND)).as_model()
    assert model.status.converged
    assert model.residuals().isna().all(axis=1).sum() == 5
    assert model.residuals().std().max() < 0.1


def test_three_maturities_are_refused(economy):
    with pytest.raises(InputError, match="4 or more maturities"):
        fit(api.known(economy[1][[12, 60, 120]]), ShadowRateSettings())


def test_a_stored_fit_gives_the_same_forecast(fitted, tmp_path):
    storage.write_record(fitted, tmp_path / "fit.json")
    loaded = storage.read_record(ShadowRateFit, tmp_path / "fit.json")
    assert forecast(loaded.as_model(), [12], [24]).equals(forecast(fitted.as_model(), [12], [24]))


def test_wu_and_xias_estimates_and_the_atlanta_feds_series(real_data):
    folder = real_data / "reference"
    table = pd.read_csv(folder / "wu_xia_parameters.csv", index_col="name")["value"]
    published = Parameters(
        table.filter(like="muP").to_numpy(),
        table.filter(like="rhoP").to_numpy().reshape(3, 3).T,
        table.filter(like="rhoQ").to_numpy(),
        np.array([[table.get(f"sigma_{i}{j}", 0.0) for j in "123"] for i in "123"]),
        table["delta0"],
        table["sqrt_omega"],
    )
    yields = api.read_yields(real_data / "data" / "feds200628.csv").loc["1990-01":"2022-02"]
    filtered = Filtered(published, forward_rates(yields, AHEAD), 0.25)
    assert filtered.by_month[:288].sum() == pytest.approx(853.98, abs=0.05)

    sheet = pd.read_excel(folder / "WuXiaShadowRate.xlsx", "Data", index_col=0)
    atlanta = sheet.filter(like="shadow").iloc[:, 0].dropna().to_period("M")[yields.index]
    error = np.sqrt(np.mean((published.level + filtered.factors @ SHADOW_LOADINGS - atlanta) ** 2))
    assert error < 0.015

    ours = fit(api.known(yields, end="2013-12"), ShadowRateSettings())
    assert ours.status.loglik >= 853.98
    np.testing.assert_allclose(ours.parameters.values, published.values, rtol=2e-3)


@pytest.mark.parametrize("end", ["2007-06", "2013-12"])
def test_simulated_yields_keep_to_the_bound_and_to_the_forecast(bundled_data, end):
    data = api.known(*bundled_data, start="1985-01", end=end)
    shadow = api.fit_shadow_rate(data)
    draws = shadow.simulate(12, 10_000, maturities=[3, 24])
    assert draws.min(axis=None) >= 0.25 - 1e-12
    by_horizon = draws.groupby(level="horizon")
    gaps = by_horizon.mean() - shadow.forecast(range(1, 13), [3, 24])
    assert (gaps.abs() < 1e-3 + 4 * by_horizon.std() / 100).all(axis=None)
    moves = draws.groupby(level="path").diff().std()
    assert (moves < 1.3 * data.curve([3, 24]).diff().std()).all()


def test_far_above_the_bound_the_factors_uncertainty_is_a_linear_filters(gappy):
    low = -1000.0
    curve = priced_curve(TRUTH, low, 120)
    rates = curve.forwards(np.vstack([np.zeros(3), np.eye(3)]), None, AHEAD)
    oracle = KalmanFilter(k_endog=len(AHEAD), k_states=3, tolerance=0)
    oracle.bind(gappy.rates.copy())
    oracle["design"], oracle["obs_cov"] = (rates[1:] - rates[0]).T, 0.05**2 * np.eye(len(AHEAD))
    oracle["transition"], oracle["selection"] = TRUTH.feedback, np.eye(3)
    oracle["state_cov"] = TRUTH.dynamics.covariance
    oracle.initialize_known(np.zeros(3), FIRST_COVARIANCE)
    expected = oracle.filter().filtered_state_cov.transpose(2, 0, 1)
    # The two start a month apart, which is soon forgotten.
    np.testing.assert_allclose(Filtered(TRUTH, gappy, low).covariances[8:], expected[8:], atol=1e-8)
