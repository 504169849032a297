import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macroterm.errors import InputError
from macroterm.settings.tables import TableFile
from macroterm.sources.cells.numbers import read_numbers


def read(cells, semicolons=False, small=False, **options):
    options = TableFile(file="f", **options)
    numbers = read_numbers([cells], options, lambda row, _: f"row {row}", semicolons, small)
    return numbers.values[:, 0].tolist()


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(
    st.lists(st.integers(-(10**8), 10**8), min_size=1, max_size=5),
    st.integers(0, 4),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), ("\u00a0", ","), ("'", ".")]),
)
def test_any_national_format_reads_back_once_its_mark_is_known(integers, places, marks):
    values = [integer / 10**places for integer in integers]
    national = str.maketrans(dict(zip(",.", marks, strict=True)))
    cells = [f"{value:,.{places}f}".translate(national) for value in values]
    assert read(cells, decimal="point" if marks[1] == "." else "comma") == values
    if places not in (0, 3):
        assert read(cells) == values


def test_signs_and_marks_of_missing_values():
    cells = [
        "\u22121.5",
        "(2.5)",
        "+3 %",
        "4E-1",
        ".5",
        "",
        "NA",
        ".",
        "#N/A",
        "\u2014",
        "-99.0",
        "x",
    ]
    expected = [-1.5, -2.5, 3, 0.4, 0.5, *[np.nan] * 7]
    np.testing.assert_array_equal(read(cells, missing=[-99, "X"]), expected)
    assert np.isnan(read(["0.0"], missing=[0])).all()


@pytest.mark.parametrize("cell", ["abc", "5 bn", "#DIV/0!", "inf", "1e999", "1_000", "1.2.3", "5²"])
def test_text_is_refused(cell):
    with pytest.raises(InputError, match=r"row 1: .* is not a number"):
        read(["1.5", cell])


def test_three_digits_after_a_mark():
    with pytest.raises(InputError, match="Set `decimal`"):
        read(["1,234", "1,250"])
    with pytest.raises(InputError, match="Set `decimal`"):
        read(["1.234", "1.250"], semicolons=True)
    assert read(["1,234", "1,250"], semicolons=True) == [1.234, 1.25]
    assert read(["1,234", "1,250"], small=True) == [1.234, 1.25]
    assert read(["1,234", "990.5"]) == [1234, 990.5]


@pytest.mark.parametrize("stray", ["1,234", "1,23"])
def test_one_cell_with_the_other_mark_is_refused(stray):
    with pytest.raises(InputError, match=r"row 2: .*decimal mark"):
        read(["1.21", "1.22", stray, "1.24"])
