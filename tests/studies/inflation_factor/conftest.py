import numpy as np
import pandas as pd
import pytest

from macroterm.models.inflation_factor.model import PAPER_SERIES
from macroterm.panels.calendar import months
from macroterm.panels.macro import MacroPanel
from macroterm.studies.inflation_factor.designs import Design, simulate


@pytest.fixture(scope="session")
def economy():
    """Yields and prices in which the 10-year bond earns 4 times the variance of inflation.

    The return on a bond bought in t hangs on the variance of t - 1, which is published in t.
    """
    rng = np.random.default_rng(0)
    index = months("1960-01", "1999-12")
    path = simulate(Design("test", "", 0, months=len(index)), rng)
    names = [name for name in PAPER_SERIES if name != "NAPMPRI"]
    prices = pd.DataFrame(np.exp(path.panel.cumsum(axis=0) / 100), index, names)
    yields = pd.DataFrame(rng.normal(5, 0.2, (len(index), 10)), index, range(12, 121, 12))
    variance = pd.Series(path.volatility**2, index).shift(1).fillna(1)
    earned = 4 * variance + rng.normal(0, 0.3, len(index))
    yields[120] = (earned + yields[12] + 9 * yields[108].shift(-12).fillna(5)) / 10
    return yields, MacroPanel(prices), 4 * variance
