import numpy as np
import pandas as pd
import pytest

from macroterm.outlook.bonds import bond_return, quoted
from macroterm.panels.calendar import months
from macroterm.panels.curves import bootstrapped
from macroterm.panels.forwards import forward_yields

TERMS = np.arange(1, 361)
CURVE = 2 + np.log1p(TERMS / 24)


def discount(curve, month):
    return np.exp(-curve[month - 1] / 100 * month / 12)


@pytest.mark.parametrize("curve", [CURVE, CURVE - 4])
@pytest.mark.parametrize(("coupons", "dates"), [(2, [6, 12, 18, 24]), (1, [12, 24])])
def test_a_bond_priced_by_hand_at_the_par_yield_is_worth_100(curve, coupons, dates):
    [rate] = quoted(curve, [24], "par", coupons)
    price = sum(rate / coupons * discount(curve, date) for date in dates)
    assert price + 100 * discount(curve, 24) == pytest.approx(100, abs=1e-10)


def test_a_bill_grows_to_its_face_value_at_its_bond_equivalent_yield():
    three, nine = quoted(CURVE, [3, 9], "par", 2) / 100
    assert discount(CURVE, 3) * (1 + three / 4) == pytest.approx(1, abs=1e-12)
    assert discount(CURVE, 9) * (1 + nine / 2) * (1 + nine / 4) == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize("coupons", [1, 2])
@pytest.mark.parametrize("shortest", [1, 3, 12, 24])
def test_par_quotes_come_back_from_the_curve_that_was_bootstrapped_from_them(coupons, shortest):
    quotes = {1: -0.3, 3: -0.2, 6: 0.1, 12: 0.4, 24: 0.9, 60: 1.5, 120: 2.4, 360: 3.1}
    par = pd.DataFrame(quotes, months("2020-01", "2020-01")).loc[:, shortest:]
    curve = forward_yields(bootstrapped(par, coupons), [0], TERMS.tolist())[0, 0]
    np.testing.assert_allclose(quoted(curve, list(par), "par", coupons), par.iloc[0], atol=1e-10)


def test_a_return_priced_by_hand():
    curves = CURVE + 0.1 * np.arange(13)[:, None]
    coupon = quoted(CURVE, [24], "par", 2)[0] / 2
    sold = coupon * discount(curves[12], 6) + (100 + coupon) * discount(curves[12], 12)
    received = coupon / discount(curves[6], 6) + coupon
    assert bond_return(curves, 24, 12, 2) == pytest.approx(sold + received - 100, abs=1e-10)


@pytest.mark.parametrize(
    ("maturity", "horizon", "coupons"), [(24, 3, 2), (120, 12, 2), (60, 12, 1)]
)
def test_every_bond_earns_the_bills_return_if_the_forwards_come_true(maturity, horizon, coupons):
    curves = forward_yields(pd.DataFrame([CURVE], columns=TERMS), range(13), range(1, 121))[0]
    bill = 100 * (1 / discount(CURVE, horizon) - 1)
    assert bond_return(curves, maturity, horizon, coupons) == pytest.approx(bill, abs=1e-9)
