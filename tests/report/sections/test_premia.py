import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from macroterm.panels.calendar import months
from macroterm.race.rows import fit_rows
from macroterm.report.names import naming
from macroterm.report.sections.premia import findings as sections
from macroterm.settings.market import Market

SHARES = (("acm", 0.25), ("favar", 0.5), ("only_yields", 0.3), ("macro_risks", 0.05))


@pytest.fixture(scope="module")
def yields():
    """The 10-year yield ends at 4, after 4.4 a month earlier and 3.2 a year earlier."""
    index = months("2015-01", "2023-12")
    path = np.linspace(1, 3, len(index))
    path[[-13, -2, -1]] = 3.2, 4.4, 4.0
    return pd.DataFrame({3: path - 1, 60: path - 0.5, 120: path}, index)


@pytest.fixture(scope="module")
def premia(make_premia, yields):
    return make_premia(yields, SHARES)


def premia_findings(premia):
    return sections.premia_findings(SimpleNamespace(premia=premia))


def premium_briefing(premia):
    return sections.premium_briefing(SimpleNamespace(premia=premia, fits=fit_rows("acm", [], [])))


def named(exhibits, name):
    return next(exhibit for exhibit in exhibits if exhibit.name == name)


def test_the_headline_has_the_premium_its_band_the_moves_and_the_range(premia):
    level, others, moves = (
        s.replace("\N{MINUS SIGN}", "-") for s in premium_briefing(premia).summary
    )
    assert re.search(r"10-year.* 1\.00 .*90%.* 0\.0 to 3\.0", level)
    assert "-0.40 in a month (expected rates -0.30, premium -0.10)" in moves
    assert "+0.80 in a year (expected rates +0.60, premium +0.20)" in moves
    assert others == "The 2 other models give 1.20 to 2.00."


def test_a_premium_that_hardly_moves_and_the_published_ones_stay_out_of_the_range(
    make_premia, yields
):
    findings = premia_findings(make_premia(yields, (*SHARES, ("mine", 0.1))))
    latest = named(findings.tables, "premia_latest").frame["10-year", "Premium"]
    assert latest[["Lowest of the models", "Highest of the models", "mine"]].tolist() == [1, 2, 0.4]
    text = " ".join(findings.summary)
    assert re.search(r"leaves out mine.*standard deviation", text)
    assert "New York Fed's ACM gives 1.25 for October 2023" in text
    assert "Kim-Wright" in findings.omitted[0].part


def test_macro_models_get_a_warning_only_if_the_sample_has_the_pandemic(
    premia, make_premia, yields
):
    assert "Distrust the models with macro data" in premia_findings(premia).summary[-1]
    for without in (make_premia(yields[:"2019-12"], SHARES), make_premia(yields, SHARES[::2])):
        assert "Distrust" not in " ".join(premia_findings(without).summary)


def test_revisions_compare_each_origin_with_todays_fit(premia):
    table = named(premia_findings(premia).tables, "premia_revisions").frame
    np.testing.assert_allclose(table[["Mean", "Largest"]], [[-0.1, 0.1]] * 4)


def test_the_survey_is_taken_from_februarys_yield(premia, yields):
    bills = pd.DataFrame({"BILL10": [1.0, 1.5]}, pd.PeriodIndex(["2016-03", "2017-01"], freq="M"))
    findings = premia_findings(replace(premia, published={"survey_bills": bills}))
    survey = named(findings.charts, "premia_survey").panels[0].series.iloc[:, 0].dropna()
    assert survey.tolist() == (yields.loc[["2016-02", "2017-02"], 120] - [1, 1.5]).tolist()


def test_a_users_model_named_acm_is_not_taken_for_the_headline(premia):
    with naming(["acm"]):
        [sentence] = premium_briefing(premia).summary
    assert "lies between 1.00 (acm) and 2.00 percentage points (FAVAR)" in sentence


def test_another_market_with_a_short_curve_leads_with_its_longest_bond(make_premia, yields):
    short = make_premia(yields.set_axis([12, 24, 48], axis=1), SHARES)
    findings = premia_findings(replace(short, market=Market(), published={}, asked=()))
    assert "4-year term premium at 1.00" in findings.summary[0]
    assert "The curve starts at 12 months" in " ".join(findings.summary)
    assert "Fed" not in repr((findings.summary, findings.omitted))


@pytest.mark.parametrize(
    "shares", [(), (("mine", 0.01),), (("acm", 0.3),), (("macro_risks", 0.5),)]
)
def test_races_with_few_premia(make_premia, yields, shares):
    premia = make_premia(yields, shares)
    for findings in (premia_findings(premia), premium_briefing(premia)):
        assert findings.summary or findings.omitted
        assert "nan" not in " ".join(findings.summary)


def with_warning(premia, model, premium=-49.0):
    """The model's premium is absurd, and its rows say that its fit is explosive."""
    rows = premia.rows.copy()
    own = rows["model"] == model
    rows.loc[own, "warning"] = "its dynamics are explosive"
    rows.loc[own, "term_premium"] *= premium
    return replace(premia, rows=rows, by_origin=rows.assign(origin=rows["month"]))


@pytest.mark.parametrize("section", [premium_briefing, premia_findings])
@pytest.mark.parametrize("model", ["acm", "favar"])
def test_an_explosive_premium_is_in_no_headline_range_or_chart(premia, section, model):
    findings = section(with_warning(premia, model))
    text = " ".join(findings.summary)
    assert "its dynamics are explosive" in (findings.summary[0] if model == "acm" else text)
    assert not re.search(r"\d\d\.\d\d", text)
    latest = named(findings.tables, "premia_latest")
    assert latest.frame.loc["Lowest of the models", ("10-year", "Premium")] > 0
    assert latest.marks.loc[model, ("10-year", "Premium")] == "\N{DAGGER}"
    assert "explosive" in latest.note
    for chart in findings.charts:
        lowest = min(panel.series.min(axis=None) for panel in chart.panels)
        assert lowest > 0 or "explosive" in chart.note, chart.name
    for table in findings.tables:
        assert model not in table.frame.index or "explosive" in table.note, table.name


def test_no_premium_is_headlined_if_every_fit_is_explosive(make_premia, yields):
    findings = premium_briefing(with_warning(make_premia(yields, SHARES[:1]), "acm"))
    assert "explosive" in findings.summary[0] and not re.search(r"\d\.\d", findings.summary[0])
    assert not findings.charts


def test_a_model_that_is_out_of_the_shorter_range_only_is_named_with_the_reason(premia):
    rows = premia.rows.copy()
    rows.loc[(rows["model"] == "favar") & (rows["maturity"] == 60), "term_premium"] = 9.0
    latest = named(premium_briefing(replace(premia, rows=rows)).tables, "premia_latest")
    assert latest.frame.loc["Highest of the models", ("5-year", "Premium")] < 9
    assert re.search(r"5-year.*leaves out the FAVAR.*standard deviation", latest.note)
    assert latest.marks.loc["favar"].xs("Premium", level=1).tolist() == ["\N{DAGGER}", ""]


def test_an_extrapolated_short_rate_is_named_under_the_printed_chart(premia):
    late = replace(premia, yields=premia.yields.loc[:, 12:])
    assert "extrapolated" in premium_briefing(late).charts[0].note
