import numpy as np
import pandas as pd

from macroterm.numerics.nelson_siegel import loadings
from macroterm.panels.monthly_curve import monthly_curve

MATURITIES = np.arange(1, 121)


def curves(*decays):
    return pd.DataFrame([loadings(MATURITIES, d) @ [5, -2, 3] for d in decays], columns=MATURITIES)


def test_a_whole_curve_is_left_alone():
    rough = curves(0.06, 0.02) + np.random.default_rng(0).normal(size=(2, 120))
    np.testing.assert_array_equal(monthly_curve(rough, 120).yields, rough)


def test_a_nelson_siegel_curve_is_continued_whatever_its_decay():
    true = curves(0.003, 0.02, 0.06, 0.4)
    np.testing.assert_allclose(monthly_curve(true.loc[:, :84], 120).yields, true, atol=5e-4)


def test_each_row_is_completed_from_its_own_yields():
    true = curves(0.06, 0.06, 0.06, 0.06)
    quoted = true.copy()
    quoted.loc[1, ~np.isin(MATURITIES, [6, 12, 24, 60, 120])] = np.nan
    quoted.loc[2, 61:] = np.nan
    quoted.loc[3, :11] = np.nan
    curve = monthly_curve(quoted, 120)
    assert curve.shortest.tolist() == [1, 6, 0, 12]
    assert np.isnan(curve.yields[2]).all()
    np.testing.assert_allclose(curve.yields[[0, 1, 3]], true.loc[[0, 1, 3]], atol=0.06)
