"""The papers' tests, by the stationary bootstrap: reality check, SPA and model confidence set.

With overlapping horizons they reject too often, so only the papers' own tables use them. The race
uses the tests of `fixed_b` and `multiple`.

`gains` (origins, models) is the benchmark's loss less each model's, so that a positive mean
favours the model. A tie counts against rejection: a copy of the benchmark has a p-value of one.
The means of all resamples are one matrix product, so many tests can share one set of draws.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import fft

from macroterm.arrays import Array, IntArray
from macroterm.numerics.random import stream
from macroterm.scoring.contests import KEYS, contests


@dataclass(frozen=True)
class Resamples:
    """Politis and Romano's (1994) circular resamples, with blocks of mean length `block`."""

    indices: IntArray  # (draws, origins)
    shares: Array  # (draws, origins); each row sums to one
    block: float

    @classmethod
    def from_indices(cls, indices: IntArray, block: float) -> "Resamples":
        """The resamples that pick the origins `indices` (draws, origins)."""
        draws, length = indices.shape
        cells = indices + length * np.arange(draws)[:, None]
        counts = np.bincount(cells.ravel(), minlength=indices.size).reshape(draws, length)
        return cls(indices, counts / length, block)

    def mean_errors(self, values: Array) -> Array:
        """Each resample's mean less the sample's, (draws, k), for `values` (origins, k)."""
        return self.shares @ (values - values.mean(axis=0))


def stationary_resamples(
    length: int, block: float, draws: int, generator: np.random.Generator
) -> Resamples:
    """Draw resamples of `length` origins. More draws leave the earlier ones as they were."""
    uniform = generator.random((draws, 2, length))
    position = np.arange(length)
    block_start = np.maximum.accumulate(np.where(uniform[:, 0] < 1 / block, position, 0), axis=1)
    first = np.take_along_axis((uniform[:, 1] * length).astype(np.intp), block_start, axis=1)
    return Resamples.from_indices((first + position - block_start) % length, block)


def standard_error(series: Array, block: float) -> Array:
    """The stationary bootstrap's exact standard error of a mean over the last axis.

    It weights the circular autocovariances (Politis and Romano's Lemma 1), which is one weighted
    sum of the periodogram.
    """
    length = series.shape[-1]
    lag, stay = np.arange(length), 1 - 1 / block
    kernel = (1 - lag / length) * stay**lag + lag / length * stay ** (length - lag)
    weights = 2 * fft.rfft(kernel).real / length**3
    weights[0] = 0  # leaving out frequency zero removes the mean
    if length % 2 == 0:
        weights[-1] /= 2
    spectrum = fft.rfft(series)
    return np.sqrt(np.maximum((spectrum.real**2 + spectrum.imag**2) @ weights, 0))


def pairwise_reality_check(gains: Array, resamples: Resamples) -> Array:
    """White's (2000) p-values (models,) of "this model, taken alone, is no better"."""
    return (resamples.mean_errors(gains) >= gains.mean(axis=0)).mean(axis=0)


def superior_predictive_ability(gains: Array, resamples: Resamples) -> float:
    """Hansen's (2005) consistent p-value of "not even the best model beats the benchmark".

    Gains are studentised, each resample by its own standard error, and models that are clearly
    worse than the benchmark are not recentred, so that they cannot hide a good one.
    """
    gains = gains[:, gains.any(axis=0)]
    if not gains.size:
        return 1.0
    tiny = np.finfo(float).eps
    mean = gains.mean(axis=0)
    error = np.maximum(standard_error(gains.T, resamples.block), tiny)
    observed = (mean / error).max()
    clearly_worse = mean < -error * np.sqrt(2 * np.log(np.log(len(gains))))
    drawn = resamples.mean_errors(gains) + np.where(clearly_worse, mean, 0)
    # Standard errors are the whole cost, and the signs settle most draws without one.
    exceeds = (drawn >= 0).any(axis=1) & (observed <= 0)
    for model, column in enumerate(gains.T):
        unsettled = np.flatnonzero(~exceeds & ((drawn[:, model] > 0) | (observed <= 0)))
        scale = standard_error(column[resamples.indices[unsettled]], resamples.block)
        # A model that differs from the benchmark at few origins is constant in some resamples.
        scale = np.where(scale > np.sqrt(tiny) * error[model], scale, error[model])
        exceeds[unsettled] = drawn[unsettled, model] / scale >= observed
    return float(exceeds.mean())


def model_confidence_set(losses: Array, resamples: Resamples) -> Array:
    """Hansen, Lunde and Nason's (2011) p-values (models,) by the range statistic.

    The set of level 1 - alpha holds the models with a p-value above alpha. Models with identical
    losses (origins, models) share one p-value.
    """
    distinct, copy_of = np.unique(losses, axis=1, return_inverse=True)
    mean, errors = distinct.mean(axis=0), resamples.mean_errors(distinct).T
    drawn = errors[:, None] - errors
    scale = np.maximum(np.sqrt((drawn**2).mean(axis=2)), np.finfo(float).eps)
    observed = (mean[:, None] - mean) / scale
    drawn /= scale[..., None]

    p_values, largest = np.ones(len(mean)), 0.0
    left = list(range(len(mean)))
    while len(left) > 1:
        pairs = np.ix_(left, left)
        excess = observed[pairs].max(axis=1)
        largest = max(largest, (drawn[pairs].max(axis=(0, 1)) >= excess.max()).mean())
        p_values[left.pop(int(excess.argmax()))] = largest
    return p_values[copy_of.ravel()]


def with_bootstrap_reality_check(
    evaluation: pd.DataFrame, forecasts: pd.DataFrame, block: int, draws: int, seed: int
) -> pd.DataFrame:
    """`evaluation`, with `p_reality_check` from the stationary bootstrap of mean length `block`."""
    p_values = {}
    for contest in contests(forecasts):
        losses = contest.errors**2
        if contest.benchmark not in losses or len(losses) < 2 * max(block, contest.horizon):
            continue
        generator = stream(seed, "forecast tests", len(losses))
        resamples = stationary_resamples(len(losses), block, draws, generator)
        rivals = losses.drop(columns=contest.benchmark)
        gains = losses[[contest.benchmark]].to_numpy() - rivals.to_numpy()
        for model, p_value in zip(rivals, pairwise_reality_check(gains, resamples), strict=True):
            p_values[model, contest.target, contest.horizon, contest.maturity] = p_value
    rows = evaluation[["model", *KEYS]].itertuples(index=False, name=None)
    return evaluation.assign(p_reality_check=[p_values.get(row, float("nan")) for row in rows])
