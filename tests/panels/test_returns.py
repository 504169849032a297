import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.panels.calendar import months
from macroterm.panels.returns import at_maturities, excess_returns, forward_rates

MATURITIES = np.arange(3, 61, 3)
YIELDS = pd.DataFrame(
    np.random.default_rng(0).uniform(2, 8, (30, len(MATURITIES))),
    months("2000-01", "2002-06"),
    MATURITIES,
)
PRICES = np.exp(-YIELDS / 100 * MATURITIES / 12)


@pytest.mark.parametrize("holding", [3, 12])
def test_excess_returns_are_those_of_trading_the_bonds(holding):
    bond, bill = PRICES[36 - holding].shift(-holding) / PRICES[36], 1 / PRICES[holding]
    a_year = 100 * np.log(bond / bill) * 12 / holding
    np.testing.assert_allclose(excess_returns(YIELDS, [36], holding)[36], a_year)


def test_forward_rates_compound_to_the_yield():
    forwards = forward_rates(YIELDS, [12, 24, 36, 48, 60])
    np.testing.assert_allclose(forwards.mean(axis=1), YIELDS[60])
    np.testing.assert_allclose(forwards[24], 100 * np.log(PRICES[12] / PRICES[24]))


def test_a_missing_maturity_is_refused_by_name():
    with pytest.raises(InputError, match="no yields at 1, 120 months"):
        at_maturities(YIELDS, [1, 12, 120])


@pytest.mark.parametrize(("wanted", "remedy"), [(3, "`short_end`"), (18, "`data.interpolate`")])
def test_the_remedy_for_a_missing_maturity_is_one_that_can_help(wanted, remedy):
    with pytest.raises(InputError, match=remedy):
        at_maturities(YIELDS[[12, 24]], [wanted])
