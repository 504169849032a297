import numpy as np
import pytest

from macroterm import api
from macroterm.panels.curves import bootstrapped

POOL = {"members": ["random_walk", "expectations"]}


def test_it_is_the_races_pool(data):
    keys = {"first_origin": "2017-01", "pool": POOL, "maturities": [3, 60], "horizons": [2, 12]}
    raced = api.race(data, **keys).forecasts.query("model == 'pool' and target == 'yield'")
    both = raced[raced["origin"] == data.origin].merge(
        api.view(data, **keys).yields.query("quote == 'zero'"), on=["horizon", "maturity"]
    )
    assert len(both) == 4
    np.testing.assert_allclose(both["forecast_x"], both["forecast_y"], atol=1e-9)


def test_a_negative_par_curve_from_one_to_five_years_needs_no_settings(data):
    par = data.yields.loc["2000-01":, [12, 24, 36, 60]] - 3
    with pytest.warns(UserWarning, match="left out of the pool"):
        view = api.view(api.known(bootstrapped(par, 1)), coupons_a_year=1)
    today = view.yields.query("quote == 'par' and horizon == 0")
    np.testing.assert_allclose(today["forecast"], par.iloc[-1], atol=1e-9)
    assert view.yields.notna().all(axis=None) and set(view.returns["maturity"]) == {24, 60}
    assert view.scenario({"yields": {12: {6: 0.5}}}).loc[(6, 12), "forecast"] == pytest.approx(0.5)
    assert "2020-03" in repr(view) and "<table" in view._repr_html_()
    assert len(view.plot().axes[0].lines) > 5


def test_a_count_of_coupons_that_no_bond_has_is_refused(data):
    with pytest.raises(api.InputError, match="coupons_a_year"):
        api.view(data, coupons_a_year=5)
