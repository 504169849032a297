from dataclasses import fields, replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from macroterm.errors import InputError
from macroterm.numerics.state_space.kalman import StateSpace, kalman_filter, loglik_gradient, smooth


@pytest.fixture
def case():
    """Four series, one exact; three states driven by two shocks; gaps and an empty period.

    Then come two stretches whose gaps stay the same, long enough for the covariances to repeat.
    """
    rng = np.random.default_rng(0)
    shocks, spread = rng.normal(size=(3, 2)), rng.normal(size=(3, 3))
    system = StateSpace(
        observation_intercept=rng.normal(size=4),
        loadings=rng.normal(size=(4, 3)) * [[1, 1, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
        noise_variances=np.array([0.5, 0.0, 0.2, 1.5]),
        state_intercept=rng.normal(size=3),
        transition=np.array([[0.9, 0.2, 0.0], [-0.1, 0.7, 0.1], [1.0, 0.0, 0.0]]),
        innovation_covariance=shocks @ shocks.T,
        initial_mean=rng.normal(size=3),
        initial_covariance=spread @ spread.T,
    )
    observations = rng.normal(size=(40, 4))
    observations[rng.random((40, 4)) < 0.15] = np.nan
    observations[7] = np.nan
    regular = rng.normal(size=(300, 4))
    regular[150:-1:3, 2] = np.nan
    return system, np.vstack([observations, regular])


def test_filter_and_smoother_agree_with_statsmodels(case):
    system, observations = case
    oracle = KalmanSmoother(k_endog=4, k_states=3, tolerance=0)
    oracle.bind(observations.copy())
    oracle["obs_intercept"] = system.observation_intercept
    oracle["design"] = system.loadings
    oracle["obs_cov"] = np.diag(system.noise_variances)
    oracle["state_intercept"] = system.state_intercept
    oracle["transition"] = system.transition
    oracle["selection"] = np.eye(3)
    oracle["state_cov"] = system.innovation_covariance
    oracle.initialize_known(system.initial_mean, system.initial_covariance)
    expected = oracle.smooth()

    filtered = kalman_filter(system, observations)
    smoothed = smooth(system, filtered)

    assert len(set(filtered.twins)) < len(observations) - 100
    assert_allclose(filtered.logliks, expected.llf_obs, atol=1e-9)
    assert_allclose(filtered.mean, expected.filtered_state.T, atol=1e-9)
    assert_allclose(filtered.covariance, expected.filtered_state_cov.T, atol=1e-9)
    assert_allclose(smoothed.mean, expected.smoothed_state.T, atol=1e-9)
    assert_allclose(smoothed.covariance, expected.smoothed_state_cov.T, atol=1e-9)


@pytest.mark.parametrize("name", [field.name for field in fields(StateSpace)])
def test_gradient_matches_finite_differences(case, name):
    system, observations = case
    gradient = getattr(loglik_gradient(system, kalman_filter(system, observations)), name)
    direction = np.random.default_rng(1).normal(size=gradient.shape)
    if name.endswith("covariance"):
        direction += direction.T
    if name == "noise_variances":
        direction *= system.noise_variances

    def loglik(step):
        moved = replace(system, **{name: getattr(system, name) + step * direction})
        return kalman_filter(moved, observations).loglik

    numerical = (loglik(1e-6) - loglik(-1e-6)) / 2e-6
    assert np.sum(gradient * direction) == pytest.approx(numerical, rel=1e-6)


def test_a_repeated_exact_series_adds_nothing_and_a_contradiction_is_impossible(case):
    system, observations = case
    rows = [0, 1, 2, 3, 1]
    doubled = replace(
        system,
        observation_intercept=system.observation_intercept[rows],
        loadings=system.loadings[rows],
        noise_variances=system.noise_variances[rows],
    )
    repeated = observations[:, rows]
    expected = kalman_filter(system, observations).loglik
    assert kalman_filter(doubled, repeated).loglik == pytest.approx(expected)
    repeated[:, 4] += 0.1
    assert kalman_filter(doubled, repeated).loglik == -np.inf


def test_wrong_shapes_and_negative_noise_are_refused(case):
    system, observations = case
    with pytest.raises(InputError, match="transition must have shape"):
        replace(system, transition=np.eye(2))
    with pytest.raises(InputError, match="4 columns"):
        kalman_filter(system, observations[:, :3])
    with pytest.raises(InputError, match="negative"):
        kalman_filter(replace(system, noise_variances=-np.ones(4)), observations)


def test_an_intercept_that_is_no_number_does_not_pass_for_missing_data(case):
    system, observations = case
    broken = replace(system, observation_intercept=np.array([np.nan, 0, 0, 0]))
    assert np.isnan(kalman_filter(broken, observations).logliks.sum())
