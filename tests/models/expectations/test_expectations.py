import numpy as np
import pandas as pd

from macroterm.api import known
from macroterm.models.benchmarks.yields import ForwardRate
from macroterm.models.expectations.model import Expectations, estimate
from macroterm.models.expectations.settings import ExpectationsModel
from macroterm.models.interface import Request
from macroterm.panels.calendar import months
from macroterm.settings.benchmarks import BenchmarkModel

REQUEST = Request((1, 12), (3, 24, 120))
MONTHS = months("2000-01", "2007-12")


def wandering_curve():
    rng = np.random.default_rng(0)
    curve = pd.DataFrame(4 + 0.1 * rng.normal(size=(len(MONTHS), 5)).cumsum(axis=0), MONTHS)
    return curve.set_axis([3, 12, 24, 60, 120], axis=1)


def test_a_curve_that_never_moves_is_all_premium():
    curve = pd.DataFrame({3: 2.0, 24: 3.0, 120: 5.0}, MONTHS)
    answer = Expectations(ExpectationsModel()).forecast(known(curve), REQUEST)
    np.testing.assert_allclose(answer.yields, [[2, 3, 5], [2, 3, 5]])


def test_it_is_the_forward_rate_less_the_mean_error_of_past_forward_rates():
    curve = wandering_curve()
    curve.loc["2001-03":"2001-08", 60] = curve.loc["2002-01"] = np.nan
    data, forward = known(curve), ForwardRate(BenchmarkModel())
    past = [month for month in MONTHS if month != pd.Period("2002-01", "M")]
    rates = {month: forward.forecast(data.at(month), REQUEST).yields for month in past}
    answer = Expectations(ExpectationsModel()).forecast(data, REQUEST).yields
    for horizon in REQUEST.horizons:
        made = pd.DataFrame({month: table.loc[horizon] for month, table in rates.items()}).T
        bias = (made - curve[[3, 24, 120]].shift(-horizon)).mean()
        np.testing.assert_allclose(answer.loc[horizon], made.iloc[-1] - bias)


def test_a_horizon_has_no_forecast_until_sixty_errors_are_known():
    model, data = Expectations(ExpectationsModel()), known(wandering_curve())
    assert not model.forecast(data.at(MONTHS[59]), REQUEST).status.converged
    for month, horizons in ((60, [1]), (70, [1]), (71, [1, 12])):
        assert (
            list(model.forecast(data.at(MONTHS[month]), REQUEST).yields.dropna().index) == horizons
        )


def test_old_estimates_apply_to_a_new_curve():
    curve = wandering_curve()
    fit = estimate(known(curve), ExpectationsModel(), REQUEST.horizons, REQUEST.maturities)
    np.testing.assert_allclose(fit.forecast(known(curve + 1)), fit.forecast(known(curve)) + 1)
