from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

from macroterm import storage
from macroterm.errors import InputError
from macroterm.models.macro_yields.coordinates import Coordinates
from macroterm.models.macro_yields.estimation import Estimate
from macroterm.models.macro_yields.expectation import Smoother
from macroterm.models.macro_yields.fit import MacroYieldsFit, fit, fit_data
from macroterm.models.macro_yields.maximisation import maximise
from macroterm.models.macro_yields.parameters import with_decay
from macroterm.models.macro_yields.start import restrictions_of, two_step
from macroterm.numerics.regression import ols

VARIANTS = [
    {},
    {"loadings": "free"},
    {"loadings": "free", "structure": "unrestricted"},
    {"loadings": "free", "structure": "block_diagonal", "policy_rate": "none"},
    {"loadings": "free", "macro_predicts_curve": False},
    {"estimate_decay": True, "decay": 0.04},
    {"macro_factors": 0},
]


@pytest.mark.parametrize("changes", VARIANTS, ids=str)
def test_no_em_step_lowers_the_likelihood_or_moves_what_is_fixed(with_gaps, settings, changes):
    settings, values = settings.variant(**changes), with_gaps.to_numpy()
    start, restrictions = two_step(values, settings).parameters, restrictions_of(14, settings)
    smoother = Smoother(values, start.factor_count)
    path = [smoother(start)]
    for _ in range(60):
        path.append(smoother(maximise(path[-1], restrictions)))
    gains = np.diff([step.loglik for step in path])
    assert gains.min() > -1e-7
    assert gains.sum() > 10

    last, fixed = path[-1].parameters, ~restrictions.free_measurement
    expected = with_decay(start.measurement, restrictions.maturities, last.decay)
    np.testing.assert_array_equal(last.measurement[fixed], expected[fixed])
    assert not last.dynamics[~restrictions.free_dynamics].any()


@pytest.mark.parametrize("changes", VARIANTS, ids=str)
def test_a_fit_only_climbs_and_ends_where_em_stands_still(with_gaps, settings, changes):
    settings = settings.variant(**changes)
    fitted = fit_data(with_gaps, settings)[0]
    assert fitted.status.converged
    assert (np.diff(fitted.logliks) > 0).all()

    # The reported parameters are normalised, which must keep the likelihood and the restrictions.
    at, restrictions = fitted.parameters, restrictions_of(14, settings)
    smoother = Smoother(fitted.data.to_numpy(), at.factor_count)
    assert smoother(at).loglik == pytest.approx(fitted.status.loglik, abs=1e-5)
    assert smoother(maximise(smoother(at), restrictions)).loglik < fitted.status.loglik + 1e-3
    start = two_step(fitted.data.to_numpy(), settings).parameters.measurement
    expected, fixed = (
        with_decay(start, restrictions.maturities, at.decay),
        ~restrictions.free_measurement,
    )
    np.testing.assert_allclose(at.measurement[fixed], expected[fixed], atol=1e-10)
    np.testing.assert_allclose(at.dynamics[~restrictions.free_dynamics], 0, atol=1e-10)


def test_the_restricted_maximum_is_the_one_that_scipy_finds(data, settings):
    settings = settings.variant(macro_predicts_curve=False)
    fitted = fit_data(data, settings)[0]
    values = fitted.data.to_numpy()
    start, smoother = two_step(values, settings).parameters, Smoother(values, 5)
    coordinates = Coordinates(start, restrictions_of(14, settings))

    def descent(vector):
        found = smoother(coordinates.parameters(vector))
        return -found.loglik, -coordinates.score(vector, found)

    theirs = minimize(descent, coordinates.vector(start), jac=True, method="BFGS")
    assert fitted.status.loglik == pytest.approx(-theirs.fun, abs=1e-3)


def test_parameters_are_recovered_from_a_long_simulation(truth, simulate, settings):
    data, factors = simulate(truth, 6000)
    data.iloc[::97, 8] = np.nan
    free = settings.variant(loadings="free", estimate_decay=True, decay=0.09)
    fitted = fit_data(data, free)[0]
    assert fitted.status.converged

    # Macro factors are identified up to an affine map, and macro series were standardised.
    shift, basis = np.zeros(5), np.eye(5)
    back = ols(factors[:, 3:], fitted.factors.to_numpy()).coefficients
    shift[3:], basis[3:] = back[0], back[1:].T
    at = fitted.parameters.in_basis(shift, basis)
    scale = (data.std() / fitted.data.std()).to_numpy()
    assert at.decay == pytest.approx(truth.decay, rel=0.02)
    np.testing.assert_allclose(at.var.feedback, truth.var.feedback, atol=0.04)
    np.testing.assert_allclose(at.shock_covariance, truth.shock_covariance, atol=0.03)
    np.testing.assert_allclose(at.loadings * scale[:, None], truth.loadings, atol=0.04)
    np.testing.assert_allclose(at.persistence, truth.persistence, atol=0.1)
    np.testing.assert_allclose(at.noise_variance * scale**2, truth.noise_variance, rtol=0.2)


def test_a_warm_start_does_not_carry_anchored_loadings_over(data, settings):
    earlier = fit_data(data.iloc[:200], settings)[1]
    warm, cold = fit_data(data, settings, earlier)[0], fit_data(data, settings)[0]

    def common_covariance(at):
        return at.loadings @ at.loadings.T

    np.testing.assert_allclose(
        common_covariance(warm.parameters), common_covariance(cold.parameters), atol=1e-10
    )
    assert not np.allclose(
        common_covariance(earlier.parameters), common_covariance(cold.parameters)
    )
    assert warm.status.loglik == pytest.approx(cold.status.loglik, abs=1e-3)


def test_a_start_with_a_macro_factor_upside_down_does_not_stand(data, settings):
    cold = fit_data(data, settings)[0]
    assert "strayed" not in cold.status.note
    smoother = Smoother(cold.data.to_numpy(), 5)
    flipped = cold.parameters.in_basis(np.zeros(5), np.diag([1.0, 1, 1, 1, -1]))
    with pytest.MonkeyPatch.context() as patch:
        astray = Estimate(smoother(flipped), cold.logliks, converged=True)
        patch.setattr("macroterm.models.macro_yields.fit.estimate", lambda *_: astray)
        second = fit_data(data, settings)[0]
        patch.setattr("macroterm.models.macro_yields.fit.in_stages", lambda *_: astray)
        stuck = fit_data(data, settings)[0]
    np.testing.assert_allclose(second.factors, cold.factors, atol=0.01)
    assert "second start, as macro_2 strayed" in second.status.note
    assert second.status.restarted
    assert stuck.status.note.endswith("macro_2 strayed from the anchored loadings")


def test_the_estimators_rank_by_likelihood(data, settings):
    ranked = [{"estimator": "two_step"}, {"estimator": "early_em"}, {}, {"loadings": "free"}]
    logliks = [fit_data(data, settings.variant(**changes))[0].status.loglik for changes in ranked]
    assert (np.diff(logliks) > 0).all()


def test_yields_without_noise_reach_the_floor_and_the_fit_says_so(truth, simulate, settings):
    noise = truth.noise_variance.copy()
    noise[:6] = 0
    data = simulate(replace(truth, noise_variance=noise), 240)[0]
    fitted = fit_data(data, settings)[0]
    assert fitted.status.converged
    assert "variance at its floor: 3m, 12m" in fitted.status.note
    assert fitted.status.on_bound
    np.testing.assert_allclose(fitted.parameters.noise_variance[:6], 1e-4, rtol=0.01)


@pytest.mark.parametrize("estimator", ["em", "early_em"])
def test_running_out_of_steps_is_reported(data, settings, estimator):
    status = fit_data(data, settings.variant(max_iterations=2, estimator=estimator))[0].status
    assert (status.converged, status.iterations) == (False, 2)
    assert "stopped short" in status.note


def test_the_units_of_macro_series_do_not_matter(data, settings):
    rescaled = data.assign(x1=1e6 * data["x1"] + 3e7, x2=data["x2"] / 1e5)
    before, after = fit_data(data, settings)[0], fit_data(rescaled, settings)[0]
    np.testing.assert_allclose(after.factors, before.factors, atol=1e-4)


def test_a_fit_survives_being_stored(with_gaps, settings, tmp_path):
    fitted = fit_data(with_gaps, settings)[0]
    storage.write_record(fitted, tmp_path / "fit.json")
    stored = storage.read_record(MacroYieldsFit, tmp_path / "fit.json")
    assert stored.settings == settings
    assert stored.filtered().factors.equals(fitted.filtered().factors)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data.iloc[:40], "too short"),
        (lambda data: data.assign(x3=1.0), "x3 never changes"),
        (lambda data: data.assign(x3=data["x3"].iloc[:10]), "x3 has 10 values"),
        (lambda data: data.drop(columns=[36]), "no yields at 36 months"),
        (lambda data: data.assign(x3=2 * data["x2"] + 1), "x2 and x3 are the same series"),
    ],
)
def test_unusable_data_are_refused_by_name(data, settings, as_known, spoil, message):
    with pytest.raises(InputError, match=message):
        fit(as_known(spoil(data)), settings)


@pytest.mark.parametrize(
    "changes",
    [
        {"maturities": (3, 12, 24)},
        {"macro_factors": 8},
        {"estimator": "two_step", "estimate_decay": True},
    ],
)
def test_impossible_settings_are_refused(settings, changes):
    with pytest.raises(ValueError, match=list(changes)[-1]):
        settings.variant(**changes)
