from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import block_diag
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from macroterm.models.macro_yields import ragged_end
from macroterm.models.macro_yields.coordinates import Coordinates
from macroterm.models.macro_yields.expectation import Smoother
from macroterm.models.macro_yields.inference import filtered_states
from macroterm.models.macro_yields.parameters import FIRST_MONTH_SPREAD
from macroterm.models.macro_yields.start import restrictions_of


def large_state_smoother(values, at):
    """The plain form, with every idiosyncratic term in the state, in statsmodels."""
    series, count = at.loadings.shape
    model = KalmanSmoother(series, count + series, tolerance=0)
    model.bind(np.ascontiguousarray(values))
    model["obs_intercept"] = at.intercept
    model["design"] = np.hstack([at.loadings, np.eye(series)])
    model["state_intercept"] = np.r_[at.dynamics[:, 0], np.zeros(series)]
    model["transition"] = block_diag(at.dynamics[:, 1:], np.diag(at.persistence))
    model["selection"] = np.eye(count + series)
    model["state_cov"] = block_diag(at.shock_covariance, np.diag(at.noise_variance))
    stationary = np.diag(at.noise_variance / (1 - at.persistence**2))
    model.initialize_known(
        np.r_[at.first_mean, np.zeros(series)],
        block_diag(FIRST_MONTH_SPREAD * at.shock_covariance, stationary),
    )
    return model.smooth()


@pytest.fixture(params=["data", "with_gaps", "ragged_end"])
def values(request, monkeypatch):
    if request.param != "ragged_end":
        return request.getfixturevalue(request.param).to_numpy()
    # Series stop one after the other, and are treated as if they were many.
    monkeypatch.setattr(ragged_end, "MOST_IN_CHAIN", 3)
    values = request.getfixturevalue("with_gaps").to_numpy(copy=True)
    values[-4:] = request.getfixturevalue("data").to_numpy()[-4:]
    values[-4, 2] = values[-5:, 13] = values[-3:, 9:] = values[-1, 5:] = np.nan
    assert ragged_end.months_in_chain(values) == len(values) - 3
    return values


@pytest.mark.parametrize("on_bounds", [False, True])
def test_likelihood_and_states_agree_with_statsmodels(values, truth, on_bounds):
    if on_bounds:
        noise, persistence = truth.noise_variance.copy(), truth.persistence.copy()
        noise[[1, 3]], persistence[[2, 9]] = 1e-4, 0.999
        truth = replace(truth, noise_variance=noise, persistence=persistence)
    ours, theirs = Smoother(values, 5)(truth), large_state_smoother(values, truth)
    assert ours.loglik == pytest.approx(theirs.llf, abs=1e-6, rel=0)
    states = np.hstack([ours.factors, ours.idiosyncratic])
    np.testing.assert_allclose(states, theirs.smoothed_state.T, rtol=0, atol=1e-6)


def test_filtered_states_agree_with_statsmodels(values, truth):
    theirs = large_state_smoother(values, truth).filtered_state.T
    np.testing.assert_allclose(np.hstack(filtered_states(values, truth)), theirs, rtol=0, atol=1e-6)


def test_moments_agree_with_statsmodels(values, truth):
    ours, theirs = Smoother(values, 5)(truth).moments, large_state_smoother(values, truth)
    mean = theirs.smoothed_state
    squares = theirs.smoothed_state_cov + mean[:, None] * mean
    lagged = theirs.smoothed_state_autocov[..., :-1].sum(axis=2) + mean[:, 1:] @ mean[:, :-1].T
    np.testing.assert_allclose(ours.factors[0, 1:, 1:], squares.sum(axis=2)[:5, :5], atol=1e-6)
    np.testing.assert_allclose(ours.factors[1, 1:, 1:], lagged[:5, :5], atol=1e-6)
    terms = np.array([squares.sum(axis=2), -lagged - lagged.T, squares[..., 1:-1].sum(axis=2)])
    np.testing.assert_allclose(ours.own, terms.diagonal(axis1=1, axis2=2)[:, 5:], atol=1e-6)
    np.testing.assert_allclose(ours.common[:, 1:, 1:], terms[:, :5, :5], atol=1e-6)
    np.testing.assert_allclose(ours.mixed[..., 1:], terms[:, 5:, :5], atol=1e-6)


def test_the_score_is_the_slope_of_the_likelihood(values, truth, settings):
    widest = settings.variant(loadings="free", structure="unrestricted", estimate_decay=True)
    coordinates = Coordinates(truth, restrictions_of(14, widest))
    smoother, vector = Smoother(values, 5), coordinates.vector(truth)

    def loglik(at):
        return smoother(coordinates.parameters(at)).loglik

    assert loglik(vector) == pytest.approx(smoother(truth).loglik)
    steps = 1e-5 * np.eye(len(vector))
    slopes = [(loglik(vector + step) - loglik(vector - step)) / 2e-5 for step in steps]
    score = coordinates.score(vector, smoother(truth))
    np.testing.assert_allclose(score, slopes, rtol=1e-4, atol=1e-3)


def test_a_change_of_the_factors_basis_leaves_the_likelihood_alone(values, truth):
    generator = np.random.default_rng(3)
    shift, basis = generator.normal(size=5), np.eye(5) + generator.normal(size=(5, 5)) / 4
    smoother = Smoother(values, 5)
    before, after = smoother(truth), smoother(truth.in_basis(shift, basis))
    assert after.loglik == pytest.approx(before.loglik, abs=1e-6)
    np.testing.assert_allclose(after.factors, shift + before.factors @ basis.T, atol=1e-8)
