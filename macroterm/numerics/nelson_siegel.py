"""Nelson-Siegel level, slope and curvature, in Diebold and Li's form."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from macroterm.arrays import Array

FACTORS = ("level", "slope", "curvature")
_HEADINGS = pd.Index(FACTORS)


def loadings(maturities: ArrayLike, decay: float) -> Array:
    """Loadings (N, 3) at N `maturities` in months. `decay` is lambda, a rate a month."""
    scaled = decay * np.asarray(maturities, dtype=float)
    slope = -np.expm1(-scaled) / scaled
    return np.column_stack([np.ones_like(scaled), slope, slope - np.exp(-scaled)])


def factors(yields: pd.DataFrame, decay: float) -> pd.DataFrame:
    """Least-squares factors (months, 3) of each month's observed yields.

    A month with fewer than three yields does not determine them and is NaN.
    """
    values = yields.to_numpy(dtype=float)
    design = loadings(yields.columns, decay)
    observed = np.isfinite(values)
    estimates = np.full((len(values), len(FACTORS)), np.nan)
    waiting = np.ones(len(values), dtype=bool)
    while waiting.any():  # once for each pattern of observed maturities
        seen = observed[waiting.argmax()]
        months = (observed == seen).all(axis=1)
        waiting &= ~months
        if seen.sum() >= len(FACTORS):
            estimates[months] = values[months][:, seen] @ np.linalg.pinv(design[seen]).T
    return pd.DataFrame(estimates, index=yields.index, columns=_HEADINGS.copy())
