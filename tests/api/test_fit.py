from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR

from macroterm import api
from macroterm.api.stored import curve_models


@pytest.mark.parametrize("name", curve_models())
def test_every_model_of_the_curve_offers_everything_and_is_saved_whole(
    name, data, made_up_surveys, tmp_path
):
    fit = api.fit_model(
        name, replace(data, surveys=api.known(data.yields, surveys=made_up_surveys).surveys)
    )
    fit.save(tmp_path / "fit.json")
    again = api.load_fit(tmp_path / "fit.json")
    assert repr(again) == repr(fit)
    for use in (
        lambda each: each.forecast([1, 12], [6, 84]),
        lambda each: each.term_premia([6, 84]).term_premium.tail(300),
        lambda each: each.simulate(3, 5, seed=2),
        lambda each: each.impulse_responses(3),
        lambda each: each.residuals.tail(300),
    ):
        assert use(fit).notna().all(axis=None)
        pd.testing.assert_frame_equal(use(again), use(fit))
    premia = fit.term_premia([6, 84])
    total = (premia.expected_short_rate + premia.term_premium).tail(300)
    np.testing.assert_allclose(total, data.curve([6, 84]).tail(300))
    assert fit.params.index.is_unique
    assert fit.params.notna().all()
    assert (fit.std_errors > 0).sum() >= 6


def test_a_maturity_out_of_range_is_missing_with_a_warning(data):
    fit = api.fit_canonical(data)
    for use in (
        lambda: fit.forecast([1], [120, 240, 360]),
        lambda: fit.forecast([1], [120, 240, 360], given={"yields": {3: {1: 1.5}}}),
        lambda: fit.term_premia([120, 240, 360]).term_premium,
        lambda: fit.simulate(1, 2, maturities=[120, 240, 360]),
        lambda: fit.impulse_responses(1, [120, 240, 360])["PC1"][[120, 240, 360]],
    ):
        with pytest.warns(api.MaturityWarning, match=r"\[240, 360\]"):
            assert use().notna().any().tolist() == [True, False, False]


def test_a_fit_that_did_not_converge_warns_when_it_is_used(data):
    fit = api.fit_macro_yields(data, max_iterations=2)
    assert "NOT converged" in repr(fit)
    for use in (
        lambda: fit.forecast([1], [12]),
        lambda: fit.term_premia([12]),
        lambda: fit.simulate(1, 1),
        lambda: fit.impulse_responses(1),
        lambda: fit.params,
        lambda: fit.fitted,
    ):
        with pytest.warns(api.ConvergenceWarning, match="stopped short") as caught:
            use()
        assert caught[0].filename == __file__


def test_impulse_responses_and_errors_agree_with_statsmodels(data):
    fit = api.fit_favar(data, lags=2)
    theirs = VAR(fit.factors.to_numpy()).fit(2)
    shrink = np.sqrt(theirs.df_resid / theirs.nobs)  # maximum likelihood divides by T
    ours, names = fit.impulse_responses(24), list(fit.factors)
    for number, shock in enumerate(names):
        expected = shrink * theirs.irf(24).orth_irfs[:, :, number]
        np.testing.assert_allclose(ours[shock][names], expected, atol=1e-9)
        np.testing.assert_allclose(ours[shock][3], ours[shock]["short_rate"], atol=1e-12)
    label = f"feedback[short_rate, {names[0]} lag 2]"
    assert fit.params[label] == pytest.approx(theirs.params[1 + len(names), -1])
    assert fit.std_errors[label] == pytest.approx(shrink * theirs.stderr[1 + len(names), -1])


def test_the_risk_models_have_parameters_and_are_saved(data, tmp_path):
    risks = api.fit_macro_risks(data.at("2008-12"), gmm_draws=500)
    for fit in (api.fit_inflation_factor(data), risks):
        fit.save(tmp_path / "fit.json")
        pd.testing.assert_series_equal(api.load_fit(tmp_path / "fit.json").params, fit.params)
        assert len(fit.plot().axes) == fit.factors.shape[1]
        with pytest.raises(api.InputError, match="not one of them"):
            fit.simulate(1, 1)


def test_text_stays_text_in_a_notebook(fit):
    odd = replace(fit, title="<b>", status=api.FitStatus(note="<script>"))
    for page in (odd._repr_html_(), odd.summary()._repr_html_()):
        assert "&lt;script&gt;" in page
        assert "<b>" not in page


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda fit: fit.forecast(12, [3]), r"as a list, such as \[12\]"),
        (lambda fit: fit.simulate(0, 10), "`horizon` is 0"),
        (lambda fit: fit.simulate(12, 10**12), "`paths`"),
        (lambda fit: fit.simulate(12, 10, floor=float("nan")), "`floor` is nan"),
        (lambda fit: fit.forecast([12], [3], floor="zero"), "`floor` is 'zero'"),
        (lambda fit: fit.impulse_responses(1.5), "whole number"),
    ],
)
def test_bad_arguments_are_refused(fit, use, message):
    with pytest.raises(api.InputError, match=message):
        use(fit)
