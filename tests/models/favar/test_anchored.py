import numpy as np
import pytest

from macroterm.api import known
from macroterm.models.favar.forecaster import Favar, FavarAnchored
from macroterm.models.interface import Request
from macroterm.settings.studies.favar import FavarModel

REQUEST = Request((1, 12), (3, 48, 120))


@pytest.fixture(scope="module")
def data(bundled_data):
    return known(*bundled_data, start="1982-01", end="1999-02")


def test_it_is_the_favars_forecast_plus_todays_pricing_error(data):
    plain, anchored = (
        kind(FavarModel()).forecast(data, REQUEST) for kind in (Favar, FavarAnchored)
    )
    fitted = Favar(FavarModel()).fit(data).fitted(REQUEST.maturities).iloc[-1]
    error = data.curve(REQUEST.maturities).iloc[-1] - fitted
    assert error.abs().max() > 0.1
    np.testing.assert_allclose(anchored.yields, plain.yields + error)


def test_it_shares_the_favars_fit_only_on_the_same_data_and_settings(data):
    fit = Favar(FavarModel()).estimate(data)
    assert FavarAnchored(FavarModel()).estimate(data).var is fit.var
    assert FavarAnchored(FavarModel(prune=0)).estimate(data).var is not fit.var
    assert FavarAnchored(FavarModel()).estimate(data.at(data.origin - 1)).var is not fit.var
