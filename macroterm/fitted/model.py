"""The fitted model: its factors' VAR, its map from factors to yields, and its pricing errors.

Shapes in this package: T months, K factors, p lags, N series, H horizons.
"""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np
import pandas as pd

from macroterm.arrays import Array, BoolArray
from macroterm.fitted.status import FitStatus, with_root
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.var import Var, lagged
from macroterm.panels.returns import columns_at

MAX_PERSISTENCE = 0.999

# What a forecast does with today's pricing error: drop it, shrink it as its own past suggests,
# or keep it.
ErrorRule = Literal["vanish", "fade", "stay"]


class Curve(Protocol):
    """The map from a model's K factors to its yields, in percent a year. It need not be affine."""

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
    """The maturities from `shortest` to `longest`. Beyond them, fast or explosive roots rule."""
    return range(shortest, longest + 1)


def usual_maturities(quoted: Sequence[int]) -> tuple[int, ...]:
    """The maturities to show of a fit to the whole curve: 3 and 6 months, and whole years."""
    return tuple([each for each in quoted if each in (3, 6) or each % 12 == 0] or quoted)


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
    """AR(1) coefficients (N,) and shock variances (N,) of `noise` (T, N), which may have gaps."""
    paired = np.isfinite(noise[1:] + noise[:-1])
    now, before = np.where(paired, noise[1:], 0), np.where(paired, noise[:-1], 0)
    slope = (now * before).sum(axis=0) / np.maximum((before**2).sum(axis=0), np.finfo(float).tiny)
    slope = slope.clip(-MAX_PERSISTENCE, MAX_PERSISTENCE)
    return slope, ((now - slope * before) ** 2).sum(axis=0) / np.maximum(paired.sum(axis=0), 1)


@dataclass(frozen=True)
class MacroSeries:
    """A macro series as `intercept` + `loadings` (K,) @ factors + its error, in `unit`."""

    intercept: float
    loadings: Array
    unit: str


@dataclass(frozen=True)
class FittedModel:
    """What every model of the curve hands over once it is estimated.

    names: of the K factors, which follow the VAR `dynamics`.
    states: (T, K p), each month's mean of the factors and their lags, newest first.
    observed: the curve on those months, by maturity. It may have more than was fitted.
    maturities: those that were fitted. The first is the short rate.
    roll_months: for how long that rate is earned before it is rolled over.
    parameter_table: gives the columns `estimate` and `std_error`, on demand since that is slow.
    own_errors: the errors that were estimated with the model, of the series `own_series`
        (maturities and macro names). The pricing errors of other maturities follow `error_rule`.
    state_covariance: gives (T, n, n), of `states` and then `own_errors`. None if all are known.
    priced: the months that have the yields which the model needs; by default all.
    premium_free: yields without risk premia, if not the mean of the expected short rates.
    premium_margins: gives half the width (T, N) of the premia's 90% bands at N maturities, in a
        model that has its own way to them.
    warning_between: why yields between the fitted `maturities` are unreliable, if they are.
    """

    names: tuple[str, ...]
    dynamics: Var
    states: Array
    curve: Curve
    observed: pd.DataFrame
    maturities: tuple[int, ...]
    roll_months: int
    status: FitStatus
    parameter_table: Callable[[], pd.DataFrame]
    error_rule: ErrorRule = "vanish"
    own_series: tuple[Hashable, ...] = ()
    own_errors: Errors | None = None
    macro: Mapping[str, MacroSeries] = field(default_factory=dict)
    state_covariance: Callable[[], Array] | None = None
    priced: BoolArray | None = None
    premium_free: Curve | None = None
    premium_margins: Callable[[Sequence[int]], Array] | None = None
    warning_between: str = ""

    def __post_init__(self) -> None:
        # Here it reaches every model, and also the fits that earlier releases stored.
        if self.status.converged:
            object.__setattr__(self, "status", with_root(self.status, self.dynamics.largest_root))

    @property
    def factors(self) -> pd.DataFrame:
        return pd.DataFrame(self.states[:, : len(self.names)], self.observed.index, [*self.names])

    def covers(self, maturities: Sequence[int]) -> BoolArray:
        """A mask (N,) of the `maturities` that the model prices."""
        return np.array([maturity in self.curve.covered for maturity in maturities], dtype=bool)

    def yields_at(
        self, mean: Array, maturities: Sequence[int], covariance: Array | None = None
    ) -> Array:
        """Mean yields (..., N) at states (..., K or more); NaN where the model does not reach."""
        count, inside = len(self.names), self.covers(maturities)
        values = np.full((*mean.shape[:-1], len(inside)), np.nan)
        if inside.any():
            wanted = np.array(maturities)[inside].tolist()
            values[..., inside] = self.curve.expected(mean[..., :count], covariance, wanted)
        return values

    def observed_at(self, maturities: Sequence[int]) -> Array:
        """The observed yields (T, N), NaN at a maturity that the curve lacks."""
        return columns_at(self.observed, maturities)

    def fitted(self, maturities: Sequence[int] | None = None) -> pd.DataFrame:
        """The yields that the factors imply, months by maturities."""
        wanted = self.maturities if maturities is None else maturities
        return self.by_month(self.yields_at(self.states, wanted), wanted)

    def residuals(self, maturities: Sequence[int] | None = None) -> pd.DataFrame:
        """The pricing errors: observed less fitted yields."""
        wanted = self.maturities if maturities is None else maturities
        return self.by_month(self.observed_at(wanted) - self.yields_at(self.states, wanted), wanted)

    def errors(self, maturities: Sequence[int]) -> Errors:
        """The pricing errors at `maturities`, with the AR(1) processes that carry them forward."""
        distances = self.observed_at(maturities) - self.yields_at(self.states, maturities)
        errors = Errors.by_rule(self.error_rule, distances)
        for column, maturity in enumerate(maturities):
            if self.own_errors and maturity in self.own_series:
                own = self.own_series.index(maturity)
                errors.values[:, column] = self.own_errors.values[:, own]
                errors.persistence[column] = self.own_errors.persistence[own]
                errors.variance[column] = self.own_errors.variance[own]
        return errors

    def by_month(self, values: Array, maturities: Sequence[int]) -> pd.DataFrame:
        """`values` (T, N) as months by `maturities`, NaN in the months that were not `priced`."""
        if self.priced is not None:
            values = np.where(self.priced[:, None], values, np.nan)
        return pd.DataFrame(values, self.observed.index, np.array(maturities, dtype=int))


def with_lags(factors: Array, lags: int) -> Array:
    """The states (T, K p) of observed `factors` (T, K): each row and its lags, newest first."""
    return lagged(np.vstack([factors, factors[-1:]]), lags)[1:]


def on_months(yields: pd.DataFrame, months: pd.Index) -> pd.DataFrame:
    """`yields` on exactly these `months`, NaN where they have no row."""
    return yields if yields.index.equals(months) else yields.reindex(months)
