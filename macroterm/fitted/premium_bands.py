"""90% bands for term premia, by Kilian's (1998) bootstrap of the factors' VAR.

Yields are observed and fitted closely, so nearly all the doubt about a premium is doubt about the
mean and the persistence of the factors. Each draw simulates a history from the VAR with its bias
removed, estimates and corrects the VAR on that history, and splits the actual yields with it.
Plain draws from least squares would carry its bias twice.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from macroterm.arrays import Array
from macroterm.fitted.model import AffineCurve, FittedModel
from macroterm.fitted.premia import TermPremia, term_premia
from macroterm.numerics.affine import MONTHLY_TO_PERCENT
from macroterm.numerics.random import stream
from macroterm.numerics.var_bias import without_bias

BATCH = 250  # draws that are simulated and estimated at once


def has_bands(model: FittedModel) -> bool:
    """Whether the bootstrap applies: yields must be linear in factors that have one lag."""
    return isinstance(model.curve, AffineCurve) and model.dynamics.lags == 1


def premia_with_bands(
    model: FittedModel, maturities: Sequence[int], draws: int, seed: int
) -> TermPremia:
    """The result of `term_premia`, with 90% bands from `draws` draws if the model has any."""
    return with_bands(term_premia(model, maturities), model, model.states, draws, seed)


def with_bands(
    premia: TermPremia, model: FittedModel, states: Array, draws: int, seed: int
) -> TermPremia:
    """`premia`, which are the model's at `states` (T, K), with 90% bands from `draws` draws.

    A band is widened where it would not hold the premium itself.
    """
    maturities = premia.term_premium.columns.tolist()
    inside = model.covers(maturities)
    if not (draws and has_bands(model) and inside.any()):
        return premia
    if model.premium_margins:
        margins = premia.term_premium * np.nan
        margins.loc[:, inside] = model.premium_margins(np.array(maturities)[inside].tolist())
        centre = premia.term_premium
        return replace(premia, lower_90=centre - margins, upper_90=centre + margins)
    batches = [range(first, min(first + BATCH, draws)) for first in range(0, draws, BATCH)]
    intercepts, feedbacks = zip(
        *(_drawn_vars(model, seed, batch) for batch in batches), strict=True
    )
    rates = _mean_rates(
        model,
        np.concatenate([model.dynamics.intercept[None], *intercepts]),
        np.concatenate([model.dynamics.feedback[None], *feedbacks]),
        np.array(maturities)[inside].tolist(),
    )
    states = np.column_stack([np.ones(len(states)), states])
    moves = np.full((2, len(states), len(inside)), np.nan)
    tail = round(0.05 * (draws - 1))
    for column, rate in zip(np.flatnonzero(inside), rates, strict=True):
        moves[:, :, column] = np.sort(states @ (rate[0] - rate[1:]).T)[:, [tail, -1 - tail]].T
    return replace(
        premia,
        lower_90=premia.term_premium + np.minimum(moves[0], 0),
        upper_90=premia.term_premium + np.maximum(moves[1], 0),
    )


def _drawn_vars(model: FittedModel, seed: int, numbers: range) -> tuple[Array, Array]:
    """Intercepts (D, K) and feedbacks (D, K, K) of D draws, each reverting to its own mean."""
    seen = np.isfinite(model.states.sum(axis=1)) & (True if model.priced is None else model.priced)
    later, mean = np.flatnonzero(seen[1:] & seen[:-1]) + 1, model.states[seen].mean(axis=0)
    feedback, shocks = _corrected_var(model.states[later - 1], model.states[later])
    count = len(later)
    picks = [stream(seed, "premium_bands", draw).integers(count, size=count) for draw in numbers]
    paths = np.empty((count + 1, len(numbers), len(mean)))
    paths[0], paths[1:] = model.states[seen][0] - mean, shocks[np.transpose(picks)]
    unshocked = np.repeat(paths[:1, 0], count + 1, axis=0)
    for month in range(count):
        paths[month + 1] += paths[month] @ feedback.T
        unshocked[month + 1] = feedback @ unshocked[month]
    # The first month's pull is in the sample's mean already, and would count twice.
    means = mean + paths.mean(axis=0) - unshocked.mean(axis=0)
    paths = np.ascontiguousarray(paths.transpose(1, 0, 2))
    feedbacks = _corrected_var(paths[:, :-1], paths[:, 1:])[0]
    return means - (feedbacks @ means[:, :, None])[:, :, 0], feedbacks


def _corrected_var(before: Array, after: Array) -> tuple[Array, Array]:
    """The feedback without its bias, and the residuals, for one history (T, K) or a stack."""
    count = before.shape[-2]
    average = np.full((1, count), 1 / count)
    before, after = before - average @ before, after - average @ after
    slopes = np.linalg.solve(before.mT @ before, before.mT @ after)
    shocks = after - before @ slopes
    return without_bias(slopes.mT, shocks.mT @ shocks / count, count), shocks


def _mean_rates(
    model: FittedModel, intercepts: Array, feedbacks: Array, maturities: Sequence[int]
) -> list[Array]:
    """For each maturity, the mean expected short rate's constant and loadings (D, 1 + K).

    The short rate's own constant is left out, since it is the same in every draw. A model that
    has yields without risk premia keeps the convexity in them.
    """
    curve = model.premium_free or model.curve
    assert isinstance(curve, AffineCurve)
    short, roll = (1, 1) if model.premium_free else (model.maturities[0], model.roll_months)
    convexity = model.dynamics.covariance / (2 * MONTHLY_TO_PERCENT) * bool(model.premium_free)
    step = np.concatenate([intercepts[:, :, None], feedbacks], axis=2)
    rate = np.tile(np.append(0.0, curve.yield_map([short]).loadings[0]), (len(step), 1))
    held, total, means = rate, np.zeros_like(rate), {}
    for life in range(1, max(maturities) + 1):
        held = rate if (life - 1) % roll == 0 else held
        total[:, 0] -= np.einsum("dk,dk->d", total[:, 1:] @ convexity, total[:, 1:])
        total += held
        means[life] = total / life * (life != short)  # the short bond is not rolled over
        constant, rate = rate[:, 0], np.einsum("dk,dkj->dj", rate[:, 1:], step)
        rate[:, 0] += constant
    return [means[life] for life in maturities]
