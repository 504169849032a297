import re
from dataclasses import replace

import pytest

from macroterm.fitted.status import FitStatus
from macroterm.race.rows import fit_rows
from macroterm.report.sections.record import record_findings
from macroterm.settings.evaluation import EvaluationSettings, ForecastTests
from macroterm.settings.race import PoolRecipe


def test_the_joint_test_names_its_pairs_and_follows_the_settings(pooled, make_race):
    """Forty origins allow a test one month ahead, and none a year ahead."""
    race = pooled(make_race(40), "random_walk", "favar")
    assert "the 3 pairs" in record_findings(race).summary[1]
    settings = EvaluationSettings(tests=ForecastTests(block_months=12))
    assert "too few to test" in record_findings(replace(race, settings=settings)).summary[1]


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
    text = " ".join(found.summary)
    assert re.search(r"0\.56 times[^.]*random walk", text)
    assert "the smaller in 6 of 6 pairs" in text
    assert "the gain is significant" in text
    assert "macro data" not in text
    assert found.charts[0].panels[0].series.iloc[-1].tolist() == pytest.approx([43.75] * 2)


def test_the_gain_is_put_down_to_macro_data_if_it_goes_without_them(pooled, race):
    renamed = replace(race, forecasts=race.forecasts.replace({"seer": "macro_yields"}))
    text = " ".join(record_findings(pooled(renamed, "random_walk", "macro_yields")).summary)
    assert re.search(r"needs macro data[^.]*yields alone[^.]* 1\.00", text)


def test_a_pool_that_loses_says_so(pooled, race):
    text = " ".join(record_findings(pooled(race, "forward_rate")).summary)
    assert "the smaller in 0 of 6 pairs" in text
    assert "it has no significant gain" in text
    assert "lost to the random walk" in text
    assert re.search(r"yields alone[^.]*little", text)
