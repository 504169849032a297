from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from macroterm import storage
from macroterm.errors import InputError
from macroterm.fitted.forecast import forecast
from macroterm.fitted.premia import term_premia
from macroterm.models.canonical.estimate import ESTIMATORS, CanonicalFit, fit, lag_criteria
from macroterm.models.canonical.exact import ExactLikelihood
from macroterm.models.canonical.filtered import FilteredLikelihood, fit_filtered
from macroterm.models.canonical.model import FactorModel
from macroterm.models.canonical.observations import complement, observe, pricing_weights
from macroterm.models.canonical.states import filtering
from macroterm.numerics.affine import price
from macroterm.numerics.state_space.kalman import kalman_filter
from macroterm.panels.macro import MacroPanel
from macroterm.settings.studies.canonical import CanonicalModel
from tests.models.canonical.rotation import on_factors

SHORT_AND_LONG = np.eye(8)[[0, 7]]


def changed(settings, **changes):
    return CanonicalModel.model_validate(settings.model_dump() | changes)


def loglik(model, data, portfolios=None):
    space = filtering(model, data, portfolios)
    return kalman_filter(space.system, space.observations).loglik


@pytest.fixture(scope="module")
def fits(known, settings):
    return {kind: fit(known, settings, kind) for kind in ESTIMATORS}


@pytest.fixture(scope="module")
def holed(known):
    yields, levels = known.yields.copy(), known.macro.levels.copy()
    yields.iloc[100], yields.iloc[200, 3] = np.nan, np.nan
    levels.iloc[[0, 1, 150, 151, -1]] = np.nan
    return replace(known, yields=yields, macro=MacroPanel(levels))


def test_the_filtered_model_recovers_the_simulated_economy(fits, economy):
    model = fits["TS"].model
    assert model.status.converged
    assert (np.abs(model.risk_neutral.eigenvalues - economy.eigenvalues) < [5e-4, 3e-3, 0.02]).all()
    assert model.risk_neutral.drift == pytest.approx(economy.drift, rel=0.1)
    assert model.error_sd == pytest.approx(economy.error_sd, rel=0.04)
    intercepts, loadings = economy.curve([1, 48, 180])
    errors = model.risk_neutral.curve([1, 48, 180]).at(fits["TS"].as_model().factors.to_numpy()) - (
        intercepts + economy.states() @ loadings.T
    )
    assert np.sqrt((errors**2).mean(axis=0)).max() < 0.05


def test_no_arbitrage_is_nested_in_the_factor_var_and_not_rejected(fits):
    statistic = 2 * (fits["FV"].model.status.loglik - fits["TS"].model.status.loglik)
    assert 0 < statistic < 32  # the 1% point with 24 - 8 degrees of freedom
    assert fits["FVn"].model.status.loglik > fits["TSn"].model.status.loglik


@pytest.mark.parametrize("kind", ["TS", "TSn"])
def test_pricing_consistency_and_spanning(fits, kind):
    model, data = fits[kind].model, fits[kind].data
    curve = price(on_factors(model.risk_neutral), model.maturities)
    assert_allclose(model.weights @ curve.intercepts, 0, atol=1e-8)
    assert_allclose(model.weights @ curve.loadings, np.eye(3)[1:], atol=1e-8)
    assert_allclose(on_factors(model.risk_neutral).covariance, model.dynamics.covariance)
    weights = pricing_weights(data, 3)
    gamma_0, gamma_1 = model.spanning(weights)
    assert_allclose(gamma_0 + curve.at(data.factors) @ weights.T @ gamma_1.T, data.macro, atol=1e-7)


@pytest.mark.parametrize("spanned", [True, False])
def test_exact_portfolios_make_the_historical_dynamics_ols(known, settings, spanned):
    fitted = fit(known, changed(settings, lags=2), "TSn", spanned)
    oracle, dynamics = VAR(fitted.data.factors).fit(2), fitted.model.dynamics
    assert_allclose(dynamics.intercept, oracle.intercept, atol=1e-9)
    assert_allclose(dynamics.feedback, np.hstack(oracle.coefs), atol=1e-9)
    # The concentrated likelihood is the filter's, up to the portfolios' Jacobian.
    jacobian = 398 * np.linalg.slogdet(fitted.model.weights @ fitted.model.weights.T)[1] / 2
    assert fitted.model.status.loglik == pytest.approx(loglik(fitted.model, fitted.data) + jacobian)
    assert np.any(fitted.model.curve.loadings[:, 0]) == spanned


def test_a_just_identified_model_has_the_ols_covariance(known, settings):
    # Section 3.3: with J = N + 1 the mean pricing errors are zero.
    fitted = fit(known, changed(settings, maturities=(3, 12, 36, 120)))
    oracle = VAR(fitted.data.factors).fit(1)
    assert_allclose(fitted.model.dynamics.covariance, oracle.sigma_u_mle, atol=1e-5)


@pytest.mark.parametrize("kind", ["TS", "FV"])
def test_the_filtered_likelihood_does_not_depend_on_the_weights(fits, known, settings, kind):
    other = changed(settings, weights=SHORT_AND_LONG.tolist())
    exact, rotated = fit(known, other, f"{kind}n"), fit(known, other, kind)
    afresh = fit_filtered(exact.model, exact.data)
    expected = fits[kind].model.status.loglik

    assert abs(exact.model.status.loglik - fits[f"{kind}n"].model.status.loglik) > 10
    assert afresh.status.loglik == pytest.approx(expected, abs=1e-3)
    assert loglik(rotated.model, rotated.data) == pytest.approx(expected, abs=1e-7)
    assert_allclose(rotated.model.dynamics.feedback, afresh.dynamics.feedback, atol=1e-3)
    assert_allclose(
        forecast(rotated.as_model(), [12], [60]),
        forecast(fits[kind].as_model(), [12], [60]),
        atol=1e-8,
    )


def test_a_rotation_keeps_the_likelihood_with_several_lags(known, settings):
    fitted = fit(known, changed(settings, lags=3))
    model = replace(fitted.model, filtered=True)
    rotated = model.rotated(SHORT_AND_LONG, model.names)
    data = replace(fitted.data, weights=SHORT_AND_LONG)
    assert loglik(rotated, data) == pytest.approx(loglik(model, fitted.data), abs=1e-7)


def test_the_filtered_likelihood_is_that_of_statsmodels_with_a_vague_start(fits):
    model, data = fits["TS"].model, fits["TS"].data
    oracle = KalmanFilter(k_endog=9, k_states=3, tolerance=0)
    oracle.bind(np.hstack([data.macro, data.yields]).copy(order="C"))
    oracle["obs_intercept"] = np.r_[0, model.curve.intercepts]
    oracle["design"] = np.vstack([np.eye(1, 3), model.curve.loadings])
    oracle["obs_cov"] = np.diag([0] + 8 * [model.error_sd**2])
    oracle["state_intercept"] = model.dynamics.intercept
    oracle["transition"] = model.dynamics.feedback
    oracle["selection"], oracle["state_cov"] = np.eye(3), model.dynamics.covariance
    oracle.initialize_known(data.factors[0], 1e2 * np.eye(3))
    assert model.status.loglik == pytest.approx(oracle.filter().llf_obs[1:].sum(), abs=1e-4)


@pytest.mark.parametrize("spanned", [True, False])
@pytest.mark.parametrize("kind", ["TSn", "TS", "FV"])
def test_gradients_match_finite_differences_with_gaps_and_lags(holed, settings, kind, spanned):
    lagged = changed(settings, lags=2)
    if kind == "TSn":
        likelihood = ExactLikelihood(observe(holed, lagged, spanned), 2, spanned)
        point = likelihood.start(np.array([1.14, 1.1, 0.95]))
    else:
        start = fit(holed, lagged, f"{kind}n", spanned)
        likelihood = FilteredLikelihood(start.model, start.data, spanned)
        point = likelihood.start
    point = point + np.random.default_rng(0).normal(0, 1e-3, len(point))
    steps = 1e-6 * np.eye(len(point))
    numerical = [
        (likelihood(point + step)[0] - likelihood(point - step)[0]) / 2e-6 for step in steps
    ]
    assert_allclose(likelihood(point)[1], numerical, rtol=1e-5, atol=1e-4)


@pytest.mark.parametrize("kind", ["TS", "TSn"])
def test_gaps_are_filtered_through(holed, settings, fits, kind):
    fitted = fit(holed, settings, kind)
    assert fitted.model.status.converged
    difference = (fitted.as_model().factors - fits[kind].as_model().factors).iloc[[150, 151, -1]]
    assert difference.abs().to_numpy().max() < 0.5
    absent = np.flatnonzero(term_premia(fitted.as_model(), [60]).term_premium[60].isna())
    assert absent.tolist() == ([0, 1, 100] if kind == "TS" else [0, 1, 100, 200])


def test_an_optimum_at_equal_eigenvalues_is_found(economy, settings):
    # Real roots imitate this complex pair best by coinciding.
    known = economy.known()
    months = np.array(settings.maturities)
    pair = (1 - (0.93 + 0.04j) ** months) / (0.07 - 0.04j) / months
    yields = known.yields * 0 + economy.states() @ [np.ones(8), pair.real, pair.imag]
    yields += np.random.default_rng(0).normal(0, 0.05, yields.shape)
    plain = changed(settings, macro_factors={}, yield_factors=3)
    models = [fit(replace(known, yields=yields), plain, seed=seed).model for seed in range(3)]
    assert all(model.status.converged for model in models)
    assert np.ptp([model.status.loglik for model in models]) < 1e-4
    assert np.abs(np.diff(models[0].risk_neutral.eigenvalues)).min() < 1e-4


def test_two_factors_can_transform_one_series_differently(known, settings):
    groups = {"level": {"OUTPUT": "level"}, "change": {"OUTPUT": "change_3"}}
    macro = observe(known, changed(settings, macro_factors=groups)).macro
    output = known.macro.levels["OUTPUT"]
    for factor, series in zip(macro.T, (output, output.diff(3)), strict=True):
        assert_allclose(factor, (series - series.mean()) / series.std())


def test_lag_criteria_agree_with_statsmodels(known, settings):
    factors = observe(known, settings).factors
    oracle = VAR(factors).select_order(12).ics
    assert_allclose(lag_criteria(factors), np.column_stack([oracle["aic"], oracle["bic"]])[1:])
    assert fit(known, changed(settings, lags="bic"), "FVn").model.dynamics.lags == 1


@pytest.mark.parametrize("shortest", [1, 3])
def test_the_expected_short_rate_rolls_over_the_shortest_bond(known, settings, shortest):
    relabelled = replace(known, yields=known.yields.rename(columns={3: shortest}))
    maturities = (shortest, *settings.maturities[1:])
    fitted = fit(relabelled, changed(settings, lags=2, maturities=maturities))
    premia = term_premia(fitted.as_model(), [shortest, 24])
    later = forecast(fitted.as_model(), range(shortest, 24, shortest), [shortest])[shortest]
    rates = [fitted.as_model().fitted([shortest]).iloc[-1, 0], *later]
    assert premia.expected_short_rate[24].iloc[-1] == pytest.approx(np.mean(rates))
    assert_allclose(premia.term_premium[shortest], premia.pricing_error[shortest], atol=1e-10)


def test_the_factor_var_has_the_term_premia_of_the_no_arbitrage_model(fits):
    model, var = (
        term_premia(fits[kind].as_model(), [24, 120]).term_premium for kind in ("TSn", "FVn")
    )
    assert (model - var).abs().max().max() < 0.05 < var.std().min()


def test_nothing_is_extrapolated(fits):
    for kind, covered in (("TSn", [48, 60]), ("FVn", [60])):
        assert [*forecast(fits[kind].as_model(), [1], [1, 48, 60, 240]).dropna(axis=1)] == covered
    premia = term_premia(fits["TSn"].as_model(), [1, 48, 360])
    assert premia.long("canonical")["maturity"].unique().tolist() == [48]
    assert term_premia(fits["TSn"].as_model(), [360]).long("canonical").empty


def test_a_stored_model_forecasts_alike(fits, tmp_path):
    storage.write_record(fits["TS"].model, tmp_path / "model.json")
    again = CanonicalFit(storage.read_record(FactorModel, tmp_path / "model.json"), fits["TS"].data)
    assert forecast(again.as_model(), [6], [48]).equals(forecast(fits["TS"].as_model(), [6], [48]))


def test_unusable_input_is_refused(known, settings, fits):
    twice = {"one": {"OUTPUT": "level"}, "two": {"OUTPUT": "level"}}
    flat = replace(known, macro=MacroPanel(known.macro.levels * 0))
    refusals = {
        "too short": lambda: fit(known.at(known.yields.index[30]), settings),
        "independent rows": lambda: fit(known, changed(settings, weights=[[1] * 8, [2] * 8])),
        "collinear": lambda: fit(known, changed(settings, macro_factors=twice)),
        "OUTPUT.*constant": lambda: fit(flat, settings),
        "No estimator": lambda: fit(known, settings, "OLS"),
        "afresh": lambda: fits["TSn"].model.rotated(SHORT_AND_LONG, ("g", "short", "long")),
    }
    for message, attempt in refusals.items():
        with pytest.raises(InputError, match=message):
            attempt()
    with pytest.raises(ValueError, match="outnumber"):
        changed(settings, maturities=(3, 12, 120))
    with pytest.raises(ValueError, match="one number for each"):
        changed(settings, weights=[[1, 1], [1, -1]])


def test_the_order_of_the_portfolios_with_errors_leaves_the_likelihood(fits):
    model, data = fits["TSn"].model, fits["TSn"].data
    reordered = np.vstack([model.weights, complement(model.weights)[::-1]])
    assert loglik(model, data, reordered) == pytest.approx(loglik(model, data))
