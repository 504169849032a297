import re
from dataclasses import replace

import pandas as pd
import pytest

from macroterm import storage
from macroterm.exhibits import Findings
from macroterm.report.full import race_sections
from macroterm.report.publish import publish
from macroterm.scoring.table import evaluate
from macroterm.studies.parts import merged


@pytest.fixture(scope="module")
def race(make_race):
    return make_race()


@pytest.fixture(scope="module")
def sections(race):
    return race_sections(race)


def frame_of(findings, name):
    return next(table.frame for table in findings.tables if table.name == name)


def test_the_verdict_names_the_model_that_wins(sections):
    text = " ".join([*sections["race"].gist, *sections["race"].summary])
    assert re.search(r"Some model beats[^.]* 6 of 6", text)
    assert "138 common origins from January 1992 to June 2003" in text
    assert re.search(r"cannot rule out seer", text)
    assert re.search(r"drops the pool[^.]*random walk[^.]*forward rate", text)
    assert "strongest rival is seer, with 0.25 times" in text


def test_the_verdict_says_so_if_nothing_beats_the_random_walk(make_race):
    gist = race_sections(make_race(models=("random_walk", "favar")))["race"].gist
    assert re.search(r"No model beats[^.]* 6\b", gist[0])


def words_of(findings):
    notes = [table.note for table in findings.tables]
    return " ".join(
        [*findings.gist, *findings.summary, *notes, *(each.reason for each in findings.omitted)]
    )


def test_the_report_describes_the_tests_that_were_run(sections):
    words = words_of(sections["race"])
    assert "Diebold-Mariano" in words
    assert not re.search("Harvey|bootstrap|too often|more often than|too few", words)


def test_too_few_origins_are_said_in_place_of_a_p_value_and_nothing_is_claimed(make_race):
    findings = race_sections(make_race(origins=30))["race"]
    assert not re.search("significant|rule|drops|luck", " ".join(findings.gist + findings.summary))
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


def test_scores_that_rest_on_the_restart_rule_say_that_errors_prompted_it(race, sections):
    fits = race.fits.assign(restarted=True)
    found, words = race_sections(replace(race, fits=fits))["race"], "after seeing large forecast"
    scores = [exhibit for exhibit in (*found.tables, *found.charts) if exhibit.name != "models"]
    assert all(words in exhibit.note for exhibit in scores)
    assert words in found.gist[-1] and words in found.summary[-1]
    assert words not in " ".join(sections["race"].summary)


def test_a_p_value_at_the_level_is_outside_the_confidence_set(race):
    tied = race.evaluation["p_mcs"].mask(race.evaluation["model"] == "favar", 100 / 1000)
    findings = race_sections(replace(race, evaluation=race.evaluation.assign(p_mcs=tied)))["race"]
    counts = frame_of(findings, "standings")["Pairs of horizon and maturity"]
    assert counts.loc[["favar", "seer"], "In the confidence set"].tolist() == [0, 6]


def test_the_table_of_curves_is_that_of_the_last_origin(race, sections):
    last = race.forecasts.query("model == 'favar' and horizon == 12 and maturity == 120")
    curves = frame_of(sections["outlook"], "outlook_curves")
    assert curves.loc["favar", "10y"] == last["forecast"].iloc[-1]


def test_a_models_score_stands_beside_that_with_the_floor(make_race):
    race = make_race(floor=1.0)
    rows = race.forecasts.dropna(subset="actual")

    def score(forecast):
        keys = [rows[key] for key in ("model", "horizon", "maturity")]
        own, plain = (((rows["actual"] - f) ** 2).groupby(keys).mean() for f in forecast)
        return (own["favar"] / plain["random_walk"]).prod() ** (1 / 6)

    as_made, raised = rows["forecast"], rows["forecast"].clip(lower=1)
    table = frame_of(race_sections(race)["race"], "floor")
    assert table.loc["favar", "As it is"] == pytest.approx(score([as_made, as_made]))
    assert table.loc["favar", "With the floor"] == pytest.approx(score([raised, as_made]))


def test_negative_forecasts_and_those_on_the_bound_are_counted(race, sections):
    negative = (race.forecasts["forecast"] < 0).sum()
    assert frame_of(sections["outlook"], "outlook_negative")["Negative"].sum() == negative > 0
    floored = race.forecasts.assign(forecast=race.forecasts["forecast"].clip(lower=0))
    recipe = race.recipe.model_copy(update={"lower_bound": 0.0})
    summary = race_sections(replace(race, forecasts=floored, recipe=recipe))["outlook"].summary
    assert summary[-1].startswith("0 of")
    assert f"{negative:,} lie on the lower bound of 0%" in summary[-1]


@pytest.mark.parametrize("origins", [1, 5])
def test_a_handful_of_origins_of_one_model_is_published_with_a_reason(make_race, origins, tmp_path):
    race = make_race(origins, models=("random_walk",))
    sections = race_sections(race)
    assert "too few common origins" in sections["race"].gist[0]
    findings = merged(sections.values(), "The race")
    assert "Some bands" in [omission.part for omission in findings.omitted]
    storage.write_record(findings, tmp_path / "findings.json")
    publish(storage.read_record(Findings, tmp_path / "findings.json"), tmp_path)
    assert (tmp_path / "outlook_paths.png").exists()
