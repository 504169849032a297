import pandas as pd
import pytest

from macroterm.exhibits import Reading
from macroterm.report.sections.overview import _risks


@pytest.mark.parametrize(
    ("span", "words"),
    [
        (None, "was low (10th percentile"),
        ((3, 22), "was low (3rd to 22nd percentile"),
        ((10, 61), "was not high (10th to 61st percentile"),
        ((10, 80), "could have been low or high (10th to 80th percentile"),
        ((30, 70), "was in its usual range (30th to 70th percentile"),
        ((30, 90), "was not low (30th to 90th percentile"),
        ((76, 90), "was high (76th to 90th percentile"),
    ],
)
def test_a_label_holds_over_the_whole_range(span, words):
    reading = Reading("Demand risk", pd.Period("2020-03", "M"), 0.5, "variance", 10.0, span)
    assert _risks([reading])[0] == f"In March 2020 demand risk {words} of its history)."
