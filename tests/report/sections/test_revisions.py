from dataclasses import replace

import pandas as pd

from macroterm.report.full import race_sections
from macroterm.report.sections.revisions import revisions_findings
from macroterm.scoring.revisions import Revisions

CELL = {"model": ["favar", "macro_var"], "target": "yield", "horizon": 1, "maturity": 3}
PAIRS = pd.DataFrame({**CELL, "real_time": [0.25, 2], "revised": [0.1, 1], "moved": 0.5, "n": 2})


def test_the_best_models_scores_are_the_gist(race):
    findings = revisions_findings(replace(race, revisions=Revisions(PAIRS, {"acm": "It failed."})))
    assert "the FAVAR scores 0.250" in findings.gist[0]
    assert "improve 1 of the 1 other model" in findings.summary[1]
    assert findings.omitted[0].reason == "It failed."


def test_only_a_run_on_vintages_has_the_section(race):
    assert list(race_sections(race)) == ["outlook", "premia", "race"]
    assert not race_sections(replace(race, revisions=Revisions(PAIRS[:0], {})))["revisions"].tables
