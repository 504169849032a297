"""The compiled parts of the M-step and of the score, on the arrays of `Moments`.

`maximisation.py` and `coordinates.py` say what they mean.
"""

import math

import numpy as np

from macroterm.arrays import Array, BoolArray
from macroterm.numerics.compiled import kernel
from macroterm.numerics.matrix_kernels import cholesky, cholesky_solve


@kernel
def solve_loadings(
    terms: Array, mixed: Array, persistence: Array, free: BoolArray, change: Array
) -> None:
    """Fill `change` (N, common) with each quasi-differenced v_i's regression on its free x."""
    series, common = free.shape
    gram = np.empty((common, common))
    for i in range(series):
        b = persistence[i]
        for j in range(common):
            change[i, j] = free[i, j] * (mixed[0, i, j] + b * (mixed[1, i, j] + b * mixed[2, i, j]))
            for h in range(j + 1):
                if free[i, j] and free[i, h]:
                    gram[j, h] = terms[0, j, h] + b * (terms[1, j, h] + b * terms[2, j, h])
                else:
                    gram[j, h] = h == j
        cholesky(gram, common)
        cholesky_solve(gram, change[i], common)


@kernel
def move_loadings(terms: Array, mixed: Array, change: Array, own: Array) -> None:
    """Update `own` for v_i less `change[i] @ x`."""
    series, common = change.shape
    for power in range(3):
        for i in range(series):
            for j in range(common):
                value = -2 * mixed[power, i, j]
                for h in range(common):
                    value += terms[power, j, h] * change[i, h]
                own[power, i] += value * change[i, j]


@kernel
def solve_persistence(own: Array, noise: Array, bound: float, persistence: Array) -> None:
    """Maximise log(1 - b^2) - (m_0 + m_1 b + m_2 b^2) / R, which is concave in b.

    The first-order condition is a cubic with one root below -1, one above 1 and b between.
    """
    for i in range(len(noise)):
        inner = max(own[2, i], 1e-8 * noise[i])  # a series that is fitted exactly has none
        third, ratio = own[1, i] / (-6 * inner), noise[i] / inner
        radius = math.sqrt(third * third + (1 + ratio) / 3)
        sine = third * (third * third + ratio / 2 - 1) / (radius * radius * radius)
        root = third - 2 * radius * math.sin(math.asin(min(max(sine, -1.0), 1.0)) / 3)
        persistence[i] = min(max(root, -bound), bound)


@kernel
def sum_shocks(
    sums: Array, dynamics: Array, first_mean: Array, spread: float, squares: Array
) -> None:
    """Fill `squares` with the sum of u_t u_t', the first month's (F_1 - pi_1) scaled to be one."""
    count, common = dynamics.shape
    for i in range(count):
        for j in range(i + 1):
            first = sums[2, 1 + i, 1 + j]
            value = first + first_mean[i] * (first_mean[j] - sums[2, 0, 1 + j])
            value = (value - first_mean[j] * sums[2, 0, 1 + i]) / spread
            value += sums[0, 1 + i, 1 + j] - first
            for h in range(common):
                fitted = -sums[1, 1 + j, h]
                for g in range(common):
                    fitted += dynamics[j, g] * (sums[0, h, g] - sums[3, h, g])
                value += dynamics[i, h] * fitted - dynamics[j, h] * sums[1, 1 + i, h]
            squares[i, j] = squares[j, i] = value


@kernel
def solve_dynamics(sums: Array, dynamics: Array) -> None:
    """Fill `dynamics` with the regression of F_t on x_{t-1}."""
    count, common = dynamics.shape
    gram = np.empty((common, common))
    for j in range(common):
        for h in range(common):
            gram[j, h] = sums[0, j, h] - sums[3, j, h]
    cholesky(gram, common)
    for i in range(count):
        for j in range(common):
            dynamics[i, j] = sums[1, 1 + i, j]
        cholesky_solve(gram, dynamics[i], common)


@kernel
def series_slopes(
    mixed: Array,
    own: Array,
    persistence: Array,
    noise: Array,
    months: int,
    by_loading: Array,
    by_own: Array,
) -> None:
    """Fill in the slopes: `by_loading` (N, 1 + k) in a and Gamma, `by_own` (2, N) in B, log R."""
    series, common = by_loading.shape
    for i in range(series):
        b, r = persistence[i], noise[i]
        for j in range(common):
            by_loading[i, j] = (mixed[0, i, j] + b * (mixed[1, i, j] + b * mixed[2, i, j])) / r
        m_0, m_1, m_2 = own[0, i] / r, own[1, i] / r, own[2, i] / r
        by_own[0, i] = b / (b * b - 1) - m_1 / 2 - b * m_2
        by_own[1, i] = (m_0 + b * (m_1 + b * m_2) - months) / 2
