from dataclasses import replace

import pandas as pd
import pytest

from macroterm import storage
from macroterm.models.interface import Release
from macroterm.outlook.changes import members_warnings
from macroterm.report.sections.changes import changes_findings


def release(series, effect):
    moves = pd.DataFrame({120: [effect]}, [12])
    return Release(series, pd.Period("2004-05", "M"), 1.0, 0.5, "percent", moves)


@pytest.fixture
def moved(race):
    rows = {"source": ["new_yields", "revisions"], "change": [-0.25, 0.05], "warning": ""}
    return replace(race, changes=pd.DataFrame({"horizon": 12, "maturity": 120, **rows}))


def test_the_sentences_state_the_change_and_the_largest_release(moved, tmp_path):
    storage.write_record((release("CPI", 0.01), release("Jobs", -0.04)), tmp_path / "r.json")
    releases = storage.read_record(tuple[Release, ...], tmp_path / "r.json")
    change, news = changes_findings(replace(moved, releases=releases)).summary
    assert "June 2005 has fallen by 20 basis points" in change
    assert "Jobs (\N{MINUS SIGN}4.0) and CPI (+1.0)" in news


def test_a_members_warning_of_the_month_before_goes_with_the_change(moved):
    fits = moved.fits.assign(model="seer", origin=moved.origin - 1, warning="it explodes")
    changes = moved.changes.assign(warning=members_warnings(fits, ["seer"], moved.origin))
    summary = changes_findings(replace(moved, changes=changes)).summary
    assert "seer in 2004-05: it explodes" in summary[-1]


def test_without_two_forecasts_it_is_left_out_with_the_reason(race):
    findings = changes_findings(race)
    assert not findings.summary and "no forecast" in findings.omitted[0].reason
