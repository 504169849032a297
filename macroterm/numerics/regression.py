"""Least squares for loops: many targets at once, and nothing but the fit.

It is many times faster there than statsmodels (benchmarks/regression.py), from which
`inference.py` takes whatever a table reports.
"""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array, BoolArray
from macroterm.errors import ShortSample


@dataclass(frozen=True)
class Regression:
    """A fit of `target` (T,) or (T, m) on `design` (T, k), whose first column is any constant.

    `used` marks the complete rows; `design` and `target` hold only those.
    """

    coefficients: Array
    design: Array
    target: Array
    used: BoolArray
    constant: bool

    @property
    def count(self) -> int:
        return len(self.target)

    @property
    def residuals(self) -> Array:
        return self.target - self.design @ self.coefficients

    def predict(self, regressors: Array) -> Array:
        """Fitted values at rows of regressors, given as they were to `ols`."""
        return design_of(regressors, self.constant) @ self.coefficients


def ols(target: Array, regressors: Array, constant: bool = True) -> Regression:
    """Regress on the rows where nothing is missing. Collinear columns get the shortest solution."""
    target = np.asarray(target, dtype=float)
    design = design_of(regressors, constant)
    used = complete_rows(target, design)
    design, target = design[used], target[used]
    # Unit columns keep lstsq's rank cut-off from depending on the regressors' units.
    scale = np.linalg.norm(design, axis=0)
    scale[scale == 0] = 1
    coefficients = (np.linalg.lstsq(design / scale, target, rcond=None)[0].T / scale).T
    return Regression(coefficients, design, target, used, constant)


def predict_each(targets: Array, regressors: Array, at: Array) -> Array:
    """Each column of `targets` (T, m), fitted on all the rows that it has, at the rows `at`.

    Columns with the same gaps share one solve.
    """
    groups: dict[bytes, list[int]] = {}
    for column, missing in enumerate(np.isnan(targets).T):
        groups.setdefault(missing.tobytes(), []).append(column)
    predicted = np.empty((len(at), targets.shape[1]))
    for columns in groups.values():
        predicted[:, columns] = ols(targets[:, columns], regressors).predict(at)
    return predicted


def complete_rows(target: Array, design: Array) -> BoolArray:
    used = np.asarray(np.isfinite(np.column_stack([target, design])).all(axis=1))
    if used.sum() <= design.shape[1]:
        raise ShortSample(
            f"The sample is too short: a regression with {design.shape[1]} coefficients has "
            f"{used.sum()} complete observations. Use a longer sample or fewer regressors."
        )
    return used


def long_run_covariance(scores: Array, lags: int) -> Array:
    """Newey and West's (1987) estimate for `scores` (T, k), which are taken to have mean zero."""
    total = scores.T @ scores
    for lag in range(1, min(lags, len(scores) - 1) + 1):
        product = scores[lag:].T @ scores[:-lag]
        total += (1 - lag / (lags + 1)) * (product + product.T)
    return total / len(scores)


def design_of(regressors: Array, constant: bool = True) -> Array:
    columns = np.asarray(regressors, dtype=float)
    columns = columns[:, None] if columns.ndim == 1 else columns
    return np.column_stack([np.ones(len(columns)), columns]) if constant else columns
