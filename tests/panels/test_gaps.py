import numpy as np
import pandas as pd

from macroterm.panels.calendar import months
from macroterm.panels.gaps import gap_notes


def test_maturities_in_a_row_are_named_as_a_range():
    curve = pd.DataFrame(1.0, months("2000-01", "2000-06"), range(12, 37))
    curve.loc["2000-02", 12:23] = curve.loc["2000-04", [24, 30, 36]] = np.nan
    assert gap_notes(curve, curve=True) == [
        "Missing in 2000-02: the maturities 12 to 23.",
        "Missing in 2000-04: the maturities 24, 30, 36.",
    ]
