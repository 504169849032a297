"""Forward rates and excess returns from a zero curve, all in the curve's units a year."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError
from macroterm.numerics.regression import ols


def at_maturities(yields: pd.DataFrame, maturities: Iterable[int]) -> pd.DataFrame:
    """The curve's columns at these maturities in months. One without any value is refused."""
    wanted = np.fromiter(maturities, int)
    return pd.DataFrame(_required(yields, wanted), yields.index, wanted)


def forward_rates(
    yields: pd.DataFrame, maturities: Iterable[int], length: int = 12
) -> pd.DataFrame:
    """Forward rates (months, maturities) of loans of `length` months ending at each maturity."""
    ends = np.fromiter(maturities, int)
    total = _required(yields, ends) * ends
    later = ends > length
    starts = ends[later] - length
    total[:, later] -= _required(yields, starts) * starts
    return pd.DataFrame(total / length, yields.index, ends)


def excess_return(
    now: pd.DataFrame, later: pd.DataFrame, maturities: Iterable[int], holding: int = 12
) -> pd.DataFrame:
    """Log return over the `holding`-month yield on bonds bought at `now` and sold at `later`.

    The two curves have the same rows. `later` may be a forecast; where it is missing, so is the
    return.
    """
    bought = np.fromiter(maturities, int)
    return _over_riskless(now, columns_at(later, bought - holding), bought, holding)


def excess_returns(
    yields: pd.DataFrame, maturities: Iterable[int], holding: int = 12
) -> pd.DataFrame:
    """Realised `excess_return`s (months, maturities), dated at purchase: the last are missing."""
    bought = np.fromiter(maturities, int)
    sold = np.full((len(yields), len(bought)), np.nan)
    sold[:-holding] = _required(yields, bought - holding)[holding:]
    return _over_riskless(yields, sold, bought, holding)


def return_factor(predictors: pd.DataFrame, returns: pd.DataFrame) -> pd.Series:
    """The combination of `predictors`, with a constant, that best fits the average of `returns`.

    This is Cochrane and Piazzesi's (2005) first step. It is fitted where the returns are known,
    and evaluated at every month.
    """
    average = returns.reindex(predictors.index).to_numpy().mean(axis=1)
    fit = ols(average, predictors.to_numpy())
    return pd.Series(fit.predict(predictors.to_numpy()), predictors.index)


def _over_riskless(now: pd.DataFrame, sold: Array, bought: IntArray, holding: int) -> pd.DataFrame:
    gain = _required(now, bought) * bought - sold * (bought - holding)
    return pd.DataFrame(gain / holding - _required(now, np.array([holding])), now.index, bought)


def columns_at(yields: pd.DataFrame, maturities: Sequence[int] | IntArray) -> Array:
    """Yields (T, N) at these N maturities as a bare array, NaN at one that the curve lacks."""
    matches = np.asarray(maturities)[:, None] == yields.columns.to_numpy()
    values = yields.to_numpy(dtype=float)[:, matches.argmax(axis=1)]
    values[:, ~matches.any(axis=1)] = np.nan
    return values


def _required(yields: pd.DataFrame, maturities: IntArray) -> Array:
    """Like `columns_at`, but a maturity without any value is refused, with a remedy."""
    values = columns_at(yields, maturities)
    empty = np.isnan(values).all(axis=0)
    if empty.any():
        present = [int(maturity) for maturity in yields.dropna(axis=1, how="all").columns]
        held = (
            ", ".join(map(str, present)) if len(present) < 25 else f"{present[0]} to {present[-1]}"
        )
        remedy = "list the curve in `data.interpolate`"
        if present and maturities[empty].min() < present[0]:
            remedy = "take the short yields from another curve with the table's `short_end`"
        elif present and maturities[empty].max() > present[-1]:
            remedy = "give a curve that reaches further"
        raise InputError(
            f"The curve has no yields at {', '.join(map(str, maturities[empty]))} months in "
            f"this sample (it has {held}). Ask for other maturities, or {remedy}. "
            "`macroterm outlook FILE` chooses maturities that a curve has."
        )
    return values
