from dataclasses import replace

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
from macroterm.race.blocks import forecast_block
from macroterm.race.loop import forecast_together
from macroterm.race.origins import origins_of_batch
from macroterm.race.premia import estimate_premia, joined_premia
from macroterm.race.rows import joined, with_outcomes
from macroterm.settings.base import Sample

INDEX = months("2000-01", "2005-06")
YIELDS = pd.DataFrame(np.random.default_rng(0).normal(1, 1, (66, 3)), INDEX, [12, 24, 36])
KNOWN = known_at(None, YIELDS, MacroPanel(pd.DataFrame({"x": 1.0}, INDEX)), Sample())
REQUEST = Request((1, 6), (12, 36), (24, 36))
ORIGINS = origins_of_batch(KNOWN, "2001-07")


class Oracle:
    """Reads the future from outside the race, so all its errors must be zero."""

    def forecast(self, known, request):
        future = YIELDS.reindex([known.origin + horizon for horizon in request.horizons])
        return Forecast(future.fillna(0).set_axis(request.horizons))


class Counter:
    """Forecasts how often it has been called, as a stand-in for a warm start."""

    calls = 0

    def forecast(self, known, request):
        self.calls += 1
        return Forecast(pd.DataFrame(float(self.calls), request.horizons, request.maturities))


class Unreliable(Counter):
    def forecast(self, known, request):
        answer = super().forecast(known, request)
        match str(known.origin):
            case "2002-02":
                raise np.linalg.LinAlgError("singular")
            case "2002-03":
                return Forecast(answer.yields, status=FitStatus(False, 500, note="no progress"))
            case "2002-04":
                return Forecast(answer.yields * np.inf)
        return answer


class Broken:
    def forecast(self, known, request):
        raise KeyError("typo")

    def term_premia(self, known, maturities):
        return TermPremia(known.yields, known.yields, FitStatus(False))


def run(kind, origins=ORIGINS):
    return forecast_together({kind.__name__: kind}, KNOWN, origins, REQUEST)


def test_forecasts_line_up_with_their_outcomes():
    rows = run(Oracle).forecasts
    assert set(zip(rows.target, rows.horizon, rows.maturity, strict=True)) == {
        *(("yield", horizon, maturity) for horizon in (1, 6) for maturity in (12, 36)),
        *(("excess_return", 12, maturity) for maturity in (24, 36)),
    }
    realised = rows.origin + rows.horizon <= INDEX[-1]
    assert (rows.actual.notna() == realised).all()
    np.testing.assert_allclose(rows.forecast[realised], rows.actual[realised], atol=1e-12)


@pytest.mark.parametrize("count", [2, 7])
def test_batches_change_no_number_even_with_warm_starts(count):
    batches = [origins_of_batch(KNOWN, "2001-07", batch, count) for batch in range(count)]
    split, whole = joined(run(Counter, origins) for origins in batches if origins), run(Counter)
    pd.testing.assert_frame_equal(split.forecasts, whole.forecasts)
    pd.testing.assert_frame_equal(split.fits, whole.fits)


def test_failed_origins_are_recorded_and_left_out():
    result = run(Unreliable)
    failed = result.fits[~result.fits.converged]
    assert list(failed.note) == [
        "LinAlgError: singular",
        "no progress",
        "the forecast is not finite",
    ]
    assert set(result.forecasts.origin) == set(ORIGINS) - set(failed.origin)


def test_a_lower_bound_holds_for_yields():
    assert run(Oracle).forecasts.query("target == 'yield'").forecast.min() < 0
    block = forecast_block(Oracle(), [KNOWN.at(origin) for origin in ORIGINS], REQUEST)
    bounded = with_outcomes("Oracle", block, KNOWN, REQUEST, lower_bound=0)
    assert bounded.forecasts.query("target == 'yield'").forecast.min() == 0


def test_premia_of_a_failed_fit_are_recorded_and_left_out():
    premia = estimate_premia("broken", Broken(), KNOWN, [24])
    assert list(premia.failure.model) == ["broken.term_premia"]
    assert joined_premia([premia.rows]).empty


def test_a_first_origin_outside_the_sample_is_refused():
    with pytest.raises(InputError, match="`first_origin` is 1990-01"):
        origins_of_batch(KNOWN, "1990-01")


def test_a_month_without_yields_is_no_origin():
    gapped = replace(KNOWN, yields=KNOWN.yields.drop(INDEX[30]).reindex(INDEX))
    block = forecast_block(Counter(), [gapped.at(origin) for origin in INDEX[29:32]], REQUEST)
    rows = with_outcomes("Counter", block, gapped, REQUEST).forecasts.query("target == 'yield'")
    assert rows.groupby("origin").forecast.max().to_dict() == {INDEX[29]: 1, INDEX[31]: 2}
