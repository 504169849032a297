from dataclasses import replace

import pytest

from macroterm.report.sections.forecast import headline
from macroterm.report.sections.quotes import forecast_grid, forecast_table, members_findings
from macroterm.report.sections.returns import returns_findings


def in_zero_yields(race):
    return replace(race, settings=race.settings.model_copy(update={"quote": "zero"}))


def test_the_columns_are_quarter_ends_and_the_headlines_month(make_race):
    grid = forecast_grid(make_race(origins=152))  # to August 2004
    dates = ["Sep 2004", "Dec 2004", "Mar 2005", "Jun 2005", "Aug 2005"]
    assert (grid.headings, grid.leading) == (["Par yield", "Now", *dates], 5)


def test_the_headline_and_the_table_are_par_yields_unless_zero_ones_are_asked_for(race):
    for page, quote in ((race, "par"), (in_zero_yields(race), "zero")):
        expected = race.view.table(quote).loc[(120, 12)]
        assert forecast_table(page).frame.loc[(120, 12), "forward"] == expected["forward"]
        cell = forecast_grid(page).rows["10-year"][-1]
        assert float(cell.value.replace("\N{MINUS SIGN}", "-")) == round(expected["forecast"], 2)
        assert f"10-year yield at {cell.value}%" in headline(page)


def test_the_member_that_makes_the_call_is_named(make_race, pooled):
    race = make_race(models=("random_walk", "seer", "favar"))
    rows = race.forecasts
    rows.loc[rows["model"] == "favar", "forecast"] -= 5
    race = in_zero_yields(pooled(race, "random_walk", "seer", "favar"))
    [table] = members_findings(race).tables
    assert table.frame["10-year"].mean() == pytest.approx(race.ahead.loc[(120, 12), "forecast"])
    assert "FAVAR" in table.note and f"{abs(race.yields[120].iloc[-1]):.2f}%" in table.note


def test_the_table_of_returns_has_each_bond_and_horizon_in_its_place(race):
    [table] = returns_findings(race).tables
    row = race.view.returns.set_index(["maturity", "horizon"]).loc[(60, 12)]
    shown = table.frame.loc["5-year", "12 months"]
    assert shown.tolist() == row[["carry_and_roll", "expected", "std"]].tolist()
