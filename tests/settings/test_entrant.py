import pytest

from macroterm.settings.entrant import leniency_of
from macroterm.settings.race import RaceSettings

PICKED = RaceSettings(models=("macro_yields", "trend_cycle"))
PLANNED = RaceSettings(models=("macro_yields",), left_out={"favar": "Too few series."})
WITH_OWN = RaceSettings(extra_models={"acm": {"forecaster": "mine.py:Mine"}})


@pytest.mark.parametrize(
    ("race", "model", "unasked", "expected"),
    [
        (RaceSettings(), "macro_yields", (), "short_sample"),
        (PICKED, "macro_yields", (), "none"),
        (PICKED, "macro_yields", ("macro_yields",), "any_data"),
        (PLANNED, "macro_yields", (), "short_sample"),
        (PICKED, "trend_cycle", (), "any_data"),
        (RaceSettings(), "random_walk", ("random_walk",), "none"),
        (WITH_OWN, "acm", (), "none"),
    ],
)
def test_what_is_forgiven_depends_on_why_a_model_is_in_the_race(race, model, unasked, expected):
    assert leniency_of(race, model, unasked) == expected


def test_a_list_of_all_models_from_before_the_surveys_still_forgives_a_short_sample():
    models = tuple(name for name in RaceSettings().models if name != "survey_anchored")
    assert leniency_of(RaceSettings(models=models), "favar") == "short_sample"
