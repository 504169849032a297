import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

from macroterm.errors import InputError
from macroterm.panels.curves import (
    SVENSSON,
    bootstrapped,
    interpolated,
    svensson_yields,
    treasury_curve,
)


def test_svensson_yields_are_averages_of_the_forward_rate():
    def forward(t):
        return (
            4
            - 2 * np.exp(-t / 1.5)
            + 300 * t / 1.5 * np.exp(-t / 1.5)
            - 299 * t / 1.6 * np.exp(-t / 1.6)
        )

    parameters = pd.DataFrame([[4, -2, 300, -299, 1.5, 1.6]], columns=SVENSSON)
    expected = [quad(forward, 0, months / 12)[0] * 12 / months for months in (1, 60, 360)]
    np.testing.assert_allclose(svensson_yields(parameters, [1, 60, 360]).iloc[0], expected)


@pytest.mark.parametrize("coupons", [1, 2])
def test_a_bootstrapped_curve_prices_its_bonds_at_par(coupons):
    par = pd.DataFrame(
        [[1, 2.5, 4, 4.2], [9, 8, np.nan, 7], [-0.5, -0.4, 0, 0.2]], None, [12, 24, 60, 120]
    )
    par.insert(0, 6, par[12])
    zero = bootstrapped(par, coupons)
    for maturity in (12, 24, 60, 120):
        dates = np.arange(12 // coupons, maturity + 1, 12 // coupons)
        discounts = np.exp(-zero[dates] * dates / 1200)
        price = par[maturity] / coupons * discounts.sum(axis=1) + 100 * discounts[maturity]
        np.testing.assert_allclose(price.dropna(), 100)


def test_bills_are_priced_from_their_discount_rates():
    rates = pd.DataFrame([{"TB3MS": 8, "TB6MS": 9, "GS1": 10, "GS5": 10, "GS10": 10}])
    zero = treasury_curve(rates).iloc[0]
    for maturity, days, discount in ((3, 91, 0.08), (6, 182, 0.09)):
        expected = -np.log(1 - discount * days / 360) * 36500 / days
        assert zero[maturity] == pytest.approx(expected, abs=1e-3)


def test_par_yields_that_no_curve_fits_are_refused():
    with pytest.raises(InputError, match="No zero curve"):
        bootstrapped(pd.DataFrame([[1, 1, 39]], columns=[12, 240, 360]), 1)


def test_interpolation_keeps_the_quotes_and_neither_overshoots_nor_extrapolates():
    quotes = pd.DataFrame([[0.1, 0.1, 3.0, 3.0], [np.nan, 1, 2, np.nan]], columns=[3, 12, 24, 120])
    filled = interpolated(quotes)
    pd.testing.assert_frame_equal(filled[quotes.columns], quotes)
    assert (np.diff(filled.iloc[0]) >= -1e-12).all()
    assert filled.iloc[1].dropna().index.tolist() == list(range(12, 25))


@pytest.mark.parametrize("decay_times", [(-999.99, 2), (0, 2), (np.nan, 2), (1.5, -999.99)])
def test_a_mark_in_place_of_a_decay_time_gives_no_curve(decay_times):
    parameters = pd.DataFrame([[4, -2, 1, 1, *decay_times]], columns=SVENSSON)
    assert svensson_yields(parameters, [12, 120]).isna().all(axis=None)


def test_a_month_with_one_quote_keeps_it_and_gets_no_other():
    quotes = pd.DataFrame([[4, np.nan], [np.nan, 5]], columns=[6, 24])
    for curve, expected in (
        (interpolated(quotes), [4, 5]),
        (bootstrapped(quotes, 2), 200 * np.log([1.02, 1.025])),  # a flat par curve
    ):
        assert curve.stack().dropna().to_dict() == pytest.approx(
            {(0, 6): expected[0], (1, 24): expected[1]}
        )
