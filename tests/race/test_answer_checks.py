from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.fitted.premia import TermPremia
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import Forecast, Request
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.race.answer_checks import check_premia
from macroterm.race.blocks import PackedBlock, forecast_block
from macroterm.race.gather import gathered
from macroterm.race.loop import Batch
from macroterm.race.premia import estimate_premia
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
        (table(columns=(0.25, 0.5, 1, 2, 3)), "look like years"),
        (table(columns=(2, 10)), "look like years"),
        (table(rows=range(1, 25)).reset_index(drop=True), "rows that are only numbered"),
        (table(rows=(1, 12)).T, "transposed"),
        (table(columns=(0.2, 0.4)), "not with whole numbers"),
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
        table(columns=(1, 3)),
        table(columns=(1, 2, 3)),
        table(range(1, 13), (1, 3)),
        table((3, 6, 12), (1, 3)),
        table(range(37)),
        table(range(13)),
        table(columns=range(121)),
        table(columns=(0, 3, 12)),
        table(columns=(0.25, 3, 12)),
        table(range(5), (1, 2, 3, 5, 10)).rename_axis(index="horizon", columns="maturity"),
        table().assign(level=1.0),
        table(columns=(7, 8)),
        table(rows=(2, 48)),
    ],
    ids=lambda yields: f"{list(yields.index[:3])} by {list(yields.columns[:4])}, {yields.shape}",
)
def test_labels_decide_where_a_value_goes(yields):
    expected = yields.astype(float).reindex(HORIZONS, columns=MATURITIES)
    block = block_of(Forecast(yields))
    np.testing.assert_array_equal(block.yields[0], expected)
    assert block.statuses[0].converged


def test_returns_of_other_bonds_do_not_cost_the_yields():
    block = block_of(Forecast(table(), pd.Series({84: 1.0})))
    np.testing.assert_array_equal(block.yields[0], table())
    assert np.isnan(block.returns).all()


def test_a_model_that_prices_nothing_asked_for_is_left_out_with_the_reason():
    block = PackedBlock.of(block_of(Forecast(table(columns=(1,)))))
    usable, left_out = gathered([Batch({"bill": [block]}, {})])
    assert not usable and "asked for" in left_out["bill"]


def test_a_status_with_more_fields_or_an_exception_as_its_note_is_kept():
    @dataclass(frozen=True)
    class Detailed(FitStatus):
        seconds: float = 0.0

    status = Detailed(np.True_, np.int64(3), note=ValueError("slow"))
    block = PackedBlock.of(block_of(Forecast(table(), status=status))).unpacked()
    assert block.statuses == (FitStatus(True, 3, note="slow"),)


@pytest.mark.parametrize("maturities", [(1, 3), (84,), range(121)])
def test_premia_of_any_maturities_are_kept(maturities):
    premium = pd.DataFrame(1.0, CURVE.index, maturities)

    class Mine:
        def term_premia(self, known, maturities):
            return TermPremia(premium, premium)

    rows = estimate_premia("mine", Mine(), KNOWN, MATURITIES).rows
    assert set(rows["maturity"]) == set(maturities)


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


def test_axes_named_the_wrong_way_round_are_refused_even_if_their_labels_fit():
    with pytest.raises(InputError, match="transposed"):
        block_of(Forecast(table().rename_axis(index="maturity", columns="horizon")))
