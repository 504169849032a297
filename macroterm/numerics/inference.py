"""The regressions and tests that the papers' tables report, from statsmodels.

statsmodels is imported on first use, since its import takes longer than most jobs' work. Loops that
want only coefficients use `regression.ols`.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import chdtrc

from macroterm.arrays import Array
from macroterm.numerics.regression import complete_rows, design_of


@dataclass(frozen=True)
class RegressionTable:
    """One regression on `count` rows. `coefficients` and their `errors` start with the constant."""

    coefficients: Array
    errors: Array
    r2: float
    adjusted_r2: float
    bic: float
    rmse: float
    count: int


def regression_table(target: Array, regressors: Array, lags: int | None = None) -> RegressionTable:
    """Regress `target` (T,) on a constant and `regressors` (T, k), where nothing is missing.

    The standard errors are classical, or Newey and West's with that many `lags`, without a
    correction for small samples.
    """
    from statsmodels.regression.linear_model import OLS

    target, design = np.asarray(target, dtype=float), design_of(regressors)
    used = complete_rows(target, design)
    # Unit columns keep the rank cut-off from depending on the regressors' units.
    scale = np.linalg.norm(design[used], axis=0)
    scale[scale == 0] = 1
    design = design / scale
    fit = OLS(target[used], design[used], hasconst=True).fit()
    errors = fit.bse
    if lags is not None:
        # An incomplete row stays in as zeros, so that a gap does not shift a lag.
        padded = OLS(np.where(used, target, 0), np.where(used[:, None], design, 0))
        options = {"maxlags": min(lags, len(used) - 1), "use_correction": False}
        errors = padded.fit(cov_type="HAC", cov_kwds=options).bse
    return RegressionTable(
        coefficients=fit.params / scale,
        errors=errors / scale,
        r2=fit.rsquared,
        adjusted_r2=fit.rsquared_adj,
        bic=fit.bic,
        rmse=math.sqrt(fit.ssr / fit.nobs),
        count=int(fit.nobs),
    )


def arch_test(series: Array, lags: int) -> tuple[float, float]:
    """Engle's (1982) test for autoregressive conditional heteroskedasticity, and its p-value.

    Both are NaN if the series has fewer than two complete rows for each coefficient.
    """
    from statsmodels.stats.diagnostic import het_arch

    if len(series) <= lags:
        return math.nan, math.nan
    deviations = series - np.nanmean(series)
    windows = sliding_window_view(deviations**2, lags + 1)
    complete = np.isfinite(windows).all(axis=1)
    if complete.sum() < 2 * (lags + 1):
        return math.nan, math.nan
    if complete.all():
        test = het_arch(deviations, nlags=lags, result_object=True)
        return float(test.lm), float(test.lmpval)
    table = regression_table(windows[:, -1], windows[:, :-1])  # het_arch takes no gaps
    return table.count * table.r2, float(chdtrc(lags, table.count * table.r2))
