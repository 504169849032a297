from pathlib import Path

import pytest

from macroterm.panels.curves import treasury_curve
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.settings.sources import SOURCES
from macroterm.sources.recognise import read_source


@pytest.fixture(scope="session")
def bundled():
    source = SOURCES["bundled_fred_md"]
    reading = read_source(source, Path(__file__).parents[3] / "data/bundled" / source.file)
    macro = MacroPanel(reading.monthly, reading.codes)
    curve = treasury_curve(macro.select(["TB3MS", "TB6MS", "GS1", "GS5", "GS10"]))
    return known_at(None, curve, macro, Sample(start="1972-01"))
