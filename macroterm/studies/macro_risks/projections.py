"""Regressions on nested sets of regressors, with Newey-West errors and bootstrap bands."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from macroterm.arrays import Array
from macroterm.numerics.inference import RegressionTable, regression_table
from macroterm.scoring.bootstrap import Resamples

BLOCK_QUARTERS = 12
_BAND = (0.025, 0.975)


@dataclass(frozen=True)
class Projection:
    """Nested regressions: the largest one's `coefficients` and bands, and each one's `fit`."""

    coefficients: pd.DataFrame  # estimate, error, lower, upper
    fit: pd.DataFrame  # adjusted r2, and p of the F test against the model above
    r2_band: pd.Series  # lower, upper


def project(
    target: pd.Series,
    regressors: pd.DataFrame,
    sizes: Sequence[int],
    lags: int,
    resamples: Resamples,
) -> Projection:
    """`target` on the first columns of `regressors`, for each of the falling `sizes`.

    All use the same rows. The largest has Newey-West errors with `lags` lags, and 95% bands.
    """
    values = regressors.to_numpy()
    complete = np.where(np.isfinite(values).all(axis=1), target, np.nan)
    largest = regression_table(complete, values[:, : sizes[0]], lags)
    fits = [largest, *(regression_table(complete, values[:, :size]) for size in sizes[1:])]
    draws, r2 = _resampled(complete, values[:, : sizes[0]], resamples)
    lower, upper = np.quantile(draws, _BAND, axis=0)
    estimates = {"estimate": largest.coefficients, "error": largest.errors}
    return Projection(
        pd.DataFrame(
            {**estimates, "lower": lower, "upper": upper},
            ["constant", *regressors.columns[: sizes[0]]],
        ),
        pd.DataFrame(
            {"r2": [fit.adjusted_r2 for fit in fits], "p": [np.nan, *map(_f_test, fits, fits[1:])]}
        ),
        pd.Series(np.quantile(r2, _BAND), ["lower", "upper"]),
    )


def _f_test(larger: RegressionTable, smaller: RegressionTable) -> float:
    dropped = len(larger.coefficients) - len(smaller.coefficients)
    if not dropped:
        return np.nan
    freedom = larger.count - len(larger.coefficients)
    statistic = (larger.r2 - smaller.r2) / (1 - larger.r2) * freedom / dropped
    return float(fdtrc(dropped, freedom, statistic))


def _resampled(target: Array, regressors: Array, resamples: Resamples) -> tuple[Array, Array]:
    """Coefficients (draws, k) and adjusted R2 (draws,), each from a resample's cross products."""
    used = np.isfinite(target)
    rows = np.column_stack([np.ones(len(target)), regressors, target])[used]
    count, width = len(rows), rows.shape[1] - 1
    scale = np.linalg.norm(rows, axis=0)
    rows = rows / scale
    products = (rows[:, :, None] * rows[:, None, :]).reshape(count, -1)
    moments = (resamples.shares[:, used] @ products).reshape(-1, width + 1, width + 1)
    cross, total = moments[:, :-1, -1], moments[:, -1, -1]
    # A rare risk can be all but constant in a resample; the ridge keeps that solvable.
    gram = moments[:, :-1, :-1] + 1e-15 * np.eye(width)
    coefficients = np.linalg.solve(gram, cross[:, :, None])[:, :, 0]
    unexplained = total - (coefficients * cross).sum(axis=1)
    variation = total - cross[:, 0] ** 2 / moments[:, 0, 0]
    adjusted = 1 - unexplained / variation * (count - 1) / (count - width)
    return coefficients * scale[-1] / scale[:-1], adjusted
