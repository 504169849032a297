"""Least squares on a few rows, where numpy's checks would cost more than the arithmetic.

A table holds one variable in each row: the regressors, then the targets.
"""

import numpy as np

from macroterm.arrays import Array
from macroterm.numerics.compiled import kernel

_COLLINEAR = 1e-30  # the share of its squares that rounding leaves of a redundant regressor
_ROUNDS, _SETTLED = 100, 1e-3


def regressed(targets: Array, regressors: Array) -> tuple[Array, Array]:
    """The coefficients (b, a) and residuals (n, a) of `targets` (n, a) on `regressors` (n, b)."""
    table, count = np.concatenate([regressors, targets], axis=1).T.copy(), regressors.shape[1]
    slopes = np.empty((count, len(table)))
    _eliminate(table, slopes)
    return slopes[:, count:], table[count:].T


@kernel
def reweighted(effects: Array, gaps: Array, others: Array, move: Array) -> Array:
    """Fill `move` (K,) to minimise the sum of log(`others` + gap^2), and give the gaps (N,) left.

    Each of the `gaps` changes by its row of `effects` (N, K) times the move. A regression's weights
    and its solution depend on each other, so it is repeated until the weights settle.
    """
    count, size = effects.shape
    table, slopes = np.empty((size + 1, count)), np.empty((size, size + 1))
    left = np.zeros(count)
    for _ in range(_ROUNDS):
        for n in range(count):
            weight = 1.0 / np.sqrt(others[n] + left[n] * left[n])
            for k in range(size):
                table[k, n] = weight * effects[n, k]
            table[size, n] = -weight * gaps[n]
        _eliminate(table, slopes)
        settled = True
        for n in range(count):
            before, left[n] = others[n] + left[n] * left[n], gaps[n]
            for k in range(size):
                move[k] = slopes[k, size]
                left[n] += effects[n, k] * move[k]
            settled &= abs((others[n] + left[n] * left[n]) / before - 1.0) < _SETTLED
        if settled:
            break
    return left


@kernel
def _eliminate(table: Array, slopes: Array) -> None:
    """Modified Gram-Schmidt: the targets in `table` (b + a, n) become their residuals.

    The last a columns of `slopes` (b, b + a) get the coefficients: zero for a redundant regressor.
    """
    count, width = slopes.shape
    for i in range(count):
        slopes[i, i] = _COLLINEAR * _product(table, i, i)
    for i in range(count):
        squares = _product(table, i, i)
        for j in range(i + 1, width):
            slope = 0.0 if squares <= slopes[i, i] else _product(table, i, j) / squares
            slopes[i, j] = slope
            for n in range(table.shape[1]):
                table[j, n] -= slope * table[i, n]
    for i in range(count - 1, -1, -1):
        for later in range(i + 1, count):
            for j in range(count, width):
                slopes[i, j] -= slopes[i, later] * slopes[later, j]


@kernel
def _product(table: Array, i: int, j: int) -> float:
    total = 0.0
    for n in range(table.shape[1]):
        total += table[i, n] * table[j, n]
    return total
