"""The New York Fed's repair of the early one-month yield.

The Gurkaynak-Sack-Wright curve is fitted without bills, and before 1982 its short end is erratic.
"""

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.panels.macro import MacroPanel
from macroterm.panels.monthly_curve import MonthlyCurve

TRUSTED_FROM = pd.Period("1982-01", "M")
MIN_MONTHS = 24
MIN_CORRELATION = 0.9  # below it, the rate is not this market's


def with_funds_rate(
    given: MonthlyCurve, months: pd.PeriodIndex, macro: MacroPanel, series: str | None
) -> tuple[Array, str]:
    """The yields (T, longest), the one-month before 1982 fitted on `series`, and a note.

    The regression runs from 1982 on. The note is empty, or says why the yields stay as quoted.
    """
    quoted, early = given.shortest == 1, months.asi8 < TRUSTED_FROM.ordinal
    if series is None or not (quoted & early).any():
        return given.yields, ""
    kept = "the one-month yield before 1982 is used as quoted"
    if series not in macro:
        return given.yields, f"{kept}, since the macro data lack {series}"
    rate = macro.select([series]).reindex(months).to_numpy()[:, 0]
    both = quoted & ~np.isnan(rate)
    if (both & ~early).sum() < MIN_MONTHS or not (both & early).any():
        return given.yields, f"{kept}, since too few months have {series}"
    pairs = rate[both & ~early], given.yields[both & ~early, 0]
    if not np.ptp(pairs, axis=1).all() or np.corrcoef(*pairs)[0, 1] < MIN_CORRELATION:
        return given.yields, f"{kept}, since {series} does not track it"
    curve = given.yields.copy()
    curve[both & early, 0] = np.polyval(np.polyfit(*pairs, 1), rate[both & early])
    return curve, ""
