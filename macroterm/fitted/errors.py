"""What the factors leave of each series, and how that remainder evolves."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from macroterm.arrays import Array

MAX_PERSISTENCE = 0.999

# What a forecast does with today's pricing error: drop it, shrink it as its own past suggests,
# or keep it.
ErrorRule = Literal["vanish", "fade", "stay"]


@dataclass(frozen=True)
class Errors:
    """N independent AR(1) processes: `values` (T, N), `persistence` and shock `variance` (N,)."""

    values: Array
    persistence: Array
    variance: Array

    @classmethod
    def by_rule(cls, rule: ErrorRule, distances: Array) -> "Errors":
        """The processes for `distances` (T, N), the observed less the fitted yields.

        Under "vanish" the errors start from zero, and those to come are as persistent as the past
        ones. Where no yield is observed, the error is expected to be zero.
        """
        values = np.zeros_like(distances) if rule == "vanish" else np.nan_to_num(distances)
        if rule != "stay":
            return cls(values, *autoregressions(distances))
        shocks = np.diff(distances, axis=0)
        variance = np.nansum(shocks**2, axis=0) / np.maximum(np.isfinite(shocks).sum(axis=0), 1)
        return cls(values, np.ones(len(variance)), variance)


def autoregressions(noise: Array) -> tuple[Array, Array]:
    """Each column's AR(1) coefficient and shock variance, from its pairs of observed months."""
    paired = np.isfinite(noise[1:] + noise[:-1])
    now, before = np.where(paired, noise[1:], 0), np.where(paired, noise[:-1], 0)
    slope = (now * before).sum(axis=0) / np.maximum((before**2).sum(axis=0), np.finfo(float).tiny)
    slope = slope.clip(-MAX_PERSISTENCE, MAX_PERSISTENCE)
    return slope, ((now - slope * before) ** 2).sum(axis=0) / np.maximum(paired.sum(axis=0), 1)
