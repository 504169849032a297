"""Compiled cyclic reduction, as `information_smoother.py` explains it.

Months count from 1, between two empty ones. Month t has `size[t]` unknowns, which are the entries
`index[t, :size[t]]` of the chain. A row of `steps` or `kinds` begins with a month and its left and
right neighbours. In `steps` its kind follows. In `kinds` follow the kinds that were eliminated last
on its left and right (-1 next to an adjacent month), and the number of months of this kind.
Each kind has a front: a matrix over the unknowns of the left, the right and the month itself.
"""

import math

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.numerics.compiled import kernel


@kernel
def place_side(side: int, left: int, right: int, own: int, places: IntArray) -> int:
    """Fill in where one side's unknowns lie in a front. Return how many its earlier month has."""
    earlier, later = (own, right) if side else (left, own)
    for i in range(earlier):
        places[i] = side * (left + right) + i
    for i in range(later):
        places[earlier + i] = left + (1 - side) * right + i
    return earlier


@kernel
def eliminate(
    weights: Array, index: IntArray, size: IntArray, kinds: IntArray, fronts: Array
) -> float:
    """Fill `fronts`, swept on the month. Return the log determinant, or nan if it is not positive.

    A swept front holds what the elimination adds to the neighbours' precision, minus the month's
    regression on the neighbours, and minus its covariance given them.
    """
    places = np.empty(fronts.shape[1], dtype=np.uint32)
    log_determinant = 0.0
    for kind in range(len(kinds)):
        t, front = kinds[kind, 0], fronts[kind]
        left, right, own = size[kinds[kind, 1]], size[kinds[kind, 2]], size[t]
        ends, total = left + right, left + right + own
        for i in range(total):
            for j in range(total):
                front[i, j] = 0.0
        for part in (0, 2, 3):
            if part == 0 or t == (1 if part == 2 else len(size) - 2):
                for i in range(own):
                    for j in range(own):
                        front[ends + i, ends + j] += weights[part, index[t, i], index[t, j]]
        for side in range(2):
            earlier = place_side(side, left, right, own, places)
            inner, later = kinds[kind, 3 + side], t + side
            if inner >= 0:
                count = own + (right if side else left)
                for i in range(count):
                    for j in range(count):
                        front[places[i], places[j]] += fronts[inner, i, j]
                continue
            for i in range(size[later]):
                for j in range(earlier):
                    link = weights[1, index[later, i], index[later - 1, j]]
                    front[places[earlier + i], places[j]] = link
                    front[places[j], places[earlier + i]] = link

        for p in range(ends, total):
            pivot = front[p, p]
            if not pivot > 0.0:
                return math.nan
            log_determinant += kinds[kind, 5] * math.log(pivot)
            front[p, p] = -1.0
            row = front[p]
            for j in range(total):
                row[j] /= pivot
            for i in range(total):
                if i != p:
                    other = front[i]
                    share = other[p]
                    for j in range(total):
                        other[j] -= share * row[j]
                    other[p] = row[i]
    return log_determinant


@kernel
def substitute(
    pull: Array,
    column: IntArray,
    index: IntArray,
    size: IntArray,
    steps: IntArray,
    fronts: Array,
    mean: Array,
) -> None:
    """Solve precision @ unknowns = -pull, and write the unknowns into their places in `mean`.

    The right-hand side of entry i is in column `column[i]` of `pull`.
    """
    carried, solved = np.empty(index.shape), np.empty(index.shape)
    for t in range(len(pull)):
        for i in range(size[t + 1]):
            carried[t + 1, i] = pull[t, column[index[t + 1, i]]]
    for step in range(len(steps)):
        t, before, after, kind = steps[step, 0], steps[step, 1], steps[step, 2], steps[step, 3]
        left, right = size[before], size[after]
        for i in range(size[t]):
            row, value = fronts[kind, left + right + i], carried[t, i]
            for j in range(left):
                carried[before, j] -= row[j] * value
            for j in range(right):
                carried[after, j] -= row[left + j] * value
    for step in range(len(steps) - 1, -1, -1):
        t, before, after, kind = steps[step, 0], steps[step, 1], steps[step, 2], steps[step, 3]
        left, right = size[before], size[after]
        for i in range(size[t]):
            row, value = fronts[kind, left + right + i], 0.0
            for j in range(left):
                value -= row[j] * solved[before, j]
            for j in range(right):
                value -= row[left + j] * solved[after, j]
            for j in range(size[t]):
                value += row[left + right + j] * carried[t, j]
            solved[t, i] = mean[t - 1, index[t, i]] = value


@kernel
def sum_covariances(
    index: IntArray, size: IntArray, kinds: IntArray, fronts: Array, spreads: Array, sums: Array
) -> None:
    """Add the covariances to `sums`, which is laid out as the weights are.

    `spreads[kind]` becomes the covariance of a front's unknowns, summed over the kind's months.
    """
    places = np.empty(fronts.shape[1], dtype=np.uint32)
    for kind in range(len(kinds)):
        ends = size[kinds[kind, 1]] + size[kinds[kind, 2]]
        for i in range(ends):
            for j in range(ends):
                spreads[kind, i, j] = 0.0
    for kind in range(len(kinds) - 1, -1, -1):
        t, front, spread = kinds[kind, 0], fronts[kind], spreads[kind]
        left, right, own = size[kinds[kind, 1]], size[kinds[kind, 2]], size[t]
        ends = left + right
        for i in range(ends, ends + own):
            for j in range(i + 1):
                value = -kinds[kind, 5] * front[i, j] if j >= ends else 0.0
                for h in range(ends):
                    value -= front[i, h] * spread[j, h]
                spread[i, j] = spread[j, i] = value
        for part in (0, 2, 3):
            if part == 0 or t == (1 if part == 2 else len(size) - 2):
                for i in range(own):
                    for j in range(own):
                        sums[part, index[t, i], index[t, j]] += spread[ends + i, ends + j]
        for side in range(2):
            earlier = place_side(side, left, right, own, places)
            inner, later = kinds[kind, 3 + side], t + side
            if inner >= 0:
                count = own + (right if side else left)
                for i in range(count):
                    for j in range(count):
                        spreads[inner, i, j] += spread[places[i], places[j]]
                continue
            for i in range(size[later]):
                for j in range(earlier):
                    link = spread[places[earlier + i], places[j]]
                    sums[1, index[later, i], index[later - 1, j]] += link
