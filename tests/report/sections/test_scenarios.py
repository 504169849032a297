from dataclasses import replace

import pytest

from macroterm import api, storage
from macroterm.outlook.scenarios import Scenarios, work_out
from macroterm.outlook.view import build_view
from macroterm.report.sections.scenarios import scenario_findings
from macroterm.settings.scenarios import Scenario


@pytest.fixture(scope="module")
def given(race, bundled_data, tmp_path_factory):
    """`given(name=scenario)` is the race with those scenarios, as they come from their file."""
    model = api.fit_macro_yields(api.known(*bundled_data, start="1985-01", end="2004-06"))._model
    parts = race.forecasts, race.yields, race.recipe, race.uncertainty, race.settings.bands
    curves, file = build_view(*parts)[1], tmp_path_factory.mktemp("scenarios") / "found.json"

    def with_scenarios(**asked):
        storage.write_record(work_out("macro_yields", model, asked, curves), file)
        return replace(race, scenarios=storage.read_record(Scenarios, file))

    return with_scenarios


@pytest.fixture(scope="module")
def two(given):
    return given(pool=Scenario(yields={3: {12: 5.0}}), slump=Scenario(macro={"UNRATE": {6: 7}}))


def test_each_assumption_is_printed_in_words_beside_its_baseline(two):
    findings = scenario_findings(two)
    [table] = [table.frame for table in findings.tables if table.printed]
    assert table.index.unique("Series").tolist() == ["3-month yield", "Unemployment rate"]
    assert table["Assumed"].tolist() == [5, 7]
    zero = two.view.table("zero").loc[(3, 12), "forecast"]
    assert table["Baseline"].tolist() == [pytest.approx(zero), pytest.approx(5.5, abs=0.7)]
    assert list(findings.charts[0].panels[0].series)[:2] == ["Baseline", "\u201cpool\u201d"]
    assert len({chart.name for chart in findings.charts}) == 3


@pytest.mark.parametrize("quote", ["par", "zero"])
def test_the_baseline_is_the_headline(two, quote):
    race = replace(two, settings=two.settings.model_copy(update={"quote": quote}))
    headline = race.view.table(quote).loc[(120, 12), "forecast"]
    text = scenario_findings(race).summary[0].replace("\N{MINUS SIGN}", "-")
    assert f"baseline of {headline:.2f}%" in text and f"10-year {quote}" in text


def test_of_a_long_path_only_the_end_is_printed(given):
    race = given(steady=Scenario(yields={3: dict.fromkeys(range(1, 13), 0.1)}, from_baseline=True))
    printed, whole, _ = scenario_findings(race).tables
    assert (printed.printed, whole.printed, len(whole.frame)) == (True, False, 12)
    assert printed.frame.index.unique("Month").tolist() == [race.origin + 12]


def test_the_models_warning_comes_first(two):
    unreliable = replace(two, scenarios=replace(two.scenarios, warning="it explodes"))
    assert "it explodes" in scenario_findings(unreliable).summary[0]


def test_only_a_missing_model_is_reported_as_left_out(race, given):
    assert scenario_findings(race).omitted
    assert not scenario_findings(given()).omitted
