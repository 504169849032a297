"""Compiled passes of the Kalman filter, one observation at a time (Koopman and Durbin, 2000).

Shapes: T periods, p series, m states. Outputs are written into the caller's zeroed arrays.

Covariances do not depend on the observed values, and within tens of periods they come to repeat
to the last bit, often in a short cycle. A period that would redo the matrix algebra of another,
its twin, copies the results instead. A period without a twin is its own.
"""

import math

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.numerics.compiled import kernel

# An exact observation whose variance is below this share of its prior variance says nothing new.
REDUNDANT = 1e-13
CONTRADICTION = 1e-6
LONGEST_CYCLE = 24
LOG_TWO_PI = math.log(2.0 * math.pi)


@kernel
def sandwich(outer: Array, inner: Array, scratch: Array, result: Array) -> None:
    """result = outer inner outer' for a symmetric `inner`, skipping the zeros of `outer`."""
    m = outer.shape[0]
    for i in range(m):
        for j in range(m):
            scratch[i, j] = 0.0
        for k in range(m):
            if outer[i, k] != 0.0:
                for j in range(m):
                    scratch[i, j] += outer[i, k] * inner[k, j]
    for i in range(m):
        for j in range(i + 1):
            total = 0.0
            for k in range(m):
                total += scratch[i, k] * outer[j, k]
            result[i, j] = total
            result[j, i] = total


@kernel
def same(matrices: Array, one: int, other: int) -> bool:
    for j in range(matrices.shape[1]):
        for k in range(matrices.shape[2]):
            if matrices[one, j, k] != matrices[other, j, k]:
                return False
    return True


@kernel
def forward(
    centred: Array,
    loadings: Array,
    noise: Array,
    intercept: Array,
    transition: Array,
    innovation: Array,
    predicted_mean: Array,
    predicted_covariance: Array,
    mean: Array,
    covariance: Array,
    errors: Array,
    variances: Array,
    gains: Array,
    logliks: Array,
    twins: IntArray,
) -> None:
    """Filter from the prediction in row 0. A variance of zero marks an unused observation."""
    periods, series = centred.shape
    m = transition.shape[0]
    scratch = np.empty((m, m))
    shared = np.empty(m)
    log_variances = np.empty((periods, series))
    for t in range(periods):
        twin = t
        for earlier in range(t - 1, max(t - 1 - LONGEST_CYCLE, 0), -1):
            if same(covariance, t - 1, earlier - 1):
                alike = True
                for i in range(series):
                    alike &= math.isnan(centred[t, i]) == (variances[earlier, i] == 0.0)
                if alike:
                    twin = twins[earlier]
                    break
        twins[t] = twin
        for j in range(m):
            if t > 0:
                total = intercept[j]
                for k in range(m):
                    total += transition[j, k] * mean[t - 1, k]
                predicted_mean[t, j] = total
            mean[t, j] = predicted_mean[t, j]

        if twin != t:
            for j in range(m):
                for k in range(m):
                    predicted_covariance[t, j, k] = predicted_covariance[twin, j, k]
                    covariance[t, j, k] = covariance[twin, j, k]
            for i in range(series):
                error, variance = centred[t, i], variances[twin, i]
                if variance == 0.0:
                    continue
                for k in range(m):
                    if loadings[i, k] != 0.0:
                        error -= loadings[i, k] * mean[t, k]
                errors[t, i], variances[t, i] = error, variance
                surprise = error * error * (1.0 / variance)
                logliks[t] -= 0.5 * (LOG_TWO_PI + log_variances[twin, i] + surprise)
                for j in range(m):
                    gains[t, i, j] = gains[twin, i, j]
                    mean[t, j] += gains[twin, i, j] * error
            continue

        if t > 0:
            sandwich(transition, covariance[t - 1], scratch, predicted_covariance[t])
        for j in range(m):
            for k in range(m):
                if t > 0:
                    predicted_covariance[t, j, k] += innovation[j, k]
                covariance[t, j, k] = predicted_covariance[t, j, k]
        for i in range(series):
            error = centred[t, i]
            if math.isnan(error):
                continue
            variance = 0.0
            prior = 0.0
            for j in range(m):
                shared[j] = 0.0
            for k in range(m):
                loading = loadings[i, k]
                if loading != 0.0:
                    error -= loading * mean[t, k]
                    prior += loading * loading * predicted_covariance[t, k, k]
                    for j in range(m):
                        shared[j] += loading * covariance[t, k, j]
            for j in range(m):
                variance += loadings[i, j] * shared[j]
            if variance <= REDUNDANT * prior and noise[i] == 0.0:
                if abs(error) > CONTRADICTION * (abs(centred[t, i]) + math.sqrt(abs(prior))):
                    logliks[t] = -math.inf
                continue
            if variance < 0.0:
                variance = 0.0
            variance += noise[i]
            precision = 1.0 / variance
            errors[t, i] = error
            variances[t, i] = variance
            log_variances[t, i] = math.log(variance)
            logliks[t] -= 0.5 * (LOG_TWO_PI + log_variances[t, i] + error * error * precision)
            for j in range(m):
                gains[t, i, j] = shared[j] * precision
                mean[t, j] += shared[j] * precision * error
                for k in range(m):
                    covariance[t, j, k] -= shared[j] * shared[k] * precision


@kernel
def backward(
    loadings: Array,
    transposed_transition: Array,
    covariance: Array,
    errors: Array,
    variances: Array,
    gains: Array,
    forward_twins: IntArray,
    scores: Array,
    information: Array,
    error_scores: Array,
    error_information: Array,
    loading_terms: Array,
    twins: IntArray,
) -> None:
    """The adjoint of `forward`, which is also the smoothing recursion.

    `scores` (T, m) and `information` (T, m, m) are Durbin and Koopman's r and N at each
    prediction, `error_scores` (T, p) their u, and `error_information` (p,) the sum of their D.
    `loading_terms` (p, m) sums Cov(noise, state | all data) over the noise variance.
    """
    periods, series = errors.shape
    m = loadings.shape[1]
    scratch = np.empty((m, m))
    updated = np.empty((m, m))
    weighted = np.empty(m)
    curvatures = np.empty((periods, series))
    terms = np.empty((periods, series, m))
    for t in range(periods - 1, -1, -1):
        twin = t
        for later in range(t + 1, min(t + 1 + LONGEST_CYCLE, periods - 1)):
            if forward_twins[later] == forward_twins[t] and same(information, t + 1, later + 1):
                twin = twins[later]
                break
        twins[t] = twin
        if t < periods - 1:
            for j in range(m):
                for k in range(m):
                    scores[t, j] += transposed_transition[j, k] * scores[t + 1, k]

        if twin != t:
            for j in range(m):
                for k in range(m):
                    information[t, j, k] = information[twin, j, k]
            for i in range(series - 1, -1, -1):
                if variances[t, i] == 0.0:
                    continue
                score = errors[t, i] / variances[t, i]
                for j in range(m):
                    score -= gains[t, i, j] * scores[t, j]
                error_scores[t, i] = score
                error_information[i] += curvatures[twin, i]
                for j in range(m):
                    loading_terms[i, j] += terms[twin, i, j]
                    if loadings[i, j] != 0.0:
                        scores[t, j] += loadings[i, j] * score
            continue

        if t < periods - 1:
            sandwich(transposed_transition, information[t + 1], scratch, information[t])
        for j in range(m):
            for k in range(m):
                updated[j, k] = covariance[t, j, k]
        for i in range(series - 1, -1, -1):
            variance = variances[t, i]
            if variance == 0.0:
                continue
            score = errors[t, i] / variance
            curvature = 1.0 / variance
            for j in range(m):
                total = 0.0
                for k in range(m):
                    total += information[t, j, k] * gains[t, i, k]
                weighted[j] = total
                score -= gains[t, i, j] * scores[t, j]
                curvature += gains[t, i, j] * total
            error_scores[t, i] = score
            error_information[i] += curvature
            curvatures[t, i] = curvature
            for j in range(m):
                total = -gains[t, i, j]
                shared = gains[t, i, j] * variance
                for k in range(m):
                    total += updated[j, k] * weighted[k]
                    updated[j, k] += shared * gains[t, i, k]
                loading_terms[i, j] += total
                terms[t, i, j] = total
            for j in range(m):
                loading = loadings[i, j]
                if loading != 0.0:
                    scores[t, j] += loading * score
                    for k in range(m):
                        change = loading * (0.5 * curvature * loadings[i, k] - weighted[k])
                        information[t, j, k] += change
                        information[t, k, j] += change
