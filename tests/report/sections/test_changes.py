from dataclasses import replace

import pandas as pd
import pytest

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


def with_news(moved, total):
    """The member's releases sum to -3 basis points, and the pool's to `total` points."""
    rows = {"source": ["new_yields", "new_releases", "new_estimates"], "warning": ""}
    changes = pd.DataFrame({"horizon": 12, "maturity": 120, "change": [-0.19, total, 1e-4], **rows})
    effects = {"CPIAUCSL": 0.01, "UNRATE": -0.03, "Jobs": -0.01, "HOUST": -1e-5}
    releases = tuple(release(*each) for each in effects.items())
    return changes_findings(replace(moved, changes=changes, releases=releases))


def test_it_names_in_words_what_moved_the_forecast_and_nothing_that_rounds_to_zero(moved):
    findings = with_news(moved, -0.01)
    [text] = findings.summary
    assert "June 2005 has fallen by 20 basis points" in text and "estimates" not in text
    assert "the unemployment rate and Jobs did most to lower it" in text
    listed = findings.tables[-1].frame.index.unique("series")
    assert set(listed) == {"the unemployment rate", "Jobs", "consumer prices"}


@pytest.mark.parametrize("total", [0.01, 0.0])
def test_no_release_is_named_where_the_member_went_another_way_than_the_pool(moved, total):
    assert "news of" not in with_news(moved, total).summary[0]


def test_a_members_warning_of_the_month_before_goes_with_the_change(moved):
    fits = moved.fits.assign(model="seer", origin=moved.origin - 1, warning="it explodes")
    changes = moved.changes.assign(warning=members_warnings(fits, ["seer"], moved.origin))
    summary = changes_findings(replace(moved, changes=changes)).summary
    assert "seer in 2004-05: it explodes" in summary[-1]


def test_without_two_forecasts_it_is_left_out_with_the_reason(race):
    findings = changes_findings(race)
    assert not findings.summary and "no forecast" in findings.omitted[0].reason
