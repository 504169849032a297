import re
from dataclasses import replace

import pytest

from macroterm.fitted.status import FitStatus
from macroterm.race.rows import fit_rows
from macroterm.report.briefing import Briefing
from macroterm.report.sections.record import record_findings
from macroterm.settings.evaluation import EvaluationSettings, ForecastTests
from macroterm.settings.race import POOLED, PoolRecipe
from tests.report.test_briefing import PROVENANCE


def said(found):
    """The section's sentences, and those of its fold-out."""
    return " ".join([*found.summary, found.tables[1].note])


def test_the_joint_test_names_its_pairs_and_follows_the_settings(pooled, make_race):
    """Forty origins allow a test one month ahead, and none a year ahead."""
    race = pooled(make_race(40), "random_walk", "favar")
    assert "the 3 pairs" in record_findings(race).tables[1].note
    settings = EvaluationSettings(tests=ForecastTests(block_months=12))
    assert "too few to test" in record_findings(replace(race, settings=settings)).tables[1].note


def test_the_record_owns_to_the_choices_that_errors_may_have_guided(race):
    fits = fit_rows("macro_yields", race.yields.index[:2], [FitStatus(restarted=True)] * 2)
    fewer = PoolRecipe(members=("macro_yields",), maturities=(3, 60, 120))
    caveats = record_findings(replace(race, recipe=fewer, fits=fits)).summary[-1]
    assert "The config sets this pool" in caveats
    assert re.search(r"\b2 origins[^.]*refitted[^.]*forecast errors", caveats)
    assert "refitted" not in record_findings(race).summary[-1]


def test_the_record_is_computed_from_the_run(race):
    """The seer knows half of each move, so a pool with the random walk misses three quarters."""
    found = record_findings(race)
    text = said(found)
    assert not re.search("pairs|p [=<]", " ".join(found.summary))
    assert re.search(r"0\.56 times[^.]*random walk", text)
    assert "the smaller in 6 of 6 pairs" in text
    assert "the gain is significant" in text
    assert "macro data" not in text
    assert found.charts[0].panels[0].series.iloc[-1].tolist() == pytest.approx([43.75] * 2)


def test_the_members_without_macro_data_are_scored_apart(pooled, race):
    renamed = replace(race, forecasts=race.forecasts.replace({"seer": "macro_yields"}))
    text = " ".join(record_findings(pooled(renamed, "random_walk", "macro_yields")).summary)
    assert re.search(r"no macro data[^.]* 1\.00", text)


def test_a_pool_that_loses_says_so(pooled, race):
    text = said(record_findings(pooled(race, "forward_rate")))
    assert "the smaller in 0 of 6 pairs" in text
    assert "it has no significant gain" in text
    assert "lost to the random walk overall" in text
    assert "No member uses macro data" in text


def moved(race, pooled, months):
    """The race so many months later, with the usual recipe, in which the seer is a member."""
    rows = race.forecasts.replace({"seer": "macro_yields"})
    rows = rows.assign(origin=rows["origin"] + months)
    later = replace(race, forecasts=rows, yields=race.yields.shift(months, freq="M"))
    return pooled(replace(later, recipe=PoolRecipe(maturities=(3, 60, 120))), *POOLED)


def test_the_table_scores_each_raced_yield_that_is_headlined(race):
    table = record_findings(race).tables[0]
    assert table.printed and "zero-coupon" in table.note
    assert table.frame.index.tolist() == ["3-month", "5-year", "10-year"]
    rows = race.forecasts.query("horizon == 12 and maturity == 60")
    loss = ((rows["actual"] - rows["forecast"]) ** 2).groupby(rows["model"]).sum()
    scores = race.uncertainty.scores.query("model == 'pool' and horizon == 12 and maturity == 60")
    expected = [0.75**2, loss["pool"] / loss["forward_rate"], round(100 * scores.iloc[0, -1])]
    assert table.frame.loc["5-year"].tolist() == pytest.approx(expected)


def test_the_months_since_the_recipe_was_fixed_stand_apart(pooled, race):
    """They run to June 2026, and in them the member that saw half of each move has turned blind."""
    assert record_findings(moved(race, pooled, 255)).tables[0].frame.shape == (3, 3)
    race = moved(race, pooled, 264)
    rows = race.forecasts.copy()
    blind = (rows["model"] == "macro_yields") & (rows["origin"] > "2025-09")
    rows.loc[blind, "forecast"] += 100
    race = pooled(replace(race, forecasts=rows), *POOLED)
    found = record_findings(race)
    later = found.tables[0].frame["Since October 2025, all horizons"]
    own = race.forecasts[(race.forecasts["origin"] > "2025-09") & (race.forecasts["maturity"] == 3)]
    loss = ((own["actual"] - own["forecast"]) ** 2).groupby(own["model"]).sum()
    assert later.loc["3-month", "No change"] == pytest.approx(loss["pool"] / loss["random_walk"])
    assert (later["Held"] == 0).all() and "sum" in found.tables[0].note
    assert re.search(r"8 months since the recipe was fixed.*proves little", found.summary[0])


def test_the_opening_names_the_yields_for_which_the_pool_has_not_beaten_no_change(pooled, race):
    assert "not beaten" not in Briefing(race, PROVENANCE).lines()
    rows = race.forecasts.copy()
    rows.loc[(rows["model"] == "seer") & (rows["maturity"] == 60), "forecast"] += 5
    briefing = Briefing(pooled(replace(race, forecasts=rows), "random_walk", "seer"), PROVENANCE)
    opening = re.sub("<[^>]+>", "", briefing.body().split("</p>")[0])
    for text in (opening, briefing.lines().splitlines()[1]):
        assert "has not beaten a forecast of no change for the 5-year yield." in text
