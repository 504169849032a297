"""What the race's tests know of a series of losses: its mean, and its slowest cosine waves.

Losses of overlapping forecasts are autocorrelated, but their projections on a constant and on the
first few cosines are nearly independent and normal, each with the long-run variance (Lazarus,
Lewis, Stock and Watson 2018). A test on those few numbers allows for the noise in its own
standard error: it is a fixed-b test.
"""

import numpy as np
from scipy import fft

from macroterm.arrays import Array

LEAST_ORIGINS = 36
LEAST_TERMS = 2
HORIZONS_A_TERM = 2


def origins_needed(horizon: int) -> int:
    """Fewer origins leave no room for two cosines that are slow beside the overlap."""
    return max(LEAST_ORIGINS, LEAST_TERMS * HORIZONS_A_TERM * horizon)


def cosine_terms(origins: int, horizon: int) -> int:
    """B, the number of cosines, which is also the tests' degrees of freedom."""
    most = min(0.4 * origins ** (2 / 3), origins / (HORIZONS_A_TERM * horizon))
    return max(LEAST_TERMS, int(most))


def projections(series: Array, horizon: int) -> Array:
    """(origins, ...) -> (1 + B, ...): sqrt(origins) times the mean, then the B cosine terms."""
    terms = cosine_terms(len(series), horizon)
    return np.asarray(fft.dct(series, axis=0, norm="ortho")[: 1 + terms])


def t_statistics(projected: Array) -> Array:
    """The mean over its standard error. A series of zeros, which can reject nothing, has -inf."""
    error = np.sqrt((projected[1:] ** 2).mean(axis=0))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(projected.any(axis=0), projected[0] / error, -np.inf)
