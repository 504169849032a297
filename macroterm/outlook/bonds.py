"""Par yields, and the returns of par bonds.

A curve is an array of continuously compounded zero yields in percent, whose last axis has every
maturity from one month up.
"""

from collections.abc import Sequence

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.settings.evaluation import Quote


def quoted(curves: Array, maturities: Sequence[int], quote: Quote, coupons_a_year: int) -> Array:
    """Zero or par yields (..., maturities), in percent. Below a year, par is bond-equivalent."""
    if quote == "zero":
        return curves[..., np.array(maturities) - 1]
    period = 12 // coupons_a_year
    return 100 * np.stack([_par(curves, maturity, period) for maturity in maturities], axis=-1)


def bond_return(curves: Array, maturity: int, horizon: int, coupons_a_year: int) -> Array:
    """Percent (...) that today's par bond earns in all over `horizon` months, up to its maturity.

    `curves` (..., months, maturities) are those of today and of each later month. A coupon is
    reinvested until the horizon, at the yield of the month in which it is paid.
    """
    period = 12 // coupons_a_year
    dates, accruals = _coupon_dates(maturity, period)
    coupon = _par(curves[..., 0, :], maturity, period)
    payments = coupon[..., None] * accruals + (dates == maturity)
    # What a unit paid at each date is worth at the horizon: grown until then, or discounted.
    gaps = dates - horizon
    rates = curves[..., np.minimum(dates, horizon), np.maximum(np.abs(gaps), 1) - 1]
    return np.asarray(100 * ((payments * np.exp(-rates * gaps / 1200)).sum(axis=-1) - 1))


def _par(curves: Array, maturity: int, period: int) -> Array:
    """The yearly coupon (...), as a fraction, of a bond that is worth its face value."""
    dates, accruals = _coupon_dates(maturity, period)
    discounts = np.exp(-curves[..., dates - 1] * dates / 1200)
    if maturity >= 12:
        return np.asarray((1 - discounts[..., -1]) / (discounts @ accruals))
    # A bill earns simple interest, which is compounded once if it outlasts a coupon period.
    gain, years = 1 / discounts[..., -1] - 1, maturity / 12
    compounded = max(maturity - period, 0) * period / 144
    return np.asarray(2 * gain / (years + np.sqrt(years**2 + 4 * compounded * gain)))


def _coupon_dates(maturity: int, period: int) -> tuple[IntArray, Array]:
    """The months in which coupons are paid, and the years that each is for."""
    dates = np.arange(maturity, 0, -period)[::-1]
    return dates, np.diff(dates, prepend=0) / 12
