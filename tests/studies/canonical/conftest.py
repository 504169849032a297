from pathlib import Path

import pytest

from macroterm.panels.curves import treasury_curve
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Outliers, Sample
from macroterm.settings.sources import SOURCES
from macroterm.sources.recognise import read_source


def read(name, folder):
    return read_source(SOURCES[name], folder / SOURCES[name].file).monthly


@pytest.fixture(scope="session")
def bundled():
    macro = MacroPanel(read("bundled_fred_md", Path(__file__).parents[3] / "data" / "bundled"))
    yields = treasury_curve(macro.select(["TB3MS", "TB6MS", "GS1", "GS5", "GS10"]))
    return known_at(None, yields, macro, Sample(start="1972-01"))


@pytest.fixture(scope="session")
def paper_sample(real_data):
    yields, levels = (read(name, real_data / "data") for name in ("fama_bliss", "fred_md_2016"))
    sample = Sample(start="1972-01", end="2003-12", macro_lag=0, outliers=Outliers(threshold=None))
    return known_at(None, yields, MacroPanel(levels), sample)
