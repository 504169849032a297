"""The fitted model. Shapes in this package: T months, K factors, p lags, N series, H horizons."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from macroterm.arrays import Array, BoolArray
from macroterm.fitted.curve import Curve
from macroterm.fitted.errors import ErrorRule, Errors
from macroterm.fitted.status import FitStatus, with_root
from macroterm.numerics.var import Var, lagged
from macroterm.panels.returns import columns_at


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
    warning_between: str = ""

    def __post_init__(self) -> None:
        # Here it reaches every model, and also the fits that earlier releases stored.
        if self.status.converged:
            object.__setattr__(self, "status", with_root(self.status, self.dynamics.largest_root))

    @property
    def factors(self) -> pd.DataFrame:
        return pd.DataFrame(self.states[:, : len(self.names)], self.observed.index, [*self.names])

    def covers(self, maturities: Sequence[int]) -> BoolArray:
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
        """(T, N), NaN at a maturity that the curve lacks."""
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
        """The pricing errors as the model carries them forward."""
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
        """A month without the yields that the model needs would show a mere forecast."""
        if self.priced is not None:
            values = np.where(self.priced[:, None], values, np.nan)
        return pd.DataFrame(values, self.observed.index, np.array(maturities, dtype=int))


def with_lags(factors: Array, lags: int) -> Array:
    """`FittedModel.states` from observed factors (T, K)."""
    return lagged(np.vstack([factors, factors[-1:]]), lags)[1:]


def on_months(yields: pd.DataFrame, months: pd.Index) -> pd.DataFrame:
    return yields if yields.index.equals(months) else yields.reindex(months)
