"""numpy's `lstsq` and `qr` for a few rows, where its checks cost more than the arithmetic.

They call the same LAPACK routines, and give the same numbers in the same layout.
"""

from functools import cache

import numpy as np
from scipy.linalg import lapack

from macroterm.arrays import Array

_EPSILON = float(np.finfo(float).eps)


def least_squares(design: Array, target: Array) -> Array:
    """The shortest solution, for a `design` with no fewer rows than columns."""
    rows, columns = design.shape
    space = _workspace(rows, columns, target.size // rows)
    solution, _, _, failed = lapack.dgelsd(design, target, *space, _EPSILON * rows)
    if failed:
        raise np.linalg.LinAlgError("The least squares problem could not be solved.")
    return np.ascontiguousarray(solution[:columns])


def orthogonal_part(columns: Array, to: Array) -> Array:
    """What is left of `columns` (n, a) after regressing them on `to` (n, b), with b <= n."""
    reflectors, scales, _, _ = lapack.dgeqrf(to)
    basis = np.ascontiguousarray(lapack.dorgqr(reflectors, scales, overwrite_a=True)[0])
    return np.asarray(columns - basis @ (basis.T @ columns))


@cache
def _workspace(rows: int, columns: int, targets: int) -> tuple[int, int]:
    reals, integers, _ = lapack.dgelsd_lwork(rows, columns, targets)
    return int(reals), int(integers)
