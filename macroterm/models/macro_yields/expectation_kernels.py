"""The compiled parts of the E-step. `expectation.py` says what they mean.

x_t = (1, F_t) has `common` entries, and the chain is (x_t, z_t). A stack of four matrices is in
the order of the information smoother; a stack of three holds a quadratic in the persistence.
"""

import math

import numpy as np

from macroterm.arrays import Array
from macroterm.numerics.compiled import kernel
from macroterm.numerics.matrix_kernels import cholesky


@kernel
def factor_weights(
    dynamics: Array, covariance: Array, first_mean: Array, spread: float, weights: Array
) -> float:
    """Add the VAR's density to the chain's weights (4, common, common). Return log det Q."""
    count, common = dynamics.shape
    root = covariance.copy()
    log_determinant = cholesky(root, count)
    # Each whitened shock's coefficients on x_t, on x_{t-1} and, in the first month, on x_1.
    rows = np.zeros((count, 3, common))
    for i in range(count):
        rows[i, 0, 1 + i] = 1.0
        rows[i, 2, 1 + i] = 1.0 / math.sqrt(spread)
        rows[i, 2, 0] = -first_mean[i] / math.sqrt(spread)
        for j in range(common):
            rows[i, 1, j] = -dynamics[i, j]
            for part in range(3):
                for h in range(i):
                    rows[i, part, j] -= root[i, h] * rows[h, part, j]
                rows[i, part, j] /= root[i, i]
        for j in range(common):
            for h in range(common):
                now, before = rows[i, 0, j] * rows[i, 0, h], rows[i, 1, j] * rows[i, 1, h]
                weights[0, j, h] += now + before
                weights[1, j, h] += rows[i, 0, j] * rows[i, 1, h]
                weights[2, j, h] += rows[i, 2, j] * rows[i, 2, h] - now
                weights[3, j, h] -= before
    return log_determinant


@kernel
def series_weights(measurement: Array, persistence: Array, noise: Array, weights: Array) -> None:
    """Add the density of each v_i = z_i - (a_i, Gamma_i) x to the chain's weights."""
    series, common = measurement.shape
    for i in range(series):
        b, own = persistence[i], common + i
        for part in range(4):
            weight = (1 + b * b if part == 0 else -b if part == 1 else -b * b) / noise[i]
            weights[part, own, own] = weight
            for j in range(common):
                weights[part, own, j] = weights[part, j, own] = -weight * measurement[i, j]
                for h in range(common):
                    weights[part, j, h] += weight * measurement[i, j] * measurement[i, h]


@kernel
def add_products(left: Array, right: Array, sums: Array) -> None:
    """Add left' right to `sums`, over as many of their first columns as `sums` has room for.

    Months are added in order, four to a pass. BLAS would round otherwise, and where the
    likelihood is flat the search then ends elsewhere.
    """
    (rows, columns), whole = sums.shape, len(left) // 4 * 4
    for t in range(0, whole, 4):
        for j in range(rows):
            a, b, c, d = left[t, j], left[t + 1, j], left[t + 2, j], left[t + 3, j]
            for i in range(columns):
                value = sums[j, i] + a * right[t, i] + b * right[t + 1, i]
                sums[j, i] = value + c * right[t + 2, i] + d * right[t + 3, i]
    for t in range(whole, len(left)):
        for j in range(rows):
            for i in range(columns):
                sums[j, i] += left[t, j] * right[t, i]


@kernel
def sum_path(
    chain: Array, by_factor: Array, v: Array, factors: Array, mixed: Array, own: Array
) -> None:
    """Fill v (T, N) and the arrays of `Moments` for one path. `by_factor` is (a, Gamma)'."""
    common, series = by_factor.shape
    last = len(chain) - 1
    around = np.empty((last + 1, common))  # -x_{t-1} - x_{t+1}
    for t in range(last + 1):
        before, after = max(t - 1, 0), min(t + 1, last)
        has_before, has_after = t > 0, t < last
        for i in range(series):
            v[t, i] = chain[t, common + i]
        for j in range(common):
            x = chain[t, j]
            around[t, j] = -(has_before * chain[before, j] + has_after * chain[after, j])
            for i in range(series):
                v[t, i] -= x * by_factor[j, i]
        for i in range(series):
            own[0, i] += v[t, i] * v[t, i]
            own[1, i] -= 2 * has_before * v[t, i] * v[before, i]
    across = np.zeros((2, common, series))
    add_products(chain, v, across[0])
    add_products(around, v, across[1])
    add_products(chain, chain, factors[0])
    add_products(chain[1:], chain, factors[1])
    for j in range(common):
        for h in range(common):
            factors[2, j, h] = chain[0, j] * chain[0, h]
            factors[3, j, h] = chain[last, j] * chain[last, h]
    for i in range(series):
        own[2, i] = own[0, i] - v[0, i] * v[0, i] - v[last, i] * v[last, i]
        for j in range(common):
            mixed[0, i, j], mixed[1, i, j] = across[0, j, i], across[1, j, i]
            mixed[2, i, j] = across[0, j, i] - v[0, i] * chain[0, j] - v[last, i] * chain[last, j]


@kernel
def term(sums: Array, power: int, row: int, column: int) -> float:
    """One entry of m_0, m_1 or m_2 (see `Moments`), from a stack of four sums."""
    if power == 1:
        return float(-sums[1, row, column] - sums[1, column, row])
    ends = sums[2, row, column] + sums[3, row, column] if power == 2 else 0.0
    return float(sums[0, row, column] - ends)


@kernel
def add_covariances(
    sums: Array, measurement: Array, factors: Array, terms: Array, mixed: Array, own: Array
) -> None:
    """Add the chain's summed covariances to the arrays of `Moments`, and fill `terms`."""
    series, common = measurement.shape
    for part in range(4):
        for j in range(common):
            for h in range(common):
                factors[part, j, h] += sums[part, j, h]
    block = np.empty((common, common))
    for power in range(3):
        for j in range(common):
            for h in range(common):
                block[j, h] = term(sums, power, j, h)
                terms[power, j, h] = term(factors, power, j, h)
        for i in range(series):
            variance = term(sums, power, common + i, common + i)
            for j in range(common):
                with_z = with_v = term(sums, power, common + i, j)
                for h in range(common):
                    with_v -= measurement[i, h] * block[j, h]
                mixed[power, i, j] += with_v
                variance -= measurement[i, j] * (with_z + with_v)
            own[power, i] += variance
