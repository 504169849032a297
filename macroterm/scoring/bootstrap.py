"""The papers' tests, by the stationary bootstrap: reality check, SPA and model confidence set.

With overlapping horizons they reject too often, so only the papers' own tables use them. The race
uses `pairwise` and `multiple`.

`gains` (origins, models) is the benchmark's loss less each model's, so that a positive mean
favours the model. A tie counts against rejection: a copy of the benchmark has a p-value of one.
"""

import numpy as np

from macroterm.arrays import Array
from macroterm.scoring.resampling import Resamples, standard_error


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
