import numpy as np
import pytest

from macroterm.numerics.var_bias import MAX_ROOT, bias, largest_roots, without_bias

COVARIANCE = np.array([[1.0, 0.4], [0.4, 0.5]])


def estimates(feedback, months, paths=4000):
    """Least-squares feedbacks and covariances from stationary samples."""
    series = np.random.default_rng(0).multivariate_normal([0, 0], COVARIANCE, (months + 201, paths))
    for month in range(1, len(series)):
        series[month] += series[month - 1] @ feedback.T
    before, after = (part.transpose(1, 0, 2) for part in (series[200:-1], series[201:]))
    before, after = (part - part.mean(axis=1, keepdims=True) for part in (before, after))
    slopes = np.linalg.solve(before.mT @ before, before.mT @ after)
    shocks = after - before @ slopes
    return slopes.mT, shocks.mT @ shocks / months


def test_one_series_has_kendalls_bias():
    assert bias(np.array([[0.8]]), np.eye(1), 100).item() == pytest.approx(-(1 + 3 * 0.8) / 100)


@pytest.mark.parametrize("feedback", [[[0.9, 0.2], [0.0, 0.5]], [[0.7, -0.4], [0.3, 0.8]]])
def test_the_formula_agrees_with_a_simulation(feedback):
    feedback = np.array(feedback)
    simulated = estimates(feedback, 150)[0].mean(axis=0) - feedback
    assert np.abs(simulated).max() > 0.012
    np.testing.assert_allclose(bias(feedback, COVARIANCE, 150), simulated, atol=0.003)


def test_the_correction_removes_most_of_the_largest_roots_bias_and_stays_stationary():
    plain, covariances = estimates(np.array([[0.98, 0.05], [0.0, 0.8]]), 300, paths=1000)
    roots = largest_roots(without_bias(plain, covariances, 300))
    assert abs(roots.mean() - 0.98) < abs(largest_roots(plain).mean() - 0.98) / 4
    assert roots.max() <= MAX_ROOT + 1e-12


def test_an_explosive_estimate_is_made_stationary():
    assert largest_roots(without_bias(np.diag([1.02, 0.5]), COVARIANCE, 100)) < 1
