"""Zero curves from what publishers quote. Tables are months by maturities in months, in percent."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.numerics.nelson_siegel import loadings

SVENSSON = ("BETA0", "BETA1", "BETA2", "BETA3", "TAU1", "TAU2")


def svensson_yields(parameters: pd.DataFrame, maturities: Sequence[int]) -> pd.DataFrame:
    """Zero yields from the columns `SVENSSON`, with the decay times TAU in years.

    A month whose BETA3 is zero or missing is a Nelson-Siegel curve, whatever its TAU2.
    """
    values = np.full((len(parameters), len(maturities)), np.nan)
    for row, (*betas, hump, tau1, tau2) in enumerate(parameters[list(SVENSSON)].to_numpy()):
        if tau1 > 0:
            values[row] = loadings(maturities, 1 / (12 * tau1)) @ betas
            if abs(hump) > 0:
                second = loadings(maturities, 1 / (12 * tau2))[:, 2] if tau2 > 0 else np.nan
                values[row] += hump * second
    return pd.DataFrame(values, parameters.index, list(maturities))


def continuously_compounded(yields: pd.DataFrame, periods_a_year: int) -> pd.DataFrame:
    """Yields in percent, converted from compounding `periods_a_year` times a year."""
    return 100 * periods_a_year * np.log1p(yields / (100 * periods_a_year))


def bond_equivalent(discount_rate: pd.Series, days: int) -> pd.Series:
    """A bill's simple yield over 365 days from its discount rate over 360, both in percent."""
    return 365 * discount_rate / (360 - days * discount_rate / 100)


def interpolated(yields: pd.DataFrame) -> pd.DataFrame:
    """Every maturity between a month's shortest and longest, by a shape-preserving cubic."""
    return _by_observed(yields, _cubic)


def bootstrapped(par: pd.DataFrame, coupons_a_year: int) -> pd.DataFrame:
    """Continuously compounded zero yields at every maturity within the range of the par yields.

    Par yields are interpolated to the coupon dates, and held flat before the shortest. Quotes up
    to the first coupon date are simple yields of a single payment.
    """
    period = 12 // coupons_a_year

    def zero_yields(maturities: Array, quotes: Array, wanted: Array) -> Array:
        coupon_dates = np.arange(period, maturities[-1] + period, period)
        dates = np.concatenate([maturities[maturities < period], coupon_dates])
        rates = _cubic(maturities, quotes, np.clip(dates, maturities[0], maturities[-1])) / 100
        discounts = np.empty_like(rates)
        annuity = np.zeros(len(rates))
        for column, date in enumerate(dates):
            coupon = rates[:, column] * min(date, period) / 12
            discounts[:, column] = (1 - coupon * annuity) / (1 + coupon)
            if date >= period:
                annuity += discounts[:, column]
        if (discounts <= 0).any():
            quoted = quotes[(discounts <= 0).any(axis=1)][0]
            month = (par.reindex(columns=maturities) == quoted).all(axis=1).idxmax()
            raise InputError(
                f"No zero curve prices the par yields of {month}, which are "
                f"{', '.join(f'{q:g}' for q in quoted)}. Check them and the table's `units`, or "
                "leave the longest out with `maturities`."
            )
        return _cubic(dates, -1200 * np.log(discounts) / dates, wanted)

    return _by_observed(par, zero_yields)


def treasury_curve(rates: pd.DataFrame) -> pd.DataFrame:
    """The zero curve from 3 to 120 months that TB3MS, TB6MS, GS1, GS5 and GS10 imply."""
    par = {
        3: bond_equivalent(rates["TB3MS"], 91),
        6: bond_equivalent(rates["TB6MS"], 182),
        12: rates["GS1"],
        60: rates["GS5"],
        120: rates["GS10"],
    }
    return bootstrapped(pd.DataFrame(par), coupons_a_year=2)


def _cubic(maturities: Array, values: Array, wanted: Array) -> Array:
    # Imported here, since most panels interpolate nothing and it takes a third of a second.
    from scipy.interpolate import PchipInterpolator

    if len(maturities) == 1:
        return np.repeat(values, len(wanted), axis=1)
    return np.asarray(PchipInterpolator(maturities, values, axis=1)(wanted))


def _by_observed(
    yields: pd.DataFrame, curve: Callable[[Array, Array, Array], Array]
) -> pd.DataFrame:
    """Apply `curve(maturities, yields, wanted)` to each group of months with the same gaps."""
    yields = yields.sort_index(axis=1)
    maturities, values = yields.columns.to_numpy(dtype=float), yields.to_numpy(dtype=float)
    grid = np.arange(maturities[0], maturities[-1] + 1)
    filled = np.full((len(values), len(grid)), np.nan)
    patterns, group = np.unique(~np.isnan(values), axis=0, return_inverse=True)
    for number, seen in enumerate(patterns):
        if seen.any():
            rows, have = group.ravel() == number, maturities[seen]
            inside = (grid >= have[0]) & (grid <= have[-1])
            filled[np.ix_(rows, inside)] = curve(have, values[np.ix_(rows, seen)], grid[inside])
    return pd.DataFrame(filled, yields.index, grid.astype(int))
