"""The race on vintages, made from the bundled panel which each rebases."""

import re

import numpy as np
import pandas as pd
import pytest

from macroterm import api
from macroterm.errors import InputError
from macroterm.models.interface import Forecast, Request
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.panels.vintages import Vintages
from macroterm.race.entrants import forecaster_factory
from macroterm.race.loop import Share, forecast_together
from macroterm.race.origins import origins_of_batch
from macroterm.race.premia import premia_share
from macroterm.race.store import Store
from macroterm.scoring.revisions import compare_vintages
from macroterm.settings.base import Sample
from macroterm.settings.config import Config
from macroterm.settings.entrant import Entrant

DATES = months("1999-01", "1999-06")
REQUEST = Request((1, 12), (3, 120), (24,))


@pytest.fixture
def panels(bundled_data):
    _, levels, codes = bundled_data
    return {
        date: MacroPanel(levels[list(codes)].loc[: date - 1] * (1 + date.month / 100), codes)
        for date in DATES
    }


@pytest.fixture
def known_of(bundled_data):
    def known_of(panels, yields=bundled_data[0], **sample):
        sample = Sample(start="1985-01", **{"end": "2001-12"} | sample)
        return known_at(None, yields, Vintages.of(panels.items()), sample)

    return known_of


class LatestLevel:
    """A user's model, which knows nothing of vintages."""

    name = "INDPRO"

    def forecast(self, known, request):
        level = known.published({"UNRATE": "level", self.name: "level"}).iloc[-1].sum()
        return Forecast(pd.DataFrame(level, request.horizons, request.maturities))


def run(make, known, origins=DATES):
    make = forecaster_factory(*Config().forecaster(make)) if isinstance(make, str) else make
    return forecast_together({"model": make}, known, list(origins), REQUEST)


def said(result):
    return result.forecasts.query("target == 'yield'").groupby("origin").forecast.first().tolist()


def last_level(panel, names=("UNRATE", "INDPRO")):
    return panel.levels[list(names)].iloc[-1].sum()


def changed(panel, **columns):
    levels = panel.levels.assign(**columns).dropna(axis=1, how="all")
    return MacroPanel(levels, {name: code for name, code in panel.codes.items() if name in levels})


def test_each_origin_gets_its_own_vintage_and_no_later_one(panels, known_of):
    known = known_of(panels)
    assert said(run(LatestLevel, known)) == [last_level(panels[date]) for date in DATES]
    then = known.at("1999-04")
    assert list(then.vintages.months) == list(DATES[:4])
    assert then.at("1999-02").vintage == DATES[1]
    delayed = run(LatestLevel, known_of(panels, vintage_delay=2), DATES[2:])
    assert said(delayed) == [last_level(panels[date]) for date in DATES[:-2]]
    assert not delayed.fits.note.any()


def test_the_api_races_on_a_frame_for_each_vintage(panels, bundled_data):
    frames = {str(date): panel.levels for date, panel in reversed(panels.items())}
    data = api.known(bundled_data[0], frames, end="1999-06")
    race = api.race(data, [], {"mine": LatestLevel}, first_origin="1999-01")
    mine = race.forecasts.query("model == 'mine' and target == 'yield'")
    assert list(mine.forecast.unique()) == [last_level(panels[date]) for date in DATES]
    with pytest.raises(InputError, match="map each vintage's month"):
        api.known(bundled_data[0], {"latest": frames["1999-01"]})


def test_a_missing_vintage_is_reported_and_the_one_before_is_used(panels, known_of):
    del panels[DATES[2]]
    known = known_of(panels)
    result = run(LatestLevel, known, DATES[1:4])
    assert said(result) == [last_level(panels[DATES[n]]) for n in (1, 1, 3)]
    assert [re.findall(r"\d{4}-\d\d", note) for note in result.fits.note] == [
        [],
        ["1999-03", "1999-02"],
        [],
    ]
    assert known.at(DATES[2]).at(DATES[1]).sample.macro_lag == 1


def test_origins_before_the_first_vintage_are_never_scored(panels, known_of):
    assert known_of(panels).at("1995-06").macro.levels.INDPRO.last_valid_index().month == 5
    with pytest.raises(InputError, match="set it to 1999-02 or later"):
        origins_of_batch(known_of(panels, vintage_delay=1), "1999-01")


@pytest.mark.parametrize("model", ["ludvigson_ng", "trend_cycle", "favar"])
def test_later_vintages_and_yields_change_no_forecast(model, panels, known_of, bundled_data):
    other = {
        date: panel if date <= DATES[1] else changed(panel, INDPRO=np.nan, UNRATE=7.0, NEW=1.0)
        for date, panel in panels.items()
    }
    yields = bundled_data[0].copy()
    yields.loc[DATES[2] :] *= 3
    true, false = known_of(panels), known_of(other, yields)
    one, two = (run(model, known, DATES[:2]).forecasts for known in (true, false))
    assert len(one) and one.drop(columns="actual").equals(two.drop(columns="actual"))
    assert true.digest(DATES[:2]) == false.digest(DATES[:2])
    assert true.digest(DATES[:3]) != known_of(other).digest(DATES[:3])


@pytest.mark.parametrize(
    ("model", "name"),
    [("macro_yields", "PCEPI"), ("macro_var", "HWI")],
)
@pytest.mark.parametrize("kept", [0, 5], ids=["absent", "without history"])
def test_a_model_drops_what_a_vintage_lacks_and_says_so(model, name, kept, panels, known_of):
    series = panels[DATES[0]].levels[name]
    panels[DATES[0]] = changed(panels[DATES[0]], **{name: series.iloc[len(series) - kept :]})
    result = run(model, known_of(panels), DATES[:2])
    assert result.fits.converged.all()
    assert list(result.fits.note.str.contains(f"vintage 1999-01 lacks {name}")) == [True, False]

    target, settings = Config().forecaster(model)
    del settings["series"][name]
    by_hand = run(forecaster_factory(target, settings), known_of(panels), DATES[:1])
    assert said(result)[0] == said(by_hand)[0]


def test_the_fit_for_premia_drops_it_too(panels, known_of):
    panels[DATES[0]] = changed(panels[DATES[0]], PCEPI=np.nan)
    entrant = Entrant("model", *Config().forecaster("macro_yields"))
    known = known_of(panels, end="1999-01")
    assert len(premia_share([entrant], known, [120], 0, 1, Store(), Share())["model"].rows)


def test_a_users_model_finds_a_lacking_series_empty_and_a_misspelt_one_refused(panels, known_of):
    panels[DATES[0]] = changed(panels[DATES[0]], INDPRO=np.nan)
    result = run(LatestLevel, known_of(panels), DATES[:1])
    assert said(result) == [last_level(panels[DATES[0]], ["UNRATE"])]
    with pytest.raises(InputError, match="no series INDPROD"):
        run(type("Misspelt", (LatestLevel,), {"name": "INDPROD"}), known_of(panels))


def test_a_series_that_a_model_needs_costs_the_origin_that_lacks_it(panels, known_of):
    panels[DATES[0]] = changed(panels[DATES[0]], CPIULFSL=np.nan)
    fits = run("trend_cycle", known_of(panels), DATES[:2]).fits
    assert list(fits.converged) == [False, True] and "lacks CPIULFSL" in fits.note[0]


def test_revisions_are_scored_on_common_origins():
    def rows(model, errors):
        cell = {"model": model, "horizon": 1, "target": "yield", "maturity": 3, "actual": 0.0}
        return pd.DataFrame({"origin": DATES[: len(errors)], "forecast": errors, **cell})

    still = rows("yield_var", [1.0, 1.0, 1.0])
    real_time = pd.concat([rows("random_walk", [2, 2, 9.0]), rows("favar", [1, -1, 50.0]), still])
    pairs = compare_vintages(real_time, pd.concat([rows("favar", [0.5, -0.5]), still]))
    columns = ["model", "real_time", "revised", "moved", "n"]
    assert pairs[columns].to_numpy().tolist() == [["favar", 1 / 4, 1 / 16, 0.5, 2]]
