"""Standardising and principal components, with gaps allowed."""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array


@dataclass(frozen=True)
class Components:
    """Principal components: data - `mean` (N,) is near `scores` (T, r) @ `loadings` (N, r)'.

    The loadings are orthonormal, and each component's largest is positive. `shares` (r,) are shares
    of the total variance. A row without any data has missing scores.
    """

    scores: Array
    loadings: Array
    mean: Array
    shares: Array


EVERY_ROW = slice(None)


def standardised(data: Array, rows: slice = EVERY_ROW) -> Array:
    """`data` (T, N) with each column's mean 0 and standard deviation 1 within `rows`."""
    return (data - np.nanmean(data[rows], axis=0)) / np.nanstd(data[rows], axis=0, ddof=1)


def principal_components(data: Array, count: int, rows: slice = EVERY_ROW) -> Components:
    """The first `count` components of the covariance of `data` (T, N) in `rows`.

    With gaps, each covariance comes from the months that have both series, and a month's scores
    are the best linear prediction from the series it has, with the rest of the variance taken as
    noise. That needs no iteration, and without gaps it is the usual decomposition.
    """
    observed = np.isfinite(data)
    mean = np.nanmean(data[rows], axis=0)
    centred = np.where(observed, data - mean, 0.0)
    sample, counted = centred[rows], observed[rows].astype(np.float32)  # exact, and quicker
    covariance = sample.T @ sample / np.maximum(counted.T @ counted - 1, 1)
    variances, vectors = np.linalg.eigh(covariance)
    variances, loadings = variances[::-1][:count], vectors[:, ::-1][:, :count]
    loadings = loadings * np.sign(loadings[np.abs(loadings).argmax(axis=0), np.arange(count)])

    scores = centred @ loadings
    total = np.trace(covariance)
    noise = max((total - variances.sum()) / max(len(mean) - count, 1), 1e-12 * total)
    ragged = ~observed.all(axis=1)
    # Probabilistic PCA's E[scores | observed], which is the plain projection in a full row.
    signal = np.maximum(variances - noise, 1e-12 * total)
    products = (loadings[:, :, None] * loadings[:, None, :]).reshape(len(mean), -1)
    gram = (observed[ragged].astype(float) @ products).reshape(-1, count, count)
    common = np.linalg.solve(gram + np.diag(noise / signal), scores[ragged, :, None])
    scores[ragged] = common[..., 0] * (1 + noise / signal)
    scores[~observed.any(axis=1)] = np.nan
    return Components(scores, loadings, mean, variances / total)
