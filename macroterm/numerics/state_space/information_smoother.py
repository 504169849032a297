"""The Kalman smoother in information form, for a Gaussian Markov chain seen only in part.

The chain y_1, ..., y_T has a density proportional to exp(-energy / 2), with

    energy = sum_t y_t' W_all y_t + 2 sum_t y_t' W_lag y_{t-1} + y_1' W_first y_1 + y_T' W_last y_T.

Some entries of each y_t are known exactly and the rest are hidden: latent factors and missing
observations alike. The hidden entries have a block tridiagonal precision, whose blocks do not grow
with the number of series observed.

It is solved by cyclic reduction: eliminate every other month, then every other one of the rest, and
so on. Where the same entries are hidden month after month, all the eliminations of a round are of
one kind, and it is done once. So the likelihood's determinant and the summed covariances cost a few
matrix operations a round, not a month, and they are exact: no recursion is cut off as settled.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from macroterm.arrays import Array, BoolArray, IntArray
from macroterm.numerics.state_space import information_smoother_kernels as kernels

# The order of the four matrices in a stack of weights or of covariances.
ALL, LAG, FIRST, LAST = range(4)


@dataclass(frozen=True)
class ChainPosterior:
    """The hidden entries given the known ones.

    mean: (T, n), the chain with its hidden entries filled in.
    covariances: (4, n, n), the sums of Var(y_t) and Cov(y_t, y_{t-1}), Var(y_1) and Var(y_T).
    log_determinant: of the precision of all hidden entries.
    """

    mean: Array
    covariances: Array
    log_determinant: float


class PartlyObservedChain:
    """One sample of the chain, with the order of elimination that all its smoothings share."""

    def __init__(self, values: Array) -> None:
        """`values` is (T, n) with NaN where hidden, which is at least once in every month."""
        hidden = np.isnan(values)
        if not hidden.any(axis=1).all():
            raise ValueError("Every month of the chain needs a hidden entry.")
        self._known = np.ascontiguousarray(np.where(hidden, 0.0, values))
        self._ever_hidden = np.flatnonzero(hidden.any(axis=0))
        self._column = np.zeros(values.shape[1], dtype=np.uint32)
        self._column[self._ever_hidden] = np.arange(self._ever_hidden.size)
        padded = _between_empty_months(self._known)
        self._neighbours = np.hstack([padded[1:-1], padded[2:], padded[:-2]])

        hidden = _between_empty_months(hidden)
        # Unsigned indices spare the kernels a test for negative ones.
        self._size = hidden.sum(axis=1).astype(np.uint32)
        width = int(self._size.max())
        order = np.argsort(~hidden, axis=1, kind="stable")[:, :width]
        self._index = np.ascontiguousarray(order, dtype=np.uint32)
        self._steps, self._kinds = _plan(hidden)
        front = int(self._size[self._kinds[:, :3]].sum(axis=1).max())
        self._fronts, self._spreads = np.empty((2, len(self._kinds), front, front))

    def smooth(self, weights: Array) -> ChainPosterior:
        """The posterior under `weights` (4, n, n). LinAlgError if they define no density."""
        index, size, kinds, fronts = self._index, self._size, self._kinds, self._fronts
        log_determinant = kernels.eliminate(weights, index, size, kinds, fronts)
        if not math.isfinite(log_determinant):
            raise np.linalg.LinAlgError("The precision of the hidden entries is not positive.")
        into = weights.take(self._ever_hidden, axis=2)
        from_before = weights[LAG].take(self._ever_hidden, axis=0).T
        pull = self._neighbours @ np.concatenate((into[ALL], into[LAG], from_before))
        pull[0] += self._known[0] @ into[FIRST]
        pull[-1] += self._known[-1] @ into[LAST]
        mean = self._known.copy()
        kernels.substitute(pull, self._column, index, size, self._steps, fronts, mean)
        covariances = np.zeros(weights.shape)
        kernels.sum_covariances(index, size, kinds, fronts, self._spreads, covariances)
        return ChainPosterior(mean, covariances, log_determinant)


def _between_empty_months(table: NDArray[Any]) -> NDArray[Any]:
    empty = np.zeros_like(table[:1])
    return np.concatenate((empty, table, empty))


def _plan(hidden: BoolArray) -> tuple[IntArray, IntArray]:
    """The kernels' `steps` and `kinds`, both in the order of elimination."""
    end = len(hidden) - 1
    month = np.arange(1, end)
    reach = month & -month  # the largest power of two that divides it
    before, after = month - reach, np.minimum(month + reach, end)
    run = np.concatenate(([0], (hidden[1:] != hidden[:-1]).any(axis=1).cumsum()))
    label = 2 * end * reach + np.where(run[before] == run[after], run[month], end + month)
    _, example, kind, count = np.unique(
        label, return_index=True, return_inverse=True, return_counts=True
    )

    def last_between(first: IntArray, last: IntArray) -> IntArray:
        between = last - first - 1
        farthest = 2 ** np.frexp(between)[1] // 2
        return np.where(between > 0, kind[first + farthest - 1], -1)

    neighbours = (month, before, after)
    inner = (last_between(before, month), last_between(month, after))
    steps = np.column_stack([*neighbours, kind])[np.argsort(reach, kind="stable")]
    kinds = np.column_stack([*neighbours, *inner, count[kind]])[example]
    return steps.astype(np.uint32), kinds
