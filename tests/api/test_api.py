import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from macroterm import api
from macroterm.layout import WORKFLOW

PAGE = (Path(__file__).parents[2] / "docs" / "python.md").read_text()


@pytest.fixture(scope="module")
def data(bundled_data):
    return api.known(*bundled_data, start="1985-01", end="2019-12")


@pytest.mark.slow
def test_the_manuals_example_runs(capsys):
    exec("".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)), {})
    assert capsys.readouterr().out.startswith("True")


def test_every_public_name_is_in_the_manual():
    manual = PAGE + (Path(__file__).parents[2] / "docs" / "own_model.md").read_text()
    assert [name for name in api.__all__ if not re.search(rf"\b{name}\b", manual)] == []


@pytest.mark.parametrize("fit_model", [api.fit_macro_yields, api.fit_favar, api.fit_canonical])
def test_a_yield_model_splits_the_curve_and_forecasts_near_it(data, fit_model):
    fit = fit_model(data)
    assert fit.status.converged
    assert fit.factors.index[-1] == data.origin
    premia = fit.term_premia([60, 120])
    observed = data.curve([60, 120])
    np.testing.assert_allclose(premia.expected_short_rate + premia.term_premium, observed)
    np.testing.assert_allclose(premia.pricing_error, fit.residuals[[60, 120]], atol=1e-12)
    assert (premia.pricing_error.std() < 0.45 * observed.std()).all()
    forecast = fit.forecast([1, 12], [3, 24])
    np.testing.assert_allclose(forecast.loc[1], data.curve([3, 24]).iloc[-1], atol=1)


def test_the_risk_models_have_factors_and_no_yield_forecast(data):
    inflation = api.fit_inflation_factor(data)
    risks = api.fit_macro_risks(data.at("2008-12"), gmm_draws=500)
    assert str(inflation.factors["variance"].idxmax()).startswith(("2008", "2009"))
    assert risks.term_premia([120]).term_premium.notna().all(axis=None)
    with pytest.raises(api.InputError, match="Yield forecasts come from"):
        risks.forecast([1], [12])


def test_dates_in_any_order_give_the_same_data(bundled_data):
    yields = bundled_data[0]
    dated = yields.to_timestamp().rename(columns=str).iloc[::-1, ::-1]
    pd.testing.assert_frame_equal(api.known(dated).yields, api.known(yields).yields)


def test_a_file_reads_as_in_the_pipeline(bundled_data):
    [file] = (WORKFLOW / "data" / "bundled").glob("*-md.csv")
    macro, transforms = api.read_macro(file)
    assert transforms["INDPRO"] == 5
    pd.testing.assert_series_equal(macro["INDPRO"].dropna(), bundled_data[1]["INDPRO"].dropna())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda y, d: api.known(y.reset_index(drop=True)), "dates or periods as index"),
        (lambda y, d: api.known(y.rename(columns={3: "3m"})), "maturities in whole months"),
        (lambda y, d: api.known(y.map(lambda _: "n/a")), "numbers only"),
        (lambda y, d: api.known(y, units="%"), "percent, decimal or basis_points"),
        (lambda y, d: api.race(y), "`data` is a DataFrame.*api.known"),
        (lambda y, d: api.fit_acm(y), "`data` is a DataFrame.*api.known"),
        (lambda y, d: api.known(y, lag=1), "`lag` is not a setting"),
        (lambda y, d: api.fit_favar(d, factor=3), "Did you mean `factors`"),
        (lambda y, d: api.fit_macro_yields(api.known(y)), "no series"),
        (lambda y, d: api.fit_favar(d).forecast([0], [12]), "greater than or equal to 1"),
    ],
)
def test_bad_input_is_refused_with_its_cause(bundled_data, data, call, message):
    with pytest.raises(api.InputError, match=message):
        call(bundled_data[0], data)


@pytest.mark.parametrize(
    ("scale", "units", "message"),
    [(0.01, "decimal", "looks like decimals"), (100, "basis_points", "looks like basis points")],
)
def test_every_function_that_takes_yields_refuses_other_units_until_they_are_named(
    bundled_data, data, scale, units, message
):
    yields, acm = bundled_data[0], api.fit_acm(data)
    for call in (
        lambda: api.known(yields * scale),
        lambda: acm.term_premia([120], daily=yields * scale),
        lambda: api.fit_macro_risks(data, yields * scale),
    ):
        with pytest.raises(api.InputError, match=f"{message}.*`units`"):
            call()
    pd.testing.assert_frame_equal(
        api.known(yields * scale, units=units).yields, api.known(yields).yields
    )
    pd.testing.assert_frame_equal(
        acm.term_premia([120], daily=yields * scale, units=units).term_premium,
        acm.term_premia([120], daily=yields).term_premium,
    )


def curve_of(short, long):
    index = pd.period_range("2020-01", periods=3, freq="M", name="month")
    return pd.DataFrame({3: short, 120: long}, index)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("curve", "said"),
    [
        (curve_of(-0.2, 0.1), {}),
        (curve_of(0.01, 0.6), {}),
        (curve_of(0.01, 0.2), {"units": "percent"}),
        (curve_of(55.0, 45.0), {"units": "percent"}),
    ],
)
def test_a_true_curve_near_zero_or_far_from_it_is_taken_as_it_is(curve, said):
    pd.testing.assert_frame_equal(api.known(curve, **said).yields, curve)


@pytest.mark.parametrize("curve", [curve_of(0.03, 4.0), curve_of([20, 30, 45.0], 25.0)])
def test_yields_that_are_doubtful_only_in_part_are_used_with_a_warning(curve):
    with pytest.warns(UserWarning, match="looks like"):
        pd.testing.assert_frame_equal(api.known(curve).yields, curve)
