"""From the survey's files and a user's table to what is known in each month."""

import pandas as pd
import pytest

from macroterm import api
from macroterm.errors import InputError
from macroterm.panels.calendar import months
from macroterm.settings.config import load_config
from macroterm.settings.data import DataSettings
from macroterm.sources.fetching.locate import Locator
from macroterm.sources.surveys import build_surveys, read_surveys

HEADER = "date,variable,first,last,value\n"


@pytest.fixture
def inputs(published, tmp_path):
    for name, content in published.items():
        if name.startswith(("mean_", "feds200805")):
            (tmp_path / name).write_bytes(content)
    return Locator(DataSettings(), str(tmp_path), offline=True).inputs("surveys", "spf")


def test_the_surveys_answers_stand_in_the_middle_month_with_their_spans(inputs):
    answers, tips, record = build_surveys(inputs, {})
    assert set(answers["month"].dt.month) == {2, 5, 8, 11}
    assert answers[answers["month"] == "2014-02"].query("fitted").iloc[
        :, 1:5
    ].to_numpy().tolist() == [
        ["bill_rate", 1, 120, 2.5],
        ["bill_rate", 5, 7, 4.0],  # July to September
        ["bill_rate", 11, 13, 6.0],
        ["bill_rate", 35, 46, 3.25],  # January to December 2017
        ["inflation", 1, 120, 2.25],
        ["inflation", 2, 13, 4.5],  # April 2014 to March 2015
    ]
    assert answers.loc[answers["month"] == "2014-11", "first"].max() == 26
    assert set(answers.query("not fitted")[["first", "value"]].itertuples(False)) == {
        (2, 3),
        (8, 5),
    }
    assert tips[120].iloc[-1] == 0.5 and len(record.inputs) == 5


def test_only_the_tips_curve_may_be_missing(inputs):
    assert build_surveys(inputs, {"tips": "It is not there."})[1] == "It is not there."
    with pytest.raises(InputError, match="It is not there"):
        build_surveys(inputs, {"spf_cpi": "It is not there."})


def test_a_users_table_is_read_in_its_own_notation(saved):
    rows = ["Date;Variable;First;Last;Value", "15.05.2020;inflation;1;12;1,25"]
    rows += ["14.02.2020;short_rate;12;12;-0,5", "14.02.2020;inflation;1;12;"]
    assert read_surveys(saved("\n".join(rows))).astype({"month": str}).to_numpy().tolist() == [
        ["2020-02", "short_rate", 12, 12, -0.5, True],
        ["2020-05", "inflation", 1, 12, 1.25, True],
    ]


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("2020-05-15,growth,1,12,2", "`variable`"),
        ("2020-05-15,inflation,12,1,2", "`first` and `last`"),
        ("2020-05-15,inflation,1,2021,2", "`first` and `last`"),
        ("2020-05-15,inflation,0.5,12,2", "`first` and `last`"),
        ("2020-02-20,inflation,1,12,2", "only one answer"),
    ],
)
def test_a_wrong_row_is_named(saved, row, fault):
    with pytest.raises(InputError, match=f"{row[:10]}.*{fault}"):
        read_surveys(saved(f"{HEADER}2020-02-14,inflation,1,12,2\n{row}\n"))


def test_an_answer_is_known_and_enters_the_digest_from_its_month_on():
    curve = pd.DataFrame({120: 4.0}, months("2020-01", "2020-06"))
    rows = pd.DataFrame({"date": ["2020-02-14", "2020-05-15"], "first": 1, "last": 12})
    one, other = (
        api.known(curve, surveys=rows.assign(variable="inflation", value=[2, later]))
        for later in (2, 3)
    )
    assert [len(one.at(month).surveys) for month in curve.index] == [0, 1, 1, 1, 2, 2]
    same = [one.digest([month]) == other.digest([month]) for month in curve.index]
    assert same == [True] * 4 + [False] * 2


def test_the_us_survey_is_not_given_to_another_market():
    data = {"yields": "bunds", "curves": {"bunds": {"file": "bunds.csv"}}}
    assert load_config({"data": {"surveys": "spf"}}).has_surveys
    assert not load_config({"data": data | {"surveys": "spf"}}).has_surveys
    assert load_config({"data": data | {"surveys": "mine.csv"}}).has_surveys


def test_a_users_own_table_is_built_without_a_tips_curve(saved):
    path = saved(HEADER + "2020-03-31,short_rate,1,12,1.5\n2020-06-30,inflation,1,120,2.25\n")
    own = Locator(DataSettings(), None, offline=True).inputs("surveys", str(path))
    answers, tips, _ = build_surveys(own, {})
    assert answers.set_index("month")["value"].rename(str).to_dict() == {
        "2020-03": 1.5,
        "2020-06": 2.25,
    }
    assert tips.empty
