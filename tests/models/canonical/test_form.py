import re
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from macroterm.models.canonical.form import CanonicalForm, angles_of, symmetry_breaking
from macroterm.numerics.affine import price
from tests.models.canonical.rotation import on_factors

MATURITIES = np.array([3, 6, 12, 24, 60, 120])
WEIGHTS = np.array([np.full(6, 1 / 6), [-1, 0, 0, 0, 0, 1], [1, 0, 0, -2, 0, 1]])
COVARIANCE = np.array([[0.16, 0.02, 0], [0.02, 0.09, 0.01], [0, 0.01, 0.04]])


def form_at(eigenvalues, covariance=COVARIANCE):
    angles = angles_of(np.array(eigenvalues))
    return CanonicalForm(angles, np.eye(3), covariance, WEIGHTS, MATURITIES)


def test_it_is_the_diagonal_form_of_joslin_singleton_and_zhu(economy):
    intercepts, loadings = economy.curve(MATURITIES)
    root = WEIGHTS @ loadings @ economy.shocks
    on_portfolios = loadings @ np.linalg.inv(WEIGHTS @ loadings)
    expected = intercepts - on_portfolios @ WEIGHTS @ intercepts

    form = form_at(economy.eigenvalues[::-1], root @ root.T)
    drift, levels = form.nearest(expected, free=0)
    pricing = form.risk_neutral(drift, levels)

    assert_allclose(form.loadings, on_portfolios, atol=1e-10)
    assert_allclose(pricing.curve(MATURITIES).intercepts, expected, atol=1e-10)
    assert pricing.drift == pytest.approx(economy.drift)
    assert pricing.long_run_rate == pytest.approx(0.03 / 0.003)


@pytest.mark.parametrize(
    "eigenvalues",
    [(0.99, 0.9, 0.9), (0.95, 0.95, 0.95), (1.0, 0.95, 0.8), (1.0, 0.93, 0.93), (1.0, 1.0, 0.9)],
)
def test_equal_and_unit_roots_price_as_the_simulated_discount_factor(eigenvalues):
    pricing = form_at(eigenvalues).risk_neutral(0.002, np.zeros(3))
    model, start = on_factors(pricing), np.array([5.0, 1.5, -0.2])
    assert_allclose(np.poly(model.feedback), np.poly(eigenvalues), atol=1e-9)
    assert_allclose(model.covariance, COVARIANCE, atol=1e-9)

    rng, pairs = np.random.default_rng(0), 4000
    states, accrued, simulated = np.tile(start, (2 * pairs, 1)), 0.0, []
    for month in range(1, 121):
        accrued = accrued + (model.rate_intercept + states @ model.rate_loadings) / 1200
        simulated.append(-1200 * np.log(np.exp(-accrued).mean()) / month)
        shocks = rng.normal(size=(pairs, 3)) @ np.linalg.cholesky(COVARIANCE).T
        states = model.intercept + states @ model.feedback.T + np.vstack([shocks, -shocks])

    yields = pricing.curve(MATURITIES).at(start)
    convexity = yields - price(replace(model, covariance=0 * COVARIANCE), MATURITIES).at(start)
    assert convexity[-1] < -0.1
    assert (np.abs(np.array(simulated)[MATURITIES - 1] - yields) < -0.08 * convexity).all()
    assert_allclose(WEIGHTS @ yields, start, atol=1e-10)


@pytest.mark.parametrize("gap", [0.0, 1e-13, 1e-9])
def test_a_unit_root_and_two_nearly_equal_roots_give_nelson_siegel(gap):
    decay = (1 - 0.94**MATURITIES) / MATURITIES
    shapes = np.column_stack([np.ones(6), decay, 0.94**MATURITIES])
    expected = shapes @ np.linalg.inv(WEIGHTS @ shapes)
    assert_allclose(form_at((1.0, 0.94 + gap, 0.94)).loadings, expected, atol=1e-7)


def test_the_moves_that_break_a_symmetry_are_found():
    angles = angles_of(np.array([0.93, 0.99, 0.0, 0.93]))
    assert not symmetry_breaking(angles[:2])
    off_bound, parting = symmetry_breaking(angles)
    assert np.abs(off_bound).tolist() == [0, 0, 1, 0]
    assert (parting * parting[0]).tolist() == [1, 0, 0, -1]
    # Opposite angles give one eigenvalue too, and then the same move for both parts them.
    (parting,) = symmetry_breaking(np.array([1.0, -1.0]))
    assert parting[0] == parting[1] != 0


def test_there_is_no_long_run_rate_beyond_a_unit_root_and_bounds_are_named():
    pricing = form_at((1.001, 0.9, 0.0)).risk_neutral(0.01, np.zeros(3))
    assert np.isnan(pricing.long_run_rate)
    assert np.isfinite(pricing.drift)
    assert re.search(r"eigenvalue.*bound of 0$", pricing.bounds_hit())
