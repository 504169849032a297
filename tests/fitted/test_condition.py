import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macroterm import api
from macroterm.fitted.condition import condition
from macroterm.settings.scenarios import Scenario

HORIZONS = list(range(1, 13))
GIVEN = {"yields": {3: {6: 3.0, 12: 2.0}, 120: {3: 4.0}}, "macro": {"CPIAUCSL": {12: 4.0}}}


def test_it_meets_its_conditions_and_agrees_with_statsmodels_smoother(fit, model, in_statsmodels):
    estimates, maturities = fit.estimates, list(model.maturities)
    origin = estimates.data.index[-1]
    table = estimates.data.reindex(pd.period_range(estimates.data.index[0], origin + 12))
    for series, path in (GIVEN["yields"] | GIVEN["macro"]).items():
        column = table.columns.get_loc(series)
        for ahead, value in path.items():
            standard = (value - estimates.centres[column]) / estimates.units[column]
            table.loc[origin + ahead, series] = standard
    theirs = in_statsmodels(table)
    ours = condition(model, Scenario(**GIVEN), HORIZONS, maturities)

    assert_allclose(ours.mean.loc[[6, 12], 3], [3, 2])
    design = theirs.model["design"][: len(maturities)]
    assert_allclose(ours.mean, (design @ theirs.smoothed_state[:, -12:]).T, atol=1e-6)
    variances = np.einsum("ni,ijt,nj->tn", design, theirs.smoothed_state_cov[:, :, -12:], design)
    assert_allclose(ours.spread**2, variances, atol=1e-6)
    assert_allclose(fit.forecast(HORIZONS, maturities, given=GIVEN), ours.mean)


@pytest.mark.parametrize("name", ["macro_yields", "favar", "canonical"])
def test_given_the_baseline_it_is_the_baseline(data, name):
    fit = api.fit_model(name, data)
    baseline = fit.forecast(HORIZONS, [3, 6, 84])
    for given in (
        {"yields": {3: baseline[3].to_dict(), 84: {"2006-06": baseline.loc[6, 84]}}},
        {"yields": {6: {2: 0}}, "macro": {fit.factors.columns[0]: {9: 0}}, "from_baseline": True},
    ):
        assert_allclose(fit.forecast(HORIZONS, [3, 6, 84], given), baseline, atol=1e-8)
    lower = fit.forecast([9], [6], {"yields": {6: {9: -1}}, "from_baseline": True})
    assert lower.loc[9, 6] == pytest.approx(baseline.loc[9, 6] - 1)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"macro": {"CPI": {12: 4}}}, "no series 'CPI': choose from CPIAUCSL"),
        ({"yields": {3: {0: 4}}}, "month 0 is not in the future"),
        ({"yields": {3: {"2005-06": 4}}}, "2005-06 is not in the future: the data end in 2005-12"),
        ({"yields": {3: {12: -0.5}}}, "3-month yield at -0.50 in month 12.*floor of 0.00"),
        ({"yields": {3: {12: -9}}, "from_baseline": True}, "under the floor"),
        ({"yields": {36: {12: 2}, 48: {12: 7}}}, "48-month yield at 7.00.*together with the 36-"),
        ({"yields": {3: {1: 4, "2006-01": 5}}}, "two values for 2006-01"),
        ({}, "name a path"),
    ],
)
def test_an_impossible_scenario_gets_one_message(fit, given, message):
    with pytest.raises(api.InputError, match=message) as caught:
        fit.forecast([12], [120], given, floor=0)
    assert "\n" not in str(caught.value)


def test_distances_are_from_the_baseline_as_the_floor_leaves_it(fit):
    floor = fit.forecast([12], [3]).iloc[0, 0] + 0.5
    baseline = fit.forecast([12], [3, 120], floor=floor)
    same, higher = (
        fit.forecast([12], [3, 120], {"yields": {3: {12: by}}, "from_baseline": True}, floor)
        for by in (0, 1)
    )
    assert_allclose(same, baseline)
    assert higher.loc[12, 3] == pytest.approx(floor + 1)


def test_two_names_for_one_thing_must_agree(data):
    fit = api.fit_favar(data)
    both = {"yields": {3: {6: 3.0}}, "macro": {"short_rate": {6: 3.0}}}
    assert_allclose(fit.forecast([6], [60], both), fit.forecast([6], [60], {"yields": {3: {6: 3}}}))
    with pytest.raises(api.InputError, match="cannot have short_rate"):
        fit.forecast([6], [60], both | {"macro": {"short_rate": {6: 3.1}}})
