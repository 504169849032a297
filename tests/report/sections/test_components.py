from dataclasses import replace

import pandas as pd
import pytest

from macroterm.fitted.premia import YieldParts
from macroterm.report.sections.components import components_findings
from macroterm.report.sections.premia import sentences
from macroterm.report.sections.quotes import forecast_grid, forecast_table


@pytest.fixture(scope="module")
def outlook(race):
    index = race.yields.index
    shares = {"expected_real_rate": 1.0, "expected_inflation": 2.25, "term_premium": 0.5}
    rates = {"expected_short_rate": 3.0, "lower_90": 2.5, "upper_90": 3.5, "forward": 4.0}
    parts = YieldParts(
        pd.DataFrame({"month": index, "maturity": 120, **shares}),
        pd.DataFrame({"month": index, "neutral_rate": 3.1, "trend_inflation": 2.0}),
        pd.DataFrame({"horizon": range(121), **rates}),
    )
    parts = parts.with_real_yields(pd.DataFrame({120: 1.75}, index[-24:]))
    spans = {"first": [1, 11], "last": [120, 13], "value": [2.5, 1.75]}
    surveys = pd.DataFrame({"month": index[-2], "variable": "bill_rate", **spans})
    return replace(race, parts=parts, surveys=surveys)


def test_it_gives_the_parts_the_neutral_rate_and_the_breakeven(outlook):
    found = components_findings(outlook)
    assert all(figure in found.summary[0] for figure in ("3.75%", "1.00", "2.25", "0.50", "3.1%"))
    [chart] = found.charts
    assert chart.panels[0].series["Breakeven"].dropna().tolist() == [3.75 - 1.75] * 24
    assert "liquidity" in chart.note and "last survey" not in chart.note


def test_it_does_without_tips_and_names_an_old_survey(outlook):
    parts, old = (
        outlook.parts.with_real_yields(pd.DataFrame()),
        outlook.surveys.assign(month=outlook.origin - 13),
    )
    [chart] = components_findings(replace(outlook, parts=parts, surveys=old)).charts
    assert "Breakeven" not in chart.panels[0].series and "liquidity" not in chart.note
    assert "May 2003" in chart.note


def test_without_the_model_it_gives_the_reason(race):
    found = components_findings(replace(race, left_out={"survey_anchored": "No surveys."}))
    assert not found.charts and [each.reason for each in found.omitted] == ["No surveys."]


def test_its_premium_stands_beside_the_headline_and_outside_the_range(race, make_premia):
    yields = race.yields.copy()
    yields.iloc[-1] = 4.0
    premia = make_premia(yields, (("acm", 0.25), ("survey_anchored", 0.5), ("favar", 0.3)))
    assert "1.00" in sentences.headline(premia) and list(premia.ranged(120)) == ["favar"]
    assert "2.00 (90% band 1.0 to 4.0)" in sentences.beside_headline(premia)[0]


def test_the_surveys_bill_rate_stands_under_the_quarter_that_was_asked_about(outlook, race):
    grid = forecast_grid(outlook)
    shown = zip(grid.headings[1:], grid.rows["Survey"], strict=True)
    assert {month: cell.value for month, cell in shown if cell.value} == {"Jun 2005": "1.75"}
    assert forecast_table(outlook).frame["survey"].dropna().to_dict() == {(3, 12): 1.75}
    assert "Survey" not in forecast_grid(race).rows


def test_a_users_survey_keeps_its_name_and_is_not_hidden_by_a_later_one_of_inflation(outlook):
    rates = outlook.surveys.assign(variable="short_rate")
    surveys = pd.concat([rates, rates.assign(variable="inflation", month=outlook.origin)])
    own = replace(outlook, surveys=surveys)
    assert "1.75" in [cell.value for cell in forecast_grid(own).rows["Survey"]]
    for note in (forecast_grid(own).note, forecast_table(own).note):
        assert "short rate" in note and "May 2004" in note and "bill" not in note
