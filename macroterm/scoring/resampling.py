"""Stationary bootstrap draws that many tests can share.

A test needs only the means of resampled losses, and those are one matrix product with the share
of each draw that falls on each origin. The draws are made once for a sample length.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from macroterm.arrays import Array, IntArray


@dataclass(frozen=True)
class Resamples:
    """Politis and Romano's (1994) circular resamples, with blocks of mean length `block`."""

    indices: IntArray  # (draws, origins)
    shares: Array  # (draws, origins); each row sums to one
    block: float

    @classmethod
    def from_indices(cls, indices: IntArray, block: float) -> "Resamples":
        draws, length = indices.shape
        cells = indices + length * np.arange(draws)[:, None]
        counts = np.bincount(cells.ravel(), minlength=indices.size).reshape(draws, length)
        return cls(indices, counts / length, block)

    def mean_errors(self, values: Array) -> Array:
        """Each resample's mean less the sample's: (origins, k) -> (draws, k)."""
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
