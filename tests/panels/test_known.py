import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample

YIELDS = pd.DataFrame({12: np.arange(36.0)}, months("2001-01", "2003-12"))
MACRO = MacroPanel(pd.DataFrame({"PPIFGS": np.arange(1.0, 61)}, months("2000-01", "2004-12")))


def test_macro_data_come_late_and_growth_costs_no_months():
    known = known_at("2002-06", YIELDS, MACRO, Sample(macro_lag=2))
    assert known.yields.index[-1] == known.macro.levels.index[-1] == pd.Period("2002-06")
    levels = known.series({"PPIFGS": "level"})["PPIFGS"]
    np.testing.assert_array_equal(levels.iloc[-3:], [28, np.nan, np.nan])
    published = known.published({"PPIFGS": "level"})["PPIFGS"]
    assert (published.index == known.yields.index).all()
    assert (published.iloc[0], published.iloc[-1]) == (11, 28)
    assert known.series({"PPIFGS": "change_12"}).iloc[0, 0] == 12


def test_an_earlier_view_equals_one_cut_from_the_panels():
    direct = known_at("2002-06", YIELDS, MACRO, Sample())
    stepwise = known_at(None, YIELDS, MACRO, Sample()).at(pd.Period("2002-06"))
    pd.testing.assert_frame_equal(direct.yields, stepwise.yields)
    pd.testing.assert_frame_equal(direct.macro.levels, stepwise.macro.levels)


def test_a_renamed_series_is_found_and_an_unknown_one_refused():
    assert list(MACRO.select(["WPSFD49207"])) == ["WPSFD49207"]
    with pytest.raises(InputError, match=r"no series PPIFG\..*Similar names: PPIFGS"):
        MACRO.select(["PPIFG"])


def test_an_end_beyond_the_data_and_a_short_sample_are_refused():
    with pytest.raises(InputError, match="yields cover 2001-01 to 2003-12"):
        known_at(None, YIELDS, MACRO, Sample(end="2005-01"))
    with pytest.raises(InputError, match=r"too short.*a model.*60 months"):
        known_at(None, YIELDS, MACRO, Sample()).require_months(60, "a model")


def test_a_quarterly_curve_is_refused_as_such():
    quarterly = YIELDS.iloc[2::3].reindex(YIELDS.index)
    with pytest.raises(InputError, match="no two months in a row"):
        known_at(None, quarterly, MACRO, Sample()).require_months(10, "a model")
