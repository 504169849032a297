"""US business cycle peaks and troughs since 1945, as dated by the NBER."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

Recessions = Sequence[Sequence[str]]  # the months of each peak and trough
RECESSIONS: tuple[tuple[str, str], ...] = (
    ("1945-02", "1945-10"),
    ("1948-11", "1949-10"),
    ("1953-07", "1954-05"),
    ("1957-08", "1958-04"),
    ("1960-04", "1961-02"),
    ("1969-12", "1970-11"),
    ("1973-11", "1975-03"),
    ("1980-01", "1980-07"),
    ("1981-07", "1982-11"),
    ("1990-07", "1991-03"),
    ("2001-03", "2001-11"),
    ("2007-12", "2009-06"),
    ("2020-02", "2020-04"),
)


def recession_indicator(index: pd.PeriodIndex) -> pd.Series:
    """True from the month after a peak through the trough, as in FRED's USREC.

    A quarter counts as its last month. The dates were announced long after the fact: they serve
    to shade and to split samples, never as a forecaster's input.
    """
    month = index.asfreq("M", "end")
    inside = np.zeros(len(index), dtype=bool)
    for peak, trough in RECESSIONS:
        inside |= (month > peak) & (month <= trough)
    return pd.Series(inside, index, name="recession")
