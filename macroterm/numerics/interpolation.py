"""Linear interpolation of many rows at once."""

import numpy as np
from numpy.typing import ArrayLike

from macroterm.arrays import Array


def linear(values: Array, knots: ArrayLike, wanted: ArrayLike, axis: int = -1) -> Array:
    """`values`, which stand at the increasing `knots` along `axis`, at the `wanted` points.

    Each row is interpolated between the values that it has, and is flat beyond its first and last.
    A row without any stays NaN.
    """
    knots, wanted, moved = np.asarray(knots), np.asarray(wanted), np.moveaxis(values, axis, -1)
    rows = moved.reshape(-1, len(knots))
    found, have = np.full((len(rows), len(wanted)), np.nan), ~np.isnan(rows)
    while have.any():
        seen = have[have.any(axis=1).argmax()].copy()
        alike = (have == seen).all(axis=1)
        weights = [np.interp(wanted, knots[seen], unit) for unit in np.eye(seen.sum())]
        found[alike] = rows[np.ix_(alike, seen)] @ np.array(weights)
        have[alike] = False
    return np.moveaxis(found.reshape(*moved.shape[:-1], len(wanted)), -1, axis)
