from dataclasses import replace

import numpy as np
import pytest

from macroterm.fitted.forecast import expected_yields, forecast, return_premia
from macroterm.fitted.premia import rolling_over, term_premia
from macroterm.models.interface import Request
from macroterm.models.macro_yields import forecaster
from macroterm.models.macro_yields.expectation import Smoother
from macroterm.models.macro_yields.fit import fit
from macroterm.models.macro_yields.forecaster import MacroYields, OnlyYields
from macroterm.numerics import nelson_siegel
from macroterm.race.loop import forecast_together

REQUEST = Request((1, 12), (3, 24, 120))


@pytest.fixture(scope="module")
def known(data, as_known):
    return as_known(data)


@pytest.fixture(scope="module")
def fitted(known, settings):
    return fit(known, settings)


def test_forecasts_are_what_the_smoother_makes_of_empty_months(fitted, known, settings):
    at = fitted.parameters
    extended = Smoother(np.vstack([fitted.data, np.full((24, 14), np.nan)]), 5)(at)
    implied = at.intercept + extended.factors @ at.loadings.T + extended.idiosyncratic
    ours = forecast(fitted.as_model(), range(1, 25), settings.maturities)
    np.testing.assert_allclose(ours, implied[-24:, :6], atol=1e-8)


def test_a_maturity_outside_the_model_starts_from_its_own_yield(known, settings):
    fitted = fit(known, settings.variant(maturities=(3, 12, 24, 60, 120)))
    now, later = expected_yields(fitted.as_model(known.yields), [0, 60], [36, 48])
    np.testing.assert_allclose(now[:, 0], known.yields[36])
    on_curve = nelson_siegel.loadings([36, 48], settings.decay).T
    factors = fitted.parameters.var.forecast(fitted.factors.to_numpy(), 60)[-1]
    np.testing.assert_allclose(later[-1], factors[:3] @ on_curve, atol=1e-6)
    np.testing.assert_allclose(now[:, 1], fitted.factors.iloc[:, :3] @ on_curve[:, 1])


def test_the_two_year_premium_is_half_the_expected_excess_return(fitted, known):
    """Equation 13."""
    premium = term_premia(rolling_over(fitted.as_model(), 12), [24]).term_premium
    np.testing.assert_allclose(
        premium, return_premia(fitted.as_model(known.yields), [24]) / 2, atol=1e-10
    )


def test_premia_and_expectations_add_up_to_the_yield(known, settings):
    premia = MacroYields(settings).term_premia(known, [3, 24, 120])
    total = premia.expected_short_rate + premia.term_premium
    np.testing.assert_allclose(total, known.yields[[3, 24, 120]])
    np.testing.assert_allclose(premia.term_premium[3], 0, atol=1e-12)


@pytest.mark.parametrize("loadings", ["anchored", "free"])
def test_warm_starts_begin_higher_and_give_the_same_forecast(known, settings, loadings):
    settings = settings.variant(loadings=loadings)
    warm = MacroYields(settings)
    for back in (3, 2, 1, 0):
        last = warm.estimate(known.at(known.origin - back))
    cold = MacroYields(settings).estimate(known)
    both = (forecast(each.as_model(), [1, 12], [3, 24, 120]) for each in (last, cold))
    np.testing.assert_allclose(*both, atol=2e-3)
    assert last.logliks[0] > cold.logliks[0] + 1


def test_only_yields_ignores_the_macro_data(data, as_known, settings):
    blank = data.copy()
    blank.iloc[:, 6:] = np.nan
    with_macro, without = (
        OnlyYields(settings).forecast(as_known(table), REQUEST).yields for table in (data, blank)
    )
    assert with_macro.equals(without)


def test_later_data_change_no_forecast(data, as_known, settings):
    scrambled = data.copy()
    scrambled.iloc[200:] = np.random.default_rng(0).permutation(data.iloc[200:].to_numpy()) * 3
    before, after = (
        forecast_together(
            {"model": lambda: MacroYields(settings)}, as_known(table), data.index[197:200], REQUEST
        ).forecasts["forecast"]
        for table in (data, scrambled)
    )
    assert len(before) == 18
    assert before.equals(after)


def test_macro_factors_that_drive_the_curve_improve_its_forecasts(
    truth, simulate, as_known, settings
):
    known = as_known(simulate(truth, 700)[0])
    outcome = known.yields[24].shift(-6).to_numpy()
    errors = [
        outcome - expected_yields(fit(known, model).filtered().as_model(), [6], [24])[0, :, 0]
        for model in (settings, settings.only_yields())
    ]
    with_macro, without = np.nanmean(np.square(errors), axis=1)
    assert with_macro < 0.95 * without


def test_standard_errors_measure_the_distance_from_the_truth(fitted, truth):
    table = fitted.as_model().parameter_table()
    rows = table.filter(like="error_persistence", axis=0).iloc[:6]
    scores = (rows["estimate"] - truth.persistence[:6]) / rows["std_error"]
    assert 0.3 < np.sqrt((scores**2).mean(skipna=False)) < 2
    assert table.filter(like="loading", axis=0)["std_error"].isna().all()  # they are anchored


def test_a_failed_warm_start_gives_way_to_a_fresh_fit(known, settings, fitted, monkeypatch):
    failed = replace(fitted, status=replace(fitted.status, converged=False))
    monkeypatch.setattr(
        forecaster,
        "fit_data",
        lambda data, settings, warm=None: (failed if warm else fitted, "end"),
    )
    model = MacroYields(settings)
    assert all(model.estimate(known) is fitted for _ in range(2))
