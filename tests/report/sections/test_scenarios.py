from dataclasses import replace

import pytest

from macroterm import api, storage
from macroterm.outlook.scenarios import Scenarios, outcomes
from macroterm.report.sections.scenarios import scenario_findings
from macroterm.settings.scenarios import Scenario


@pytest.fixture(scope="module")
def scenarios(bundled_data, tmp_path_factory):
    """Two scenarios of a model whose curve ends at seven years, as they come from their file."""
    known = api.known(*bundled_data, start="1985-01", end="2004-06")
    model = api.fit_macro_yields(known).estimates.as_model(known.yields.loc[:, :84])
    asked = {"pool": Scenario(yields={3: {12: 5.0}}), "slump": Scenario(macro={"UNRATE": {6: 7}})}
    found = Scenarios.of("macro_yields", model, outcomes(model, asked, 12, [3, 60, 120], 0.0))
    storage.write_record(found, file := tmp_path_factory.mktemp("scenarios") / "found.json")
    return storage.read_record(Scenarios, file)


def test_each_scenario_is_shown_with_its_bonds_and_units(race, scenarios):
    findings = scenario_findings(replace(race, scenarios=scenarios))
    returns, paths = (table.frame for table in findings.tables)
    assert "a 5-year bond returns" in " ".join(findings.summary)
    assert list(returns) == ["2-year bond", "5-year bond", "Chance"]
    assert paths.index.unique("series").tolist() == ["3-month yield", "UNRATE"]
    assert "The factor's units" not in paths.index.unique("unit")
    assert list(findings.charts[0].panels[0].series)[:2] == ["Baseline", "\u201cpool\u201d"]
    assert len({chart.name for chart in findings.charts}) == 3


def test_the_models_warning_comes_first(race, scenarios):
    unreliable = replace(race, scenarios=replace(scenarios, warning="it explodes"))
    assert "it explodes" in scenario_findings(unreliable).summary[0]


def test_only_a_missing_model_is_reported_as_left_out(race, scenarios):
    assert scenario_findings(race).omitted
    assert not scenario_findings(replace(race, scenarios=replace(scenarios, outcomes={}))).omitted
