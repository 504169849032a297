import numpy as np
import pandas as pd
import pytest

from macroterm import api


@pytest.mark.parametrize("name", ["acm", "acm_corrected", "shadow_rate"])
def test_a_fit_keeps_to_its_sample_and_survives_a_file(name, data, tmp_path):
    fit = api.fit_model(name, data)
    assert fit.factors.index.equals(data.yields.index)
    fit.save(tmp_path / "fit.json")
    loaded = api.load_fit(tmp_path / "fit.json")
    assert repr(loaded) == repr(fit)
    pd.testing.assert_series_equal(loaded.std_errors, fit.std_errors)
    pd.testing.assert_frame_equal(loaded.forecast([12], [3, 120]), fit.forecast([12], [3, 120]))
    in_a_year = fit.simulate(12, 4000, maturities=[3, 120]).xs(12, level="horizon")
    np.testing.assert_allclose(in_a_year.mean(), fit.forecast([12], [3, 120]).loc[12], atol=0.06)


def test_month_ends_of_daily_premia_are_the_monthly_ones(data):
    fit, daily = api.fit_acm(data), data.yields.to_timestamp(how="end")[::-1]
    monthly, by_day = (fit.term_premia([24, 120], 50, daily=given) for given in (None, daily))
    for name in ("term_premium", "pricing_error", "lower_90", "upper_90"):
        np.testing.assert_allclose(getattr(by_day, name)[::-1], getattr(monthly, name), atol=1e-9)


def test_what_a_model_cannot_give_is_refused(data):
    shadow = api.fit_shadow_rate(data)
    with pytest.raises(api.InputError, match="has no bands"):
        shadow.term_premia([120], draws=100)
    with pytest.raises(api.InputError, match="come from `fit_acm`"):
        shadow.term_premia([120], daily=data.yields)
    with pytest.raises(api.InputError, match="whole months"):
        api.fit_acm(data).term_premia([120], daily=data.yields.add_suffix("m"))
