"""The map from a model's K factors to its yields."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Protocol

from macroterm.arrays import Array
from macroterm.numerics.affine import YieldMap


class Curve(Protocol):
    """Yields in percent a year. The map need not be affine."""

    @property
    def covered(self) -> Collection[int]:
        """The maturities at which the model can be trusted. It is asked for no others."""

    def expected(self, mean: Array, covariance: Array | None, maturities: Sequence[int]) -> Array:
        """Mean yields (..., N) for normal factors with this `mean` (..., K).

        `covariance` is (K, K), or (..., K, K) broadcast against the mean. None stands for zero.
        """


@dataclass(frozen=True)
class AffineCurve:
    """Yields that are linear in the factors, so that their covariance does not matter."""

    yield_map: Callable[[Sequence[int]], YieldMap]
    covered: Collection[int]

    def expected(self, mean: Array, covariance: Array | None, maturities: Sequence[int]) -> Array:
        return self.yield_map(maturities).at(mean)


def between(shortest: int, longest: int) -> range:
    """Every maturity within the fitted ones. Beyond them, very fast or explosive roots rule."""
    return range(shortest, longest + 1)


def usual_maturities(quoted: Sequence[int]) -> tuple[int, ...]:
    """The ones to show of a model that fits the whole curve: 3 and 6 months, and whole years."""
    return tuple([each for each in quoted if each in (3, 6) or each % 12 == 0] or quoted)
