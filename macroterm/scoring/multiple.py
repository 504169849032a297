"""Tests that allow for a search over models: reality check, SPA and the model confidence set.

Each takes the `fixed_b.projections` of losses or gains, (1 + B, models). A gain is the benchmark's
loss less a model's. Among equally good models those 1 + B rows are independent draws from one
normal distribution, so the mean is no more special than any other unit-length mixture of the rows.
Random mixtures therefore give the critical values. That needs no estimate of the covariance between
models, which a handful of rows could not give.

A series' t statistic rises with its `_alignments`, the mean's share of its length, so the
studentised tests compare those.
"""

import numpy as np
from scipy import fft
from scipy.special import ndtr, stdtrit

from macroterm.arrays import Array, BoolArray
from macroterm.scoring.fixed_b import t_statistics

# Six rows have 32 patterns of signs, up to a common sign. Fewer give too coarse a p-value.
LEAST_ROWS_FOR_SIGNS = 6
# A mixture that repeats the sample's own mean must tie with it, whatever the rounding.
TIE = 1e-12


def mixtures(rows: int, draws: int, generator: np.random.Generator) -> Array:
    """Random weights (draws, rows), of unit length in each draw.

    Where the rows allow it, a draw flips the sign of each of as many stretches of the sample. Like
    the mean, it then weighs calm and turbulent years alike. Otherwise it points anywhere.
    """
    weights = generator.normal(size=(draws, rows))
    if rows >= LEAST_ROWS_FOR_SIGNS:
        weights = fft.dct(np.sign(weights), norm="ortho")
    return weights / np.linalg.norm(weights, axis=1, keepdims=True)


def reality_check(gains: Array, mixed: Array, origins: int) -> float:
    """The p-value of "not even the best model beats the benchmark", by White's (2000) statistic.

    A model that is clearly worse than the benchmark adds its noise to the draws, and not its mean.
    """
    gains = gains / (np.abs(gains).max() or 1)
    best = gains[0].max()
    gains[0, _clearly_worse(gains, origins)] = 0
    return _p_value((mixed @ gains).max(axis=1), best)


def superior_predictive_ability(gains: Array, mixed: Array, origins: int) -> float:
    """The p-value of the same hypothesis by Hansen's (2005) statistic.

    Gains are studentised, and models that are clearly worse than the benchmark are set aside, so
    that they cannot hide a good one.
    """
    contenders = _alignments(gains[:, ~_clearly_worse(gains, origins)])
    if not contenders.size:
        return 1.0
    return _p_value((mixed @ contenders).max(axis=1), contenders[0].max())


def model_confidence_set(losses: Array, mixed: Array) -> Array:
    """Hansen, Lunde and Nason's (2011) p-values (models,) by the range statistic.

    The set of level 1 - alpha holds the models with a p-value above alpha. Models with identical
    losses share one p-value.
    """
    distinct, copy_of = np.unique(losses, axis=1, return_inverse=True)
    excess = _alignments(distinct[:, :, None] - distinct[:, None, :])
    order, observed = _elimination(excess[0])
    # The models are put back in reverse, each with its pairs, so that every pair is drawn once.
    p_values, widest = np.ones(len(order)), np.zeros(len(mixed))
    for step in reversed(range(len(observed))):
        pairs = excess[:, order[step], order[step + 1 :]]
        widest = np.maximum(widest, np.abs(pairs.T @ mixed.T).max(axis=0))
        p_values[step] = _p_value(widest, observed[step])
    return np.maximum.accumulate(p_values)[np.argsort(order)][copy_of.ravel()]


def _clearly_worse(gains: Array, origins: int) -> BoolArray:
    """Which models (models,) are clearly worse than the benchmark.

    Hansen's threshold is for a known variance. This one cuts off the same tail of Student's t.
    """
    tail = ndtr(-np.sqrt(2 * np.log(np.log(origins))))
    return t_statistics(gains) < stdtrit(len(gains) - 1, tail)


def _elimination(excess: Array) -> tuple[list[int], list[float]]:
    """The models from worst to best, and the largest excess loss among those left at each step."""
    excess, left = excess.copy(), list(range(len(excess)))
    order, largest = [], []
    while len(left) > 1:
        behind = excess[left].max(axis=1)
        order.append(left.pop(int(behind.argmax())))
        largest.append(float(behind.max()))
        excess[:, order[-1]] = -np.inf
    return order + left, largest


def _alignments(projected: Array) -> Array:
    length = np.linalg.norm(projected, axis=0)
    return projected / np.where(length > 0, length, 1)


def _p_value(drawn: Array, observed: float) -> float:
    """The share of draws at or above `observed`. The sample counts as one, so it is never zero."""
    return (1 + int((drawn >= observed - TIE).sum())) / (1 + len(drawn))
