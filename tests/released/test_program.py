"""A program that was written against a release still runs, and gives its numbers."""

import runpy
from functools import cache

import pytest

from tests.released.frozen import FORMATS, HERE, SEARCHED, assert_same, frozen, tolerance_of

# The parts that are not named after a model, and yet fit one by a search.
SEARCHING_PARTS = {"cautions", "parameters", "scenarios", "default_race"}
# Format 2 drew the other models' pricing errors anew each month, which was wrong.
UNCHANGED_PATHS = {"macro_yields", "only_yields", "favar_anchored"}
SLOW_PARTS = {("format_2", "macro_risks"), ("format_2", "parameters")}
# Format 2 kept the first peak that this fit reached, which is the lower of two.
LOWER_PEAK = ("format_2", "shadow_rate")


@cache
def program(name):
    """The parts of a format's program, by name."""
    parts = runpy.run_path(str(HERE / name / "program.py"))["PARTS"]
    return {part.__name__: part for part in parts}


def cases():
    for name in FORMATS:
        for part in program(name):
            marks = [pytest.mark.slow] if (name, part) in SLOW_PARTS else []
            yield pytest.param(name, part, marks=marks)


@pytest.mark.parametrize(("released", "part"), list(cases()), indirect=["released"])
def test_a_part_of_the_program_gives_its_numbers(released, part, monkeypatch):
    expected = frozen(released, "program.json")[part]
    if (released.name, part) == LOWER_PEAK:
        assert program(released.name)[part]()["loglik"] > expected["loglik"] + 0.5
        monkeypatch.setattr("macroterm.models.shadow_rate.estimation.SAME_PEAK", float("inf"))
    found = program(released.name)[part]()
    assert list(found) == list(expected)
    tolerance = SEARCHED if part in SEARCHING_PARTS else tolerance_of(part)
    if part not in UNCHANGED_PATHS:
        expected.pop("paths", None)
    for name, value in expected.items():
        if name.endswith("_columns"):  # later releases may add some
            found[name] = [column for column in found[name] if column in value]
        assert_same(found[name], value, tolerance, name)
