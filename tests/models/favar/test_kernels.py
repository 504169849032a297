import numpy as np
from scipy.optimize import minimize

from macroterm.models.favar.kernels import regressed, reweighted


def test_a_regression_agrees_with_numpys_in_any_units():
    targets, regressors = np.hsplit(np.random.default_rng(2).normal(size=(9, 7)), [3])
    units = np.array([1e-9, 1, 1e3, 1e12])
    slopes, residuals = regressed(targets, regressors * units)
    expected = np.linalg.lstsq(regressors, targets)[0]
    np.testing.assert_allclose(slopes * units[:, None], expected)
    np.testing.assert_allclose(residuals, targets - regressors @ expected)


def test_redundant_regressors_change_no_fitted_value():
    targets, regressors = np.hsplit(np.random.default_rng(3).normal(size=(9, 4)), [2])
    wide = np.column_stack([regressors[:, 0], 3 * regressors[:, 0], np.zeros(9), regressors[:, 1]])
    slopes, residuals = regressed(targets, wide)
    np.testing.assert_allclose(wide @ slopes, regressors @ np.linalg.lstsq(regressors, targets)[0])
    np.testing.assert_allclose(residuals, targets - wide @ slopes)


def test_reweighting_reaches_the_minimum_that_scipy_finds():
    rng = np.random.default_rng(4)
    effects, gaps, others = rng.normal(size=(9, 3)), rng.normal(size=9), rng.uniform(2, 9, 9)
    best = minimize(lambda x: np.log(others + (gaps + effects @ x) ** 2).sum(), np.zeros(3))
    move = np.empty(3)
    left = reweighted(effects, gaps, others, move)
    np.testing.assert_allclose(move, best.x, atol=5e-3)
    np.testing.assert_allclose(left, gaps + effects @ move)
