import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.evaluation.answers import check_premia
from macroterm.evaluation.blocks import forecast_block
from macroterm.fitted.premia import TermPremia
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import Forecast, Request
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample

HORIZONS, MATURITIES = (1, 3, 6, 12, 24), (3, 6, 12, 24, 36, 60, 120)
CURVE = pd.DataFrame(1.0, months("2000-01", "2000-06"), MATURITIES)
KNOWN = known_at(None, CURVE, MacroPanel.empty(), Sample())


def table(rows=HORIZONS, columns=MATURITIES):
    return pd.DataFrame(np.add.outer(1000.0 * np.array(rows), columns), rows, columns)


def block_of(answer, horizons=HORIZONS):
    class Mine:
        def forecast(self, known, request):
            return answer

    return forecast_block(Mine(), [KNOWN], Request(horizons, MATURITIES, (24, 36)))


@pytest.mark.parametrize(
    ("yields", "fault"),
    [
        (pd.DataFrame(table().to_numpy()), "rows that are only numbered 0, 1, 2"),
        (table().reset_index(drop=True), "rows that are only numbered"),
        (pd.DataFrame(table().to_numpy(), HORIZONS), "maturities that are only numbered"),
        (table().T, "transposed"),
        (table(columns=(3, 12, 24)).T, "transposed"),
        (table().rename(columns=str), "columns labelled '3', '6'"),
        (table().rename(index="h{}".format), "rows labelled 'h1'"),
        (table().set_axis(KNOWN.origin + np.array(HORIZONS)), "rows labelled Period"),
        (table(columns=(1, 2, 3, 5, 10)), "look like years"),
        (table(columns=(0.25, 0.5)), "not with whole numbers"),
        (table(columns=(7, 8)), "none of which was asked for"),
        (table(rows=(2, 48)), "none of which was asked for"),
        (table(rows=(1, 1)), "one label twice"),
        (table().astype(str) + "%", "not real numbers"),
        (table() * 1j, "not real numbers"),
        (table().to_numpy(), "of type ndarray"),
        (table().iloc[0], "of type Series"),
    ],
)
def test_mislabelled_yields_are_refused_with_what_was_expected(yields, fault):
    with pytest.raises(InputError, match=rf"Mine.forecast.*{fault}.*horizons among 1, 3, 6, 12"):
        block_of(Forecast(yields))


def test_a_transposed_table_of_one_horizon_is_refused():
    with pytest.raises(InputError, match="transposed"):
        block_of(Forecast(table(rows=(12,)).T), horizons=(12,))


@pytest.mark.parametrize(
    "answer",
    [
        table(),
        Forecast(table(), status=True),
        Forecast(excess_returns=pd.Series([1.0, 2.0])),
        Forecast(excess_returns=pd.Series({"24": 1.0})),
        Forecast(excess_returns=pd.Series({2: 1.0, 3: 1.0})),
        Forecast(excess_returns={24: 1.0}),
    ],
)
def test_other_malformed_answers_are_refused(answer):
    with pytest.raises(InputError, match=r"Mine\.forecast"):
        block_of(answer)


@pytest.mark.parametrize(
    "yields",
    [
        table().iloc[::-1, ::-1],
        table(rows=(12,), columns=(24,)),
        table(range(25), range(1, 121)),
        table(range(1, 121), (3, 6, 12)),
        table(columns=(12.0, 48.0, 60.0)).astype(object),
    ],
    ids=["reversed", "fewer", "more", "many horizons", "floats"],
)
def test_labels_decide_where_a_value_goes(yields):
    expected = yields.astype(float).reindex(HORIZONS, columns=MATURITIES)
    np.testing.assert_array_equal(block_of(Forecast(yields)).yields[0], expected)


@pytest.mark.parametrize(
    ("premium", "fault"),
    [
        (CURVE.T, "transposed"),
        (CURVE.reset_index(drop=True), "not monthly periods"),
        (CURVE.to_timestamp(), "not monthly periods"),
        (CURVE.set_axis(CURVE.index + 1), "later than 2000-06"),
        (pd.DataFrame(CURVE.to_numpy(), CURVE.index), "only numbered"),
        (CURVE.rename(columns=str), "not with whole numbers"),
        (CURVE[120], "of type Series"),
    ],
)
def test_mislabelled_premia_are_refused(premium, fault):
    check_premia(TermPremia(CURVE, CURVE), KNOWN.origin, MATURITIES, "Mine")
    check_premia(TermPremia(CURVE, premium, FitStatus(False)), KNOWN.origin, MATURITIES, "Mine")
    with pytest.raises(InputError, match=f"`term_premium` that Mine.term_premia.*{fault}"):
        check_premia(TermPremia(CURVE, premium), KNOWN.origin, MATURITIES, "Mine")
