"""Fixed-b tests of one forecast against another, with overlapping horizons.

Losses of overlapping forecasts are autocorrelated, but their projections on a constant and on the
first few cosines are nearly independent and normal, each with the long-run variance (Lazarus,
Lewis, Stock and Watson 2018). A test on those few numbers allows for the noise in its own
standard error.

The tests are one-sided: a small p-value says that the model is more accurate than its rival.
Errors have origins on their first axis, and the p-values have the shape of the other axes.
"""

import numpy as np
from scipy import fft
from scipy.special import stdtr

from macroterm.arrays import Array

LEAST_ORIGINS = 36
LEAST_TERMS = 2
HORIZONS_A_TERM = 2


def origins_needed(horizon: int) -> int:
    """The fewest origins for a test: they must hold two cosines slower than the overlap."""
    return max(LEAST_ORIGINS, LEAST_TERMS * HORIZONS_A_TERM * horizon)


def cosine_terms(origins: int, horizon: int) -> int:
    """B, the number of cosines, which is also the tests' degrees of freedom."""
    most = min(0.4 * origins ** (2 / 3), origins / (HORIZONS_A_TERM * horizon))
    return max(LEAST_TERMS, int(most))


def projections(series: Array, horizon: int) -> Array:
    """Projections (1 + B, ...) of series (origins, ...): sqrt(origins) * mean, then B cosines."""
    terms = cosine_terms(len(series), horizon)
    return np.asarray(fft.dct(series, axis=0, norm="ortho")[: 1 + terms])


def t_statistics(projected: Array) -> Array:
    """From `projections`, each mean over its standard error; -inf for a series of zeros."""
    error = np.sqrt((projected[1:] ** 2).mean(axis=0))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(projected.any(axis=0), projected[0] / error, -np.inf)


def diebold_mariano(rival_errors: Array, errors: Array, horizon: int) -> Array:
    """P-values of Diebold and Mariano's (1995) test on squared errors."""
    return positive_mean_test(rival_errors**2 - errors**2, horizon)


def clark_west(nested_errors: Array, errors: Array, horizon: int) -> Array:
    """P-values of Clark and West's (2007) test of a model against a smaller one that it nests.

    Under the null the larger model only adds estimation noise, which is credited back to it.
    """
    noise = (nested_errors - errors) ** 2
    return positive_mean_test(nested_errors**2 - errors**2 + noise, horizon)


def positive_mean_test(gains: Array, horizon: int) -> Array:
    """P-values of "the mean gain is at most zero", by the fixed-b t-test."""
    projected = projections(gains, horizon)
    return stdtr(len(projected) - 1, -t_statistics(projected))


def stars(p_value: float) -> str:
    """One, two or three stars below 10%, 5% and 1%; none for a missing p-value."""
    return "*" * sum(bool(p_value < level) for level in (0.10, 0.05, 0.01))
