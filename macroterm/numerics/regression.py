"""Least squares for hot loops: many targets at once, and nothing but the fit.

It is many times faster than statsmodels (benchmarks/regression.py). The errors and statistics that
a table reports come from `inference.py`.
"""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array, BoolArray
from macroterm.errors import ShortSample


@dataclass(frozen=True)
class Regression:
    """Least squares of `target`, (n,) or (n, m), on `design` (n, k), any constant first.

    `coefficients` is (k,) or (k, m). `used` (T,) marks the n complete rows among those given.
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
        """Fitted values, (r,) or (r, m), at r rows of `regressors` without the constant."""
        return design_of(regressors, self.constant) @ self.coefficients


def ols(target: Array, regressors: Array, constant: bool = True) -> Regression:
    """The regression of `target`, (T,) or (T, m), on `regressors` (T, k), on the complete rows.

    Collinear regressors get the coefficients with the least norm.
    """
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
    """Fitted values (r, m) at the regressors `at` (r, k), of each column of `targets` (T, m).

    Each is regressed on a constant and `regressors` (T, k) over all the rows that it has. Columns
    with the same gaps share one solve.
    """
    groups: dict[bytes, list[int]] = {}
    for column, missing in enumerate(np.isnan(targets).T):
        groups.setdefault(missing.tobytes(), []).append(column)
    predicted = np.empty((len(at), targets.shape[1]))
    for columns in groups.values():
        predicted[:, columns] = ols(targets[:, columns], regressors).predict(at)
    return predicted


def complete_rows(target: Array, design: Array) -> BoolArray:
    """A mask (T,) of the rows without a gap. Raises ShortSample if they are too few to fit."""
    used = np.asarray(np.isfinite(np.column_stack([target, design])).all(axis=1))
    if used.sum() <= design.shape[1]:
        raise ShortSample(
            f"The sample is too short: a regression with {design.shape[1]} coefficients has "
            f"{used.sum()} complete observations. Use a longer sample or fewer regressors."
        )
    return used


def long_run_covariance(scores: Array, lags: int) -> Array:
    """Newey and West's long-run covariance (k, k) of `scores` (T, k), whose mean is taken as 0."""
    total = scores.T @ scores
    for lag in range(1, min(lags, len(scores) - 1) + 1):
        product = scores[lag:].T @ scores[:-lag]
        total += (1 - lag / (lags + 1)) * (product + product.T)
    return total / len(scores)


def design_of(regressors: Array, constant: bool = True) -> Array:
    """`regressors`, (T,) or (T, k), as a matrix, behind a column of ones if `constant`."""
    columns = np.asarray(regressors, dtype=float)
    columns = columns[:, None] if columns.ndim == 1 else columns
    return np.column_stack([np.ones(len(columns)), columns]) if constant else columns
