"""Yields as expected short rates plus a term premium."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.forecast import EVERY_MONTH, LAST_MONTH, expected_yields
from macroterm.fitted.model import FittedModel
from macroterm.fitted.status import CONVERGED, FitStatus, trouble
from macroterm.panels.labels import labels


@dataclass(frozen=True)
class TermPremia:
    """Yields split in two, as tables of months by maturities in percent a year.

    Parameters
    ----------
    expected_short_rate : the mean short rate that is expected over the bond's life.
    term_premium : the observed yield less that. In a gap, the model's yield stands in.
    status : how the estimation went.
    pricing_error : the part of `term_premium` that is the observed less the model's yield.
    lower_90, upper_90 : a 90% band for `term_premium`, if there is one.

    Examples
    --------
    >>> months = pd.period_range("2024-01", periods=2, freq="M")
    >>> yields, expected = (pd.DataFrame({120: [x, x]}, months) for x in (4.0, 3.5))
    >>> api.TermPremia(expected, yields - expected).long("mine")["term_premium"].tolist()
    [0.5, 0.5]
    """

    expected_short_rate: pd.DataFrame
    term_premium: pd.DataFrame
    status: FitStatus = CONVERGED
    pricing_error: pd.DataFrame | None = None
    lower_90: pd.DataFrame | None = None
    upper_90: pd.DataFrame | None = None

    @classmethod
    def of(
        cls, observed: pd.DataFrame, fitted: pd.DataFrame, expected: pd.DataFrame, status: FitStatus
    ) -> "TermPremia":
        """The split of `observed` yields, given the model's `fitted` ones and `expected` rates."""
        seen = observed.reindex(index=fitted.index, columns=fitted.columns)
        return cls(expected, seen.fillna(fitted) - expected, status, seen - fitted)

    def long(self, model: str) -> pd.DataFrame:
        """The rows of term_premia.parquet, one a month and maturity, under the name `model`."""
        columns = {
            "expected_short_rate": self.expected_short_rate.stack(),
            "term_premium": self.term_premium.stack(),
        }
        rows = pd.DataFrame(columns)
        for name in ("pricing_error", "lower_90", "upper_90"):
            rows[name] = np.nan if (table := getattr(self, name)) is None else table.stack()
        rows = rows.dropna(subset=list(columns)).rename_axis(["month", "maturity"]).reset_index()
        rows.insert(0, "model", model)
        return rows.assign(warning=trouble(self.status))


@dataclass(frozen=True)
class YieldParts:
    """The rows of components.parquet, trends.parquet and policy_path.csv."""

    components: pd.DataFrame
    trends: pd.DataFrame
    policy_path: pd.DataFrame

    @classmethod
    def empty(cls) -> "YieldParts":
        """The tables of a run without the survey-anchored model: columns, and no rows."""
        kinds = {"month": "period[M]", "maturity": "int64", "horizon": "int64"}
        headings = (
            ("month", "maturity", "expected_real_rate", "expected_inflation", "term_premium"),
            ("month", "neutral_rate", "trend_inflation"),
            ("horizon", "expected_short_rate", "lower_90", "upper_90", "forward"),
        )
        columns = ({n: pd.Series(dtype=kinds.get(n, float)) for n in names} for names in headings)
        return cls(*map(pd.DataFrame, columns))

    def with_real_yields(self, real: pd.DataFrame) -> "YieldParts":
        """These parts with the premium split by the inflation-linked curve `real`, where it is."""
        rows = self.components
        cells = pd.MultiIndex.from_frame(rows[["month", "maturity"]])
        quoted = np.nan if real.empty else real.stack().reindex(cells).to_numpy()
        premium = quoted - rows["expected_real_rate"]
        rows = rows.assign(real_premium=premium, inflation_premium=rows["term_premium"] - premium)
        return replace(self, components=rows)


def term_premia(model: FittedModel, maturities: Sequence[int]) -> TermPremia:
    """Every month's yields as expected short rates and a premium; NaN at an uncovered maturity."""
    expected, premium = _split(model, maturities, EVERY_MONTH)
    return TermPremia(
        model.by_month(expected, maturities),
        model.by_month(premium, maturities),
        model.status,
        model.residuals(maturities),
    )


def latest_premium(model: FittedModel, maturities: Sequence[int]) -> pd.Series:
    """The last month's term premium by maturity, in percentage points."""
    return pd.Series(_split(model, maturities, LAST_MONTH)[1][0], labels(maturities))


def rolling_over(model: FittedModel, months: int) -> FittedModel:
    """The model with bonds of `months` in the place of its short rate."""
    longer = [maturity for maturity in model.maturities if maturity > months]
    return replace(model, maturities=(months, *longer), roll_months=months)


def _split(model: FittedModel, maturities: Sequence[int], months: slice) -> tuple[Array, Array]:
    """The mean expected short rates and the term premia, both (months, N)."""
    expected = _mean_short_rate(model, maturities, months)
    yields = model.observed_at(maturities)[months]
    if np.isnan(yields).any():
        own = expected_yields(model, [0], maturities, months)[0]
        yields = np.where(np.isnan(yields), own, yields)
    return expected, yields - expected


def _mean_short_rate(model: FittedModel, maturities: Sequence[int], months: slice) -> Array:
    """The expected return (months, N) of rolling over the shortest fitted bond.

    A shorter yield would be an extrapolation that no data pin down, and its error would enter every
    premium.
    """
    if model.premium_free:
        return replace(model, curve=model.premium_free).yields_at(model.states[months], maturities)
    short, roll, inside = model.maturities[0], model.roll_months, model.covers(maturities)
    # The short bond itself is not rolled over.
    lives = np.where(inside & (np.array(maturities) != short), maturities, 1)
    rates = expected_yields(model, range(0, lives.max(), roll), [short], months)[:, :, 0]
    means = rates.repeat(roll, axis=0).cumsum(axis=0)[lives - 1].T / lives
    return np.where(inside, means, np.nan)
