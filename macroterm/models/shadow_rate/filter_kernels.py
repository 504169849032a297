"""Compiled loops of the extended Kalman filter. `likelihood.py` explains them and is the way in.

`dynamics` (11, 3) stacks the rows named below. `curve` (N, 5) has a row for each forward rate: its
three loadings b, its intercept less the bound, and its deviation s. `excess` (T, N) holds the
forward rates less the bound. With J = P^-1 + H'H / omega for the predicted covariance P and the
linearised loadings H, a month's update needs only 3 x 3 inverses.
"""

import math

from macroterm.arrays import Array
from macroterm.models.shadow_rate.triples import (
    ZERO,
    ZEROS,
    added,
    applied,
    dot,
    inverted,
    moved,
    product,
    put_row,
    put_rows,
    row,
    rows,
    sandwiched,
    transposed,
    with_outer,
)
from macroterm.numerics.compiled import kernel

# First rows in `dynamics`.
INTERCEPT, FEEDBACK, COVARIANCE, FIRST_MEAN, FIRST_COVARIANCE = 0, 1, 4, 7, 8
# First rows of a month in `states` (T * STATE_ROWS, 3).
PREDICTED, PRECISION, FILTERED, VARIANCE, PULL, STATE_ROWS = 0, 1, 4, 5, 8, 9
_FAR = 8.5  # deviations above the bound, where the normal tail is below rounding


@kernel
def run_filter(
    excess: Array,
    dynamics: Array,
    curve: Array,
    noise: float,
    states: Array,
    seen: Array,
    by_month: Array,
) -> None:
    """Fill `states`, the log densities, and `seen` (T, N, 4): z, Phi(z), phi(z), the error."""
    intercept, feedback = row(dynamics, INTERCEPT), rows(dynamics, FEEDBACK)
    shocks = rows(dynamics, COVARIANCE)
    mean, variance = row(dynamics, FIRST_MEAN), rows(dynamics, FIRST_COVARIANCE)
    constant, weight = math.log(2 * math.pi * noise), 1.0 / noise
    for t in range(len(excess)):
        precision, before = inverted(variance)
        information, pull, total = precision, ZERO, 0.0
        for i in range(len(curve)):
            if math.isnan(excess[t, i]):
                continue
            loadings, deviation = row(curve, i), curve[i, 4]
            z = (curve[i, 3] + dot(loadings, mean)) / deviation
            above, density = 1.0, 0.0
            if z < _FAR:
                above = 0.5 * math.erfc(-z / math.sqrt(2.0))
                density = math.exp(-0.5 * z * z) / math.sqrt(2 * math.pi)
            error = excess[t, i] - deviation * (z * above + density)
            information = with_outer(information, weight * above * above, loadings, loadings)
            pull = moved(pull, weight * above * error, loadings)
            total += constant
            seen[t, i, 0], seen[t, i, 1], seen[t, i, 2], seen[t, i, 3] = z, above, density, error
        variance, after = inverted(information)
        step = applied(variance, pull)
        # The errors that remain are squared, since a difference of two sums could round below zero.
        for i in range(len(curve)):
            if not math.isnan(excess[t, i]):
                total += weight * (seen[t, i, 3] - seen[t, i, 1] * dot(row(curve, i), step)) ** 2
        by_month[t] = -0.5 * (
            total + math.log(before * after) + dot(step, applied(precision, step))
        )
        first = t * STATE_ROWS
        put_row(states, first + PREDICTED, mean)
        mean = moved(mean, 1.0, step)
        put_rows(states, first + PRECISION, precision)
        put_row(states, first + FILTERED, mean)
        put_rows(states, first + VARIANCE, variance)
        put_row(states, first + PULL, pull)
        mean = moved(intercept, 1.0, applied(feedback, mean))
        variance = added(shocks, 1.0, sandwiched(feedback, variance))


@kernel
def pull_back(
    excess: Array,
    dynamics: Array,
    curve: Array,
    noise: float,
    states: Array,
    seen: Array,
    by_dynamics: Array,
    by_curve: Array,
) -> float:
    """`run_filter` in reverse: the log-likelihood's derivatives, into zeroed arrays.

    `by_x` is the derivative by x. That by `noise` is returned.
    """
    feedback, weight = rows(dynamics, FEEDBACK), 1.0 / noise
    backward = transposed(feedback)
    by_mean, by_variance = ZERO, ZEROS
    by_intercept, by_feedback, by_shocks, by_noise = ZERO, ZEROS, ZEROS, 0.0
    for t in range(len(excess) - 1, -1, -1):
        first = t * STATE_ROWS
        predicted, precision = row(states, first + PREDICTED), rows(states, first + PRECISION)
        variance, pull = rows(states, first + VARIANCE), row(states, first + PULL)
        # The prediction of the next month.
        by_intercept = moved(by_intercept, 1.0, by_mean)
        by_feedback = with_outer(by_feedback, 1.0, by_mean, row(states, first + FILTERED))
        by_feedback = added(by_feedback, 2.0, product(by_variance, product(feedback, variance)))
        by_shocks = added(by_shocks, 1.0, by_variance)
        by_mean, by_variance = applied(backward, by_mean), sandwiched(backward, by_variance)
        # The update.
        both = moved(by_mean, 1.0, pull)
        by_pull = applied(variance, both)
        by_variance = with_outer(with_outer(by_variance, 0.5, both, pull), 0.5, pull, by_mean)
        by_information = added(
            added(ZEROS, -0.5, variance), -1.0, sandwiched(variance, by_variance)
        )
        by_variance = added(
            added(ZEROS, -0.5, precision), -1.0, sandwiched(precision, by_information)
        )
        # The forward rates.
        for i in range(len(curve)):
            if math.isnan(excess[t, i]):
                continue
            loadings, deviation = row(curve, i), curve[i, 4]
            z, above, density, error = seen[t, i, 0], seen[t, i, 1], seen[t, i, 2], seen[t, i, 3]
            bent, pulled = applied(by_information, loadings), dot(by_pull, loadings)
            square = dot(bent, loadings)
            by_rate = weight * (error - above * pulled)
            by_above = weight * (2.0 * above * square + error * pulled)
            by_level = by_rate * above + by_above * density / deviation
            by_noise += weight * (
                0.5 * (weight * error * error - 1.0)
                - weight * above * (above * square + error * pulled)
            )
            by_loadings = moved(row(by_curve, i), by_level, predicted)
            by_loadings = moved(by_loadings, 2.0 * weight * above * above, bent)
            put_row(by_curve, i, moved(by_loadings, weight * above * error, by_pull))
            by_curve[i, 3] += by_level
            by_curve[i, 4] += density * (by_rate - by_above * z / deviation)
            by_mean = moved(by_mean, by_level, loadings)
    put_row(by_dynamics, INTERCEPT, by_intercept)
    put_rows(by_dynamics, FEEDBACK, by_feedback)
    put_rows(by_dynamics, COVARIANCE, by_shocks)
    return by_noise
