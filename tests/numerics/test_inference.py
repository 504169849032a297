import subprocess
import sys

import numpy as np
import pytest

from macroterm.errors import InputError
from macroterm.numerics.inference import arch_test, regression_table
from macroterm.numerics.regression import ols


def test_newey_west_errors_count_lags_in_months_across_a_gap():
    rng = np.random.default_rng(0)
    regressors = rng.normal(size=(90, 2)).cumsum(axis=0) * [1e-6, 1e3]
    target = regressors @ [1e6, 1e-3] + np.convolve(rng.normal(size=94), [1] * 5, "valid")
    target[30:33] = np.nan
    table, fit = regression_table(target, regressors, lags=6), ols(target, regressors)

    months = np.flatnonzero(fit.used)
    weights = np.clip(1 - np.abs(months[:, None] - months) / 7, 0, None)
    influence = np.linalg.solve(fit.design.T @ fit.design, fit.design.T) * fit.residuals
    np.testing.assert_allclose(table.errors**2, np.diag(influence @ weights @ influence.T))
    np.testing.assert_allclose(table.coefficients, fit.coefficients)
    assert table.count == 87
    assert table.r2 == pytest.approx(1 - fit.residuals.var() / fit.target.var())


def test_too_few_rows_are_refused():
    with pytest.raises(InputError, match="too short"):
        regression_table(np.arange(3.0), np.eye(3))


def test_the_arch_test_finds_clustered_variance_with_or_without_gaps():
    calm = np.random.default_rng(0).normal(size=600)
    clustered = calm * np.repeat([1, 3] * 5, 60)
    assert arch_test(clustered, 12)[1] < 0.001 < 0.05 < arch_test(calm, 12)[1]
    assert arch_test(np.r_[np.nan, clustered], 12) == pytest.approx(arch_test(clustered, 12))
    assert np.isnan(arch_test(calm[:80], 50)).all()


@pytest.mark.slow
def test_no_module_imports_statsmodels_before_it_is_used():
    program = """
import importlib, pkgutil, sys, macroterm
for module in pkgutil.walk_packages(macroterm.__path__, "macroterm."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
        assert "statsmodels" not in sys.modules, module.name
"""
    subprocess.run([sys.executable, "-c", program], check=True)
