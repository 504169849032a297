import numpy as np
import pytest

from macroterm import api
from macroterm.outlook.scenarios import EXAMPLE, work_out
from macroterm.settings.scenarios import Scenario

CELL = ["horizon", "maturity"]


@pytest.fixture(scope="module")
def fit(bundled_data):
    return api.fit_macro_yields(api.known(*bundled_data, start="1985-01", end="2004-06"))


@pytest.fixture(scope="module")
def view(bundled_data):
    """Its pool is far from the macro-yields model, which is no member."""
    data = api.known(bundled_data[0], start="1975-01", end="2004-06")
    return api.view(data, first_origin="1995-01", pool={"members": ["random_walk", "expectations"]})


@pytest.fixture(scope="module")
def outcome(fit, view):
    def of(baseline="pool", **given):
        found = work_out("", fit._model, {"it": Scenario(**given)}, view._curves, baseline)
        return found.outcomes["it"]

    return of


def forecasts(view, quote):
    return view.yields.query(f"quote == '{quote}' and horizon > 0").set_index(CELL)["forecast"]


def test_it_starts_from_the_view_and_hits_its_assumptions(outcome, view):
    found = outcome(yields={3: {6: 3.0, 30: 1.0}, 108: {12: 5.0}}, macro={"UNRATE": {6: 6.0}})
    rows = found.rows.set_index(CELL)
    hit = rows.loc[[(6, 3), (30, 3), (12, 108)], ["forecast", "lower_90", "upper_90"]]
    np.testing.assert_allclose(hit.T, [[3, 1, 5]] * 3, atol=1e-6)
    np.testing.assert_allclose(hit["forecast"], [3, 1, 5], atol=1e-9)
    for quote, table in (("zero", rows), ("par", found.par.set_index(CELL))):
        expected = forecasts(view, quote)
        np.testing.assert_allclose(table.loc[expected.index, "baseline"], expected, atol=1e-9)
    assert rows["lower_90"].min() >= 0
    assert rows["forecast"].between(rows["lower_90"] - 1e-9, rows["upper_90"] + 1e-9).all()


def test_assuming_the_views_own_forecast_changes_nothing(outcome, view):
    found = outcome(yields={3: {12: forecasts(view, "zero")[12, 3]}})
    np.testing.assert_allclose(found.rows["forecast"], found.rows["baseline"], atol=1e-9)
    assert found.gains == pytest.approx({24: 0, 60: 0, 120: 0}, abs=1e-8)
    assert found.shares[0] == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(
    "given", [{"yields": {3: {12: 1.0}}, "from_baseline": True}, {"macro": {"UNRATE": {6: 5.0}}}]
)
def test_the_response_is_the_models_and_its_own_baseline_can_be_had(outcome, fit, given):
    pooled, own = (outcome(each, **given).rows.set_index(CELL) for each in ("pool", "model"))
    asked = range(1, 25), own.index.unique("maturity").tolist()
    np.testing.assert_allclose(own["baseline"], fit.forecast(*asked).stack(), atol=1e-9)
    np.testing.assert_allclose(own["forecast"], fit.forecast(*asked, given).stack(), atol=1e-9)
    moves = [table["forecast"] - table["baseline"] for table in (pooled, own)]
    np.testing.assert_allclose(*moves, atol=1e-9)
    assert (pooled["baseline"] - own["baseline"]).abs().max() > 0.1


def test_a_share_is_that_of_the_paths_and_a_gain_is_duration_times_the_fall(outcome, view):
    found = outcome(yields={108: {12: -1.0}}, macro={"UNRATE": {6: 0.0}}, from_baseline=True)
    assert found.gains[120] == pytest.approx(7.5, abs=0.7)
    assert np.isnan(found.shares[1])
    paths = view.paths.query("horizon == 12 and maturity == 3")["value"]
    assert outcome(yields={3: {12: 3.0}}).shares == ((paths >= 3).mean(),)


def test_a_path_under_the_floor_is_refused_and_the_example_is_marked(outcome, fit, view):
    with pytest.raises(api.InputError, match=r"scenario 'it' cannot be used.*under the floor"):
        outcome(yields={3: {1: -1}})
    example, none = (work_out("", fit._model, asked, view._curves) for asked in (None, {}))
    assert list(example.outcomes) == [EXAMPLE] and not example.asked
    assert none.rows.empty and list(none.rows) == list(example.rows)
