"""A yield at every month of maturity, which one-month returns and forward rates need.

A curve that has them all is taken as it is. Any other is interpolated, extended by a Nelson-Siegel
curve and smoothed, because differences of neighbouring yields magnify every kink.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from macroterm.arrays import Array, BoolArray, IntArray
from macroterm.errors import InputError
from macroterm.numerics.nelson_siegel import loadings
from macroterm.panels.curves import interpolated

# A date needs FEWEST yields, one of at most SHORTEST months and one of at least REACH * longest.
FEWEST, SHORTEST, REACH = 3, 12, 0.7
_DIEBOLD_LI_DECAY = 0.0609
_SMOOTH_DECAYS = (0.03, 0.15)  # a month, for humps at five years and at one
_DECAYS = np.geomspace(2e-4, 2.0, 2000)


@dataclass(frozen=True)
class MonthlyCurve:
    """A curve of T dates at every maturity from 1 to N months.

    `yields` (T, N) is NaN at a date with too few quotes. `shortest` (T,) is each date's shortest
    quoted maturity in months, and 0 at such a date.
    """

    yields: Array
    shortest: IntArray


def within_reach(yields: pd.DataFrame, longest: int) -> pd.DataFrame:
    """The columns up to `longest` months, and the next one if `longest` is not quoted."""
    count = int(np.searchsorted(yields.columns.to_numpy(), longest)) + 1
    return yields.iloc[:, :count] if count < yields.shape[1] else yields


def monthly_curve(yields: pd.DataFrame, longest: int) -> MonthlyCurve:
    """The curve at 1 to `longest` months. Rows are completed one by one, so they may be days."""
    yields = within_reach(yields, longest)
    maturities, values = yields.columns.to_numpy(), yields.to_numpy(dtype=float)
    curve = np.full((len(values), longest), np.nan)
    shortest = np.zeros(len(values), dtype=int)
    for rows, seen in _patterns(~np.isnan(values)):
        quoted = maturities[seen]
        if len(quoted) >= FEWEST and quoted[0] <= SHORTEST and quoted[-1] >= REACH * longest:
            curve[rows] = _completed(quoted, values[rows].compress(seen, axis=1), longest)
            shortest[rows] = quoted[0]
    if not shortest.any():
        raise InputError(
            f"A curve with every maturity from 1 to {longest} months needs at least {FEWEST} "
            f"yields a month, the shortest of {SHORTEST} months or less and the longest of "
            f"{REACH * longest:.0f} or more."
        )
    return MonthlyCurve(curve, shortest)


def smoothed(curve: Array) -> Array:
    """Yields (T, N) at 1 to N months, as smooth as those of a curve that had to be completed."""
    return curve @ _smoother(1, curve.shape[1])


def _patterns(seen: BoolArray) -> Iterator[tuple[BoolArray, BoolArray]]:
    """For each set of maturities that rows of `seen` (T, N) have: masks (T,) and (N,)."""
    packed = np.ascontiguousarray(np.packbits(seen, axis=1))
    _, first, group = np.unique(packed.view(f"V{packed.shape[1]}")[:, 0], True, True)
    for number, row in enumerate(first):
        yield group == number, seen[row]


def _completed(quoted: IntArray, values: Array, longest: int) -> Array:
    first, last = int(quoted[0]), int(quoted[-1])
    if len(quoted) <= last - first:
        values = interpolated(pd.DataFrame(values, columns=quoted)).to_numpy()
    if last < longest:
        values = np.hstack([values, _long_end(values.tobytes(), first, last, longest)])
    values = values[:, : longest - first + 1]
    return values if len(quoted) == last else values @ _smoother(first, longest)


@lru_cache(maxsize=16)
def _smoother(first: int, longest: int) -> Array:
    """The matrix that turns yields at `first` to `longest` months into a smooth curve from 1.

    The short end follows the Nelson-Siegel fit down from the first yield. The whole is then fitted
    by a level and two pairs of slope and hump, a family that an affine model can price.
    """
    maturities = np.arange(1, longest + 1)
    shapes = loadings(maturities, _DIEBOLD_LI_DECAY)
    given = np.eye(longest - first + 1)
    falls = (shapes[: first - 1] - shapes[first - 1]) @ np.linalg.pinv(shapes[first - 1 :])
    extended = np.vstack([given[0] + falls, given])
    slow, fast = (loadings(maturities, decay) for decay in _SMOOTH_DECAYS)
    family = np.hstack([slow, fast[:, 1:]])
    return np.asarray((family @ np.linalg.pinv(family) @ extended).T)


@lru_cache(maxsize=16)  # every origin of the race has the same early months
def _long_end(yields: bytes, first: int, last: int, longest: int) -> Array:
    """Yields beyond `last`, along each row's best Nelson-Siegel curve.

    The Gurkaynak-Sack-Wright curve ends at seven years until 1971, and is then exactly of that
    form. So this recovers the extrapolation that the New York Fed uses.
    """
    values = np.frombuffer(yields).reshape(-1, last - first + 1)
    values, ends = values - values[:, -1:], values[:, -1]
    maturities, known = np.arange(first, longest + 1), last - first + 1
    shapes = loadings(np.outer(_DECAYS, maturities).ravel(), 1.0).reshape(len(_DECAYS), -1, 3)
    bases, triangles = np.linalg.qr(shapes[:, :known])
    extended = np.empty((len(values), longest - last))
    for row, curve in enumerate(values):
        along = curve @ bases
        best = (along**2).sum(axis=1).argmax()
        fitted = shapes[best] @ np.linalg.lstsq(triangles[best], along[best])[0]
        extended[row] = ends[row] + fitted[known:] - fitted[known - 1]
    return extended
