"""The liquidity premium in TIPS yields, from a regression of inflation compensation."""

import pandas as pd

from macroterm.errors import ShortSample
from macroterm.numerics.regression import ols
from macroterm.panels.macro import MacroPanel

# Pastor and Stambaugh's columns, and what they measure.
FACTORS = {"level": "aggregate stock liquidity", "traded": "traded stock liquidity"}
_LEAST_QUARTERS = 12


def factors_within(macro: MacroPanel) -> MacroPanel | None:
    """`macro`, if the three columns of Pastor and Stambaugh's file were joined to it.

    Their names are ordinary words, so one or two alone are taken for other series.
    """
    return macro if all(name in macro for name in (*FACTORS, "innovation")) else None


def liquidity_premium(
    nominal: pd.DataFrame, real: pd.DataFrame, measures: pd.DataFrame
) -> pd.DataFrame:
    """The premium in each yield of `real`, in its unit; NaN where any of the three inputs is.

    Illiquidity raises TIPS yields and so lowers inflation compensation. The regression gives the
    premium up to a constant, which is set to make its lowest value zero.
    """
    premium = pd.DataFrame(index=real.index, columns=real.columns, dtype=float)
    for maturity in real.columns:
        compensation = nominal[maturity] - real[maturity]
        count = (compensation.notna() & measures.notna().all(axis=1)).sum()
        if count < _LEAST_QUARTERS:
            raise ShortSample(
                f"The liquidity adjustment needs {_LEAST_QUARTERS} quarters with real yields and "
                f"liquidity measures, and at {maturity} months there are {count}. Set a later "
                "`end`, or set `liquidity` or `tips_volume_series` to null: "
                f"{measures[real[maturity].notna()].count().idxmin()} has the fewest values."
            )
        fit = ols(compensation.to_numpy(), measures.to_numpy())
        fitted = fit.design @ fit.coefficients
        premium.loc[fit.used, maturity] = fitted.max() - fitted
    return premium
