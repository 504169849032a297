import runpy

import pytest

from tests.released.frozen import assert_same, corrected_premium, frozen

PARTS = [
    *("data", "bundled", "own_model", "refusals", "macro_yields", "favar", "macro_var"),
    *("canonical", "canonical_unspanned", "factor_var", "inflation_factor", "macro_risks"),
]


def test_no_part_of_the_program_goes_untested(released):
    assert list(frozen(released / "program.json")) == PARTS


@pytest.mark.parametrize("part", PARTS)
def test_a_program_written_for_the_first_release_gives_its_numbers(in_released, part):
    expected = frozen(in_released / "program.json")[part]
    if "term_premium" in expected:
        expected["term_premium"] = corrected_premium(expected["expected_short_rate"], in_released)
    found = runpy.run_path("program.py")[part]()
    assert list(found) == list(expected)
    for name, value in expected.items():
        assert_same(found[name], value, name)
