import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from statsmodels.multivariate.factor import Factor

from macroterm.errors import InputError
from macroterm.models.inflation_factor.loadings import (
    MAX_LOADING,
    Moments,
    constrained_loadings,
    likelihood_loadings,
    moments_of,
)
from macroterm.models.inflation_factor.model import fit_rates, inflation_rates
from macroterm.models.inflation_factor.scores import estimate
from macroterm.numerics.garch import fit_garch
from macroterm.panels.calendar import months, on_full_calendar
from macroterm.panels.macro import MacroPanel
from macroterm.settings.studies.inflation_factor import InflationFactorModel
from macroterm.studies.inflation_factor.designs import DESIGNS, Design, simulate
from macroterm.studies.inflation_factor.monte_carlo import METHODS

NAMES = tuple(f"P{i}" for i in range(20))


def fit(levels, settings):
    return fit_rates(inflation_rates(MacroPanel(on_full_calendar(levels)), settings), settings)


@pytest.fixture(scope="module")
def path():
    return simulate(DESIGNS[0], np.random.default_rng(0))


@pytest.fixture
def prices(path):
    return pd.DataFrame(np.exp(path.panel.cumsum(0) / 100), months("1959-01", "2007-12"), NAMES)


def with_gaps(panel):
    panel = np.where(np.random.default_rng(1).random(panel.shape) < 0.15, np.nan, panel)
    panel[:300, 0] = panel[300:, 1] = panel[400] = np.nan  # two series that never meet
    return panel


def test_loadings_solve_equation_5_within_its_bounds(path):
    panel = path.panel.copy()
    panel[:, 0] *= -1
    moments = moments_of(panel)
    off_diagonal = ~np.eye(20, dtype=bool)
    best = minimize(
        lambda b: ((np.outer(b, b) - moments.correlation)[off_diagonal] ** 2).sum(),
        np.full(20, 0.7),
        bounds=[(0, MAX_LOADING)] * 20,
        tol=1e-14,
    )
    loadings = constrained_loadings(moments)
    np.testing.assert_allclose(loadings.standardised, best.x, atol=1e-5)
    assert loadings.converged and loadings.on_bound.nonzero()[0].tolist() == [0]


def test_an_exact_structure_is_recovered_and_a_noiseless_series_is_bounded():
    true = np.array([0.3, 0.5, 0.7, 0.9])
    moments = Moments(np.ones(4), np.outer(true, true) + np.diag(1 - true**2))
    constrained = constrained_loadings(moments)
    np.testing.assert_allclose(constrained.standardised, true, atol=1e-8)
    true[3] = 1.0
    moments = Moments(np.ones(4), np.outer(true, true) + np.diag(1 - true**2))
    for loadings in (constrained_loadings(moments), likelihood_loadings(moments, constrained)):
        assert loadings.converged and (loadings.noise_variances > 0).all()
        np.testing.assert_allclose(loadings.standardised, true, atol=0.005)


def test_factor_analysis_agrees_with_statsmodels(path):
    panel = path.panel - path.panel.mean(axis=0)
    theirs = Factor(panel, 1, method="ml").fit()
    ours = estimate(panel, ["factor_analysis"])["factor_analysis"]
    sign = np.sign(theirs.loadings.sum())
    np.testing.assert_allclose(ours.loadings.standardised, sign * theirs.loadings[:, 0], atol=1e-4)
    scores = theirs.factor_scoring(method="bartlett", transform=False)
    np.testing.assert_allclose(ours.level, sign * scores[:, 0], atol=2e-3)


def test_factor_analysis_finds_the_maximum_when_two_series_nearly_coincide(path):
    panel = path.panel[:, -6:].copy()
    panel[:, 0] = panel[:, 1] + 0.02 * panel[:, 0]
    moments = moments_of(panel)

    def minus_loglik(parameters):
        covariance = np.outer(parameters[:6], parameters[:6]) + np.diag(parameters[6:])
        fit = np.linalg.solve(covariance, moments.correlation)
        return np.linalg.slogdet(covariance)[1] + np.trace(fit)

    searches = [
        minimize(
            minus_loglik,
            [0.9] * 6 + [most] * 2 + [0.2] * 4,
            bounds=[(0, 2)] * 6 + [(0.005, most)] * 2 + [(0.005, 1)] * 4,
            tol=1e-15,
        )
        for most in (0.01, 0.5)
    ]
    b, noise = min(searches, key=lambda search: search.fun).x.reshape(2, 6)
    ours = likelihood_loadings(moments, constrained_loadings(moments))
    assert ours.converged and ours.on_bound.tolist() == [True] * 2 + [False] * 4
    np.testing.assert_allclose(ours.standardised, b / np.sqrt(b**2 + noise), atol=1e-4)


def test_the_simple_rivals_are_what_their_names_say(path):
    panel = path.panel - path.panel.mean(axis=0)
    found = estimate(panel, METHODS)
    b = found["average"].loadings.values
    np.testing.assert_allclose(found["average"].level, panel.mean(axis=1) / b.mean())
    regression = np.linalg.lstsq(b[:, None], panel.T)[0][0]
    np.testing.assert_allclose(found["cross_section"].level, regression)
    component = np.linalg.svd(panel, full_matrices=False)[0][:, 0]
    component *= np.sign(component @ path.factor) / component.std(ddof=1)
    np.testing.assert_allclose(found["principal_component"].level, component, atol=1e-10)


def test_the_filter_is_a_fixed_point_of_equation_8_and_garch(path):
    panel = with_gaps(path.panel)
    found = estimate(panel, ["kalman"])["kalman"]
    assert found.status.converged and np.isnan(found.level).nonzero()[0].tolist() == [400]
    for t in range(0, len(panel), 7):
        seen, variance = ~np.isnan(panel[t]), found.garch.variance[t]
        b = found.loadings.values[seen]
        covariance = variance * np.outer(b, b) + np.diag(found.loadings.noise_variances[seen])
        expected = variance * b @ np.linalg.solve(covariance, panel[t, seen])
        assert found.level[t] == pytest.approx(expected, abs=1e-6)
    np.testing.assert_allclose(fit_garch(found.level).variance, found.garch.variance, rtol=1e-6)


def test_every_method_follows_the_factor_through_gaps(path):
    for method, found in estimate(with_gaps(path.panel), METHODS).items():
        assert found.status.converged
        error = np.nanstd(found.level - path.factor / path.factor.std())
        assert error < (0.25 if method in ("kalman", "factor_analysis") else 0.55), method


def test_a_long_sample_gives_the_true_variance():
    path = simulate(Design("long", "", 0, months=30_000), np.random.default_rng(0))
    garch = estimate(path.panel, ["kalman"])["kalman"].garch
    assert (garch.alpha, garch.beta) == pytest.approx((0.08, 0.9), abs=0.012)
    assert np.corrcoef(garch.variance**0.5, path.volatility)[0, 1] > 0.99


def test_a_factor_that_shrinks_to_zero_is_a_failure():
    rng = np.random.default_rng(0)
    panel = 0.5 * rng.standard_normal((400, 1)) + rng.standard_normal((400, 4))
    status = estimate(panel, ["kalman"])["kalman"].status
    assert not status.converged and "too little in common" in status.note


@pytest.mark.parametrize("method", METHODS)
def test_units_and_order_of_the_series_change_nothing(path, method):
    rates = pd.DataFrame(path.panel, months("1959-01", "2007-12"), NAMES)
    settings = InflationFactorModel(series=NAMES, in_levels=NAMES, method=method)
    one = fit(rates, settings)
    reverse = settings.model_copy(update={"series": NAMES[::-1]})
    other = fit(rates * np.geomspace(0.01, 100, 20), reverse)
    np.testing.assert_allclose(other.level, one.level, atol=1e-4)
    np.testing.assert_allclose(other.variance, one.variance, rtol=1e-4)


def test_growth_window_and_demeaning(prices):
    drifting = prices.mul(1.001 ** np.arange(len(prices)), axis=0)
    plain = fit(drifting, InflationFactorModel(series=NAMES))
    centred = fit(drifting, InflationFactorModel(series=NAMES, demean=True))
    annual = fit(drifting, InflationFactorModel(series=NAMES, growth_months=12))
    assert plain.level.mean() > 1 and abs(centred.level.mean()) < 0.02
    assert str(annual.level.index[0]) == "1960-01"
    assert annual.level.autocorr() > 0.8 > 0.2 > plain.level.autocorr()


def test_a_month_with_one_series_has_no_factor(path, prices):
    prices["P19"] = 50 + 100 * path.panel[:, 19]
    found = fit(prices, InflationFactorModel(series=NAMES, in_levels=("P19",)))
    assert str(found.level.index[0]) == "1959-02" and found.level.notna().all()


def test_a_series_with_few_months_is_named(prices):
    prices.iloc[:-10, 3] = np.nan
    found = fit(prices, InflationFactorModel(series=NAMES))
    assert found.left_out == ("P3",) and "P3" in found.status.note and "P3" not in found.loadings


@pytest.mark.parametrize(
    ("change", "series", "message"),
    [
        (lambda prices: prices.assign(P2=7.0), NAMES, "P2: constant"),
        (lambda prices: prices.iloc[:20], NAMES, "too short"),
        (lambda prices: prices, ("P1", "P2", "CPI"), "no series CPI"),
        (lambda prices: prices, None, "0 of the paper's price series"),
    ],
)
def test_unusable_panels_are_refused(prices, change, series, message):
    with pytest.raises(InputError, match=message):
        fit(change(prices), InflationFactorModel(series=series))


def test_series_without_a_positive_correlation_are_refused():
    with pytest.raises(InputError, match="no common factor"):
        constrained_loadings(Moments(np.ones(3), 1.3 * np.eye(3) - 0.3))


def test_a_filter_that_runs_out_of_passes_has_not_converged(path, monkeypatch):
    monkeypatch.setattr("macroterm.models.inflation_factor.scores.MAX_ITERATIONS", 1)
    assert not estimate(path.panel, ["kalman"])["kalman"].status.converged
