import numpy as np
import pytest
import statsmodels.api as sm

from macroterm.errors import InputError
from macroterm.numerics.regression import ols, predict_each


@pytest.fixture
def sample():
    rng = np.random.default_rng(0)
    regressors = rng.normal(size=(200, 3)).cumsum(axis=0)
    return regressors @ [1, -2, 0.5] + np.convolve(
        rng.normal(size=204), [1] * 5, "valid"
    ), regressors


@pytest.mark.parametrize("constant", [True, False])
def test_agrees_with_statsmodels(sample, constant):
    target, regressors = sample
    ours = ols(target, regressors, constant)
    theirs = sm.OLS(target, sm.add_constant(regressors) if constant else regressors).fit()
    np.testing.assert_allclose(ours.coefficients, theirs.params)
    np.testing.assert_allclose(ours.residuals, theirs.resid)


def test_incomplete_rows_are_left_out_and_units_do_not_matter(sample):
    target, regressors = sample
    holed = target.copy()
    holed[:20] = np.nan
    ours, whole = ols(holed, regressors * [1e-9, 1, 1e9]), ols(target[20:], regressors[20:])
    np.testing.assert_allclose(ours.residuals, whole.residuals, atol=1e-8)
    assert ours.count == 180


def test_too_few_rows_are_refused(sample):
    with pytest.raises(InputError, match="too short"):
        ols(sample[0][:4], sample[1][:4])


def test_a_gap_in_one_target_costs_the_others_no_rows():
    targets, regressors = np.hsplit(np.random.default_rng(3).normal(size=(30, 5)), [3])
    targets[:10, 1] = np.nan
    alone = [ols(target, regressors).predict(regressors[-2:]) for target in targets.T]
    np.testing.assert_allclose(predict_each(targets, regressors, regressors[-2:]).T, alone)
