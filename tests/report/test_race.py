import re
from dataclasses import replace

import pandas as pd
import pytest

from macroterm import storage
from macroterm.evaluation.table import evaluate
from macroterm.exhibits import Findings
from macroterm.panels.calendar import months
from macroterm.report.publish import publish
from macroterm.report.race.findings import merged, race_sections


@pytest.fixture(scope="module")
def race(make_race):
    return make_race()


@pytest.fixture(scope="module")
def sections(race):
    return race_sections(race)


def frame_of(findings, name):
    return next(table.frame for table in findings.tables if table.name == name)


def test_the_verdict_names_the_model_that_wins(sections):
    text = " ".join(sections["race"].summary)
    assert "Some model beats the random walk significantly for 6 of 6" in text
    assert "138 common origins from January 1992 to June 2003" in text
    assert "the tests cannot rule out seer at any maturity" in text
    assert "At every maturity it drops the random walk, the forward rate" in text
    assert "strongest rival is seer, with 0.25 times" in text


def test_the_verdict_says_so_if_nothing_beats_the_random_walk(make_race):
    summary = race_sections(make_race(models=("random_walk", "favar")))["race"].summary
    assert summary[0].startswith("No model beats the random walk significantly for any of 6")


def words_of(findings):
    notes = [table.note for table in findings.tables]
    return " ".join([*findings.summary, *notes, *(each.reason for each in findings.omitted)])


def test_the_report_describes_the_tests_that_were_run(sections):
    words = words_of(sections["race"])
    assert "Diebold-Mariano" in words
    assert not re.search("Harvey|bootstrap|too often|more often than|too few", words)


def test_too_few_origins_are_said_in_place_of_a_p_value_and_nothing_is_claimed(make_race):
    findings = race_sections(make_race(origins=30))["race"]
    assert not re.search("significant|rule|drops|luck", " ".join(findings.summary))
    tables = {table.name: table for table in findings.tables}
    for name in ("confidence_set", "diebold_mariano", "joint_tests", "own_origins"):
        frame, marks = tables[name].frame, tables[name].marks
        assert frame.isna().any(axis=None)
        said = marks.reindex_like(frame) == "too few origins"
        pd.testing.assert_frame_equal(said, frame.isna())
    assert "too few origins" in tables["relative_msfe"].note
    assert not tables["relative_msfe"].marks.map(len).any(axis=None)


def test_the_report_names_the_model_whose_gaps_shorten_the_comparison(race):
    early = (race.forecasts["model"] == "favar") & (race.forecasts["origin"] < "1993-01")
    forecasts = race.forecasts[~early]
    shorter = replace(race, forecasts=forecasts, evaluation=evaluate(forecasts))
    findings = race_sections(shorter)["race"]
    [omission] = [each for each in findings.omitted if each.part.startswith("Up to 12 of")]
    assert "FAVAR" in omission.reason
    seer = frame_of(findings, "own_origins").loc["Yields", "seer"]
    assert seer[["Common origins", "Own origins"]].tolist() == [137, 149]


def test_a_p_value_at_the_level_is_outside_the_confidence_set(race):
    tied = race.evaluation["p_mcs"].mask(race.evaluation["model"] == "favar", 100 / 1000)
    findings = race_sections(replace(race, evaluation=race.evaluation.assign(p_mcs=tied)))["race"]
    counts = frame_of(findings, "standings")["Pairs of horizon and maturity"]
    assert counts.loc[["favar", "seer"], "In the confidence set"].tolist() == [0, 6]


def test_the_outlook_is_that_of_the_last_origin(race, sections):
    last = race.forecasts.query("model == 'combination' and horizon == 12 and maturity == 120")
    expected = last["forecast"].iloc[-1]
    assert f"10-year yield at {expected:.2f}%" in sections["outlook"].summary[0]
    assert frame_of(sections["outlook"], "outlook_curves").loc["combination", "10y"] == expected


def test_the_outlook_owns_up_to_the_record_of_its_forecast(race, sections):
    rows = race.forecasts.query("horizon == 12").eval("loss = (actual - forecast) ** 2")
    msfe = rows.groupby(["model", "maturity"])["loss"].mean()
    ratio = (msfe["combination"] / msfe["random_walk"]).prod() ** (1 / 3)
    assert sections["outlook"].summary[0].endswith(f"is {ratio:.2f} times the random walk's.")


def test_the_forecast_path_continues_the_observed_yield(race, sections):
    path = sections["outlook"].charts[0].panels[0].series
    origin = race.yields.index[-1]
    assert path.index.equals(months(origin - 59, origin + 12))
    assert (path.loc[origin] == race.yields.loc[origin, 3]).all()
    assert path.index.dtype == "period[M]"


def test_negative_forecasts_and_those_on_the_bound_are_counted(race, sections):
    negative = (race.forecasts["forecast"] < 0).sum()
    assert frame_of(sections["outlook"], "outlook_negative")["Negative"].sum() == negative > 0
    floored = race.forecasts.assign(forecast=race.forecasts["forecast"].clip(lower=0))
    summary = race_sections(replace(race, forecasts=floored, lower_bound=0.0))["outlook"].summary
    assert summary[-1].startswith("0 of")
    assert f"{negative:,} lie on the lower bound of 0%" in summary[-1]


def test_published_premia_keep_their_own_date_and_stay_out_of_the_range(race, sections):
    latest, last_yield = frame_of(sections["premia"], "premia_latest"), race.yields[120].iloc[-1]
    ends = latest.loc[["Lowest of the models", "Highest of the models"], ("10-year", "Premium")]
    assert ends.tolist() == sorted([0.2 * last_yield, 0.4 * last_yield])
    assert "Adrian-Crump-Moench gives 1.25 for April 2004" in sections["premia"].summary[0]
    assert "Kim-Wright" in sections["premia"].omitted[0].part


@pytest.mark.parametrize("origins", [1, 5])
def test_a_handful_of_origins_of_one_model_is_published_with_a_reason(make_race, origins, tmp_path):
    race = make_race(origins, models=("random_walk",))
    findings = merged(race_sections(replace(race, premia=race.premia[:0])))
    assert any("too few common origins" in sentence for sentence in findings.summary)
    assert "Some bands" in [omission.part for omission in findings.omitted]
    storage.write_record(findings, tmp_path / "findings.json")
    publish(storage.read_record(Findings, tmp_path / "findings.json"), tmp_path)
    assert (tmp_path / "outlook_paths.png").exists()
