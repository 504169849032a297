from dataclasses import replace

import numpy as np
import pytest

from macroterm.errors import InputError
from macroterm.numerics.affine import (
    AffineModel,
    price,
    price_with_derivatives,
    price_with_intercept_effects,
)

MATURITIES = [60, 1, 12, 12, 3]


@pytest.fixture
def model():
    rng = np.random.default_rng(0)
    root = 0.6 * rng.normal(size=(3, 3))
    feedback = 0.9 * np.eye(3) + 0.04 * rng.normal(size=(3, 3))
    return AffineModel(rng.normal(size=3) / 5, feedback, root @ root.T, 2.0, rng.normal(size=3))


def simulate_rates(model, start, months, paths):
    rng = np.random.default_rng(1)
    root = np.linalg.cholesky(model.covariance)
    state, rates = np.tile(start, (2 * paths, 1)), []
    for _ in range(months):
        rates.append(model.rate_intercept + state @ model.rate_loadings)
        shocks = rng.normal(size=(paths, len(start))) @ root.T
        state = model.intercept + state @ model.feedback.T + np.vstack([shocks, -shocks])
    return np.array(rates)


def test_yields_and_expected_rates_match_simulated_paths(model):
    start = np.array([1.0, -2.0, 0.5])
    rates = simulate_rates(model, start, 60, 20_000)
    simulated = [-1200 / n * np.log(np.exp(-rates[:n].sum(0) / 1200).mean()) for n in MATURITIES]
    yields = price(model, MATURITIES).at(start)
    expected = price(replace(model, covariance=0 * model.covariance), MATURITIES).at(start)
    np.testing.assert_allclose(expected, [rates[:n].mean() for n in MATURITIES], atol=1e-10)
    assert expected[0] - yields[0] > 0.01  # there is convexity to get wrong
    np.testing.assert_allclose(expected - yields, expected - simulated, rtol=0.04, atol=1e-10)


def test_a_random_walk_has_the_textbook_convexity():
    walk = AffineModel(np.zeros(1), np.eye(1), np.array([[1e-7]]), 0.0, np.ones(1), rate_scale=1)
    n = np.array([1, 2, 120])
    yields = price(walk, n)
    np.testing.assert_allclose(yields.intercepts, -1e-7 * (n - 1) * (2 * n - 1) / 12)
    np.testing.assert_allclose(yields.loadings, 1.0)


def test_the_unit_of_rates_changes_no_price(model):
    decimal = replace(
        model,
        rate_intercept=model.rate_intercept / 1200,
        rate_loadings=model.rate_loadings / 1200,
        rate_scale=1.0,
    )
    state = np.ones(3)
    np.testing.assert_allclose(
        1200 * price(decimal, MATURITIES).at(state), price(model, MATURITIES).at(state)
    )


@pytest.mark.parametrize("name", ["intercept", "feedback"])
def test_derivatives_match_finite_differences(model, name):
    rng = np.random.default_rng(2)
    value = getattr(model, name)
    step = rng.normal(size=value.shape)
    up, down = (
        price(replace(model, **{name: value + h * step}), MATURITIES) for h in (1e-6, -1e-6)
    )
    by_a, by_b = (up.intercepts - down.intercepts) / 2e-6, (up.loadings - down.loadings) / 2e-6

    _, exact = price_with_derivatives(model, MATURITIES)
    jacobians = {
        "intercept": [(exact.intercepts_by_intercept, by_a)],
        "feedback": [(exact.intercepts_by_feedback, by_a), (exact.loadings_by_feedback, by_b)],
    }
    for jacobian, numerical in jacobians[name]:
        along = np.tensordot(jacobian, step, step.ndim)
        np.testing.assert_allclose(along, numerical, rtol=1e-6, atol=1e-8)


def test_yields_are_linear_in_the_intercept(model):
    yields, effects = price_with_intercept_effects(model, MATURITIES)
    move = np.array([3.0, -1.0, 2.0])
    moved = price(replace(model, intercept=model.intercept + move), MATURITIES)
    np.testing.assert_allclose(moved.intercepts, yields.intercepts + effects @ move)


@pytest.mark.parametrize("maturities", [[0, 3], [1.5], []])
def test_impossible_maturities_are_refused(model, maturities):
    with pytest.raises(InputError, match="whole periods"):
        price(model, maturities)


def test_mismatched_shapes_are_refused(model):
    with pytest.raises(InputError, match="3 states"):
        price(replace(model, feedback=np.eye(2)), [12])
