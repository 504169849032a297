"""Forward rates for any start and length, on a curve that quotes only some maturities."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pandas as pd

from macroterm.arrays import Array


def forward_yields(
    yields: pd.DataFrame, horizons: Sequence[int], maturities: Sequence[int]
) -> Array:
    """Yields that the curve implies for each horizon ahead, shape (months, horizons, maturities).

    They are in the curve's units. Forward rates are constant between two quoted maturities, and
    beyond the longest they stay at that of its last year. A month without quotes is NaN.
    """
    values, terms = yields.to_numpy(dtype=float), yields.columns.to_numpy()
    seen = ~np.isnan(values)
    forwards = np.full((len(values), len(horizons) * len(maturities)), np.nan)
    changes = np.flatnonzero((seen[1:] != seen[:-1]).any(axis=1)) + 1
    for first, stop in pairwise([0, *changes, len(values)]):
        if seen[first].any():
            quoted = tuple(terms[seen[first]].tolist())
            weights = _weights(quoted, tuple(horizons), tuple(maturities))
            forwards[first:stop] = values[first:stop, seen[first]] @ weights
    return forwards.reshape(len(values), len(horizons), len(maturities))


@lru_cache(maxsize=64)
def _weights(
    quoted: tuple[int, ...], horizons: tuple[int, ...], maturities: tuple[int, ...]
) -> Array:
    """The matrix (quoted, horizons x maturities) that turns quoted yields into forward ones."""
    starts, lengths = np.array(horizons)[:, None], np.array(maturities)
    knots = np.array(quoted, dtype=float)
    return np.array(
        [
            (_accrued(starts + lengths, knots, unit) - _accrued(starts, knots, unit)) / lengths
            for unit in np.eye(len(quoted))
        ]
    ).reshape(len(quoted), -1)


def _accrued(months: Array, quoted: Array, rates: Array) -> Array:
    """Maturity times yield at any `months`."""
    knots, totals = np.append(0, quoted), np.append(0, quoted * rates)
    last_year = min(12, knots[-1])
    last_forward = (totals[-1] - np.interp(knots[-1] - last_year, knots, totals)) / last_year
    return np.interp(months, knots, totals) + last_forward * np.maximum(months - knots[-1], 0)
