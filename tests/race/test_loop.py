"""The race by blocks: what is fitted again, and that keeping blocks changes no number."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError, ShortSample
from macroterm.fitted.premia import TermPremia
from macroterm.models.interface import Forecast, Request
from macroterm.outlook.latest import fit_latest
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.race.entrants import forecaster_factory
from macroterm.race.gather import assemble_race, gathered, premia_by_origin
from macroterm.race.loop import Share, run_race
from macroterm.race.origins import origins_of_batch
from macroterm.race.premia import premia_share
from macroterm.race.rows import KEYS
from macroterm.race.store import Store
from macroterm.settings.base import Sample
from macroterm.settings.config import Config
from macroterm.settings.entrant import Entrant
from macroterm.settings.race import PoolRecipe

INDEX = months("2000-01", "2004-06")
RNG = np.random.default_rng(0)
YIELDS = pd.DataFrame(RNG.normal(3, 1, (54, 3)), INDEX, [12, 24, 36])
LEVELS = pd.DataFrame({"x": RNG.normal(size=54)}, INDEX)
REQUEST = Request((1, 6), (12, 36), (24, 36))
FITTED = []


class Warm:
    """Depends on all its data and, like a warm start, on its earlier calls."""

    def __init__(self, shift=0.0):
        self.level = shift

    def forecast(self, known, request):
        FITTED.append(str(known.origin))
        self.level += known.whole_curve.mean().mean() + known.macro.levels["x"].mean()
        yields = pd.DataFrame(self.level, request.horizons, request.maturities)
        return Forecast(yields, term_premium=known.yields.iloc[-1][[24, 36]])


class Choosy(Warm):
    def forecast(self, known, request):
        known.require_months(30, "it")
        return super().forecast(known, request)


class Unsuited:
    def forecast(self, known, request):
        raise InputError("There is no price index.")


class Broken:
    def forecast(self, known, request):
        raise KeyError("typo")


def entrant(kind, **fields):
    return Entrant(kind.__name__, f"{__name__}:{kind.__name__}", family=kind.__name__, **fields)


WARM = entrant(Warm)


def race(folder, entrants=(WARM,), jobs=1, yields=YIELDS, levels=LEVELS, **sample):
    """The finished race, the models left out, and the origins that were fitted."""
    FITTED.clear()
    known = known_at(None, yields, MacroPanel(levels), Sample(**sample))
    origins = origins_of_batch(known, "2001-07")
    batches = [
        run_race(entrants, known, origins, REQUEST, Store(folder), Share(job, jobs))
        for job in range(jobs)
    ]
    blocks, left_out = gathered(batches, [each.name for each in entrants if each.forgiven])
    recipe = PoolRecipe(members=("Warm",), maturities=REQUEST.maturities)
    return assemble_race(blocks, known, REQUEST, ["Warm", "Choosy"], recipe), left_out, [*FITTED]


def assert_same(one, other):
    pd.testing.assert_frame_equal(one.forecasts, other.forecasts, check_exact=True)
    pd.testing.assert_frame_equal(one.fits, other.fits, check_exact=True)


def years(fitted):
    return sorted({int(origin[:4]) for origin in fitted})


@pytest.mark.parametrize(
    "before",
    [{"end": "2004-05"}, {"yields": YIELDS[:-1], "levels": LEVELS[:-2]}],
    ids=["a later end", "a month appended"],
)
def test_a_new_month_refits_only_its_year_and_updates_the_outcomes(tmp_path, before):
    race(tmp_path, **before)
    result, _, fitted = race(tmp_path)
    assert fitted == list(map(str, months("2004-01", "2004-06")))
    assert_same(result, race(None)[0])
    assert race(tmp_path)[2] == []
    assert len(list(tmp_path.rglob("*.json"))) == 4


@pytest.mark.parametrize(
    ("table", "month", "expected"),
    [
        ("yields", "2002-12", [2002, 2003, 2004]),
        ("levels", "2002-12", [2003, 2004]),  # published in January
        ("levels", "2004-06", []),
        ("yields", "2000-02", [2001, 2002, 2003, 2004]),  # before `start`, but in `whole_curve`
    ],
)
def test_a_revised_value_redoes_the_blocks_that_saw_it(tmp_path, table, month, expected):
    race(tmp_path, start="2000-06")
    revised = {"yields": YIELDS, "levels": LEVELS}[table].copy()
    revised.loc[month] += 0.01
    result, _, fitted = race(tmp_path, start="2000-06", **{table: revised})
    assert years(fitted) == expected
    assert_same(result, race(None, start="2000-06", **{table: revised})[0])


@pytest.mark.parametrize(
    "change",
    [
        {"entrants": [replace(WARM, settings={"shift": 1.0})]},
        {"entrants": [replace(WARM, code="edited")]},
        {"macro_lag": 2},
        {"outliers": {"threshold": 3}},
    ],
)
def test_other_settings_or_code_refit_everything(tmp_path, change):
    race(tmp_path)
    assert years(race(tmp_path, **change)[2]) == [2001, 2002, 2003, 2004]


@pytest.mark.parametrize("content", ["", '{"format": 1, "rec', "[]", '{"format": 1, "record": 3}'])
def test_a_damaged_block_is_fitted_again(tmp_path, content):
    first = race(tmp_path)[0]
    (tmp_path / "Warm" / "2002.json").write_text(content)
    result, _, fitted = race(tmp_path)
    assert years(fitted) == [2002]
    assert_same(result, first)


@pytest.mark.parametrize("jobs", [2, 7])
def test_jobs_change_no_number_and_the_combination_averages_who_is_there(jobs):
    entrants = [WARM, entrant(Choosy, leniency="short_sample")]
    result = race(None, entrants, jobs)[0]
    assert_same(result, race(None, entrants)[0])
    rows = result.forecasts
    pd.testing.assert_frame_equal(rows, rows.sort_values(KEYS, ignore_index=True))
    wide = rows.pivot(index=KEYS[1:], columns="model", values="forecast")
    assert wide.Choosy.isna().any()
    np.testing.assert_allclose(wide.combination, wide[["Warm", "Choosy"]].mean(axis=1))


def test_each_origins_premium_comes_through_the_store(tmp_path):
    known = known_at(None, YIELDS, MacroPanel(LEVELS), Sample())
    origins = origins_of_batch(known, "2003-07")
    for _ in range(2):
        batch = run_race([WARM], known, origins, REQUEST, Store(tmp_path), Share())
        rows = premia_by_origin(gathered([batch])[0], REQUEST.maturities)
        assert list(rows.origin) == origins and set(rows.maturity) == {36}
        assert list(rows.term_premium) == list(YIELDS.loc[origins, 36])


def test_default_models_that_the_data_cannot_carry_are_left_out_with_the_reason():
    entrants = [WARM, entrant(Unsuited, leniency="any_data"), entrant(Broken, leniency="any_data")]
    result, left_out, _ = race(None, entrants)
    assert set(result.fits.model) == {"Warm"}
    assert "no price index" in left_out["Unsuited"] and "KeyError" in left_out["Broken"]


def test_without_macro_data_a_model_that_needs_them_is_not_run():
    known = known_at(None, YIELDS, MacroPanel.empty(), Sample())
    entrants, origins = [replace(WARM, needs_macro=True)], origins_of_batch(known, "2004-01")
    batch = run_race(entrants, known, origins, REQUEST, Store(), Share())
    assert not batch.blocks and "macro data" in batch.left_out["Warm"]


@pytest.mark.parametrize(
    ("strict", "error", "message"),
    [
        (entrant(Broken), InputError, r"Broken failed at every origin.*KeyError: 'typo'"),
        (entrant(Unsuited, leniency="short_sample"), InputError, "^There is no price index"),
        (entrant(Choosy), ShortSample, "too short"),
    ],
)
def test_a_model_that_was_asked_for_stops_the_race_with_its_error(strict, error, message):
    with pytest.raises(error, match=message):
        race(None, [WARM, strict])


FAULTS = []


class Unlucky(Warm):
    """It raises each of `FAULTS` once, from 2003-03 on."""

    def forecast(self, known, request):
        if FAULTS and str(known.origin) >= "2003-03":
            raise FAULTS.pop()
        return super().forecast(known, request)

    def term_premia(self, known, maturities):
        if FAULTS:
            raise FAULTS.pop()
        return TermPremia(known.yields, known.yields)


def wrapped(kind, cause):
    error = kind("the solver gave up")
    error.__cause__ = cause
    return error


@pytest.mark.parametrize(
    ("fault", "refitted"),
    [
        (MemoryError(), [2003]),
        (OSError(28, "No space left on device"), [2003]),
        (ModuleNotFoundError("sklearn"), [2003]),
        (wrapped(RuntimeError, MemoryError()), [2003]),
        (wrapped(InputError, TimeoutError()), [2003]),
        (np.linalg.LinAlgError("singular"), []),
    ],
    ids=repr,
)
def test_a_passing_fault_costs_its_origin_in_one_run_only(tmp_path, fault, refitted):
    entrants = [WARM, entrant(Unlucky, leniency="any_data")]
    FAULTS.append(fault)
    first = race(tmp_path, entrants)[0]
    assert first.fits[~first.fits.converged].origin.astype(str).tolist() == ["2003-03"]
    second, _, fitted = race(tmp_path, [replace(each, retry="new") for each in entrants])
    assert years(fitted) == refitted
    assert_same(second, race(None, entrants)[0] if refitted else first)


def test_a_passing_fault_in_the_premia_or_the_last_fits_is_not_kept_and_asks_for_a_retry(tmp_path):
    known, unlucky = known_at(None, YIELDS, MacroPanel(LEVELS), Sample()), entrant(Unlucky)
    store, token = Store(tmp_path, tmp_path / "retries"), tmp_path / "retries" / "Unlucky.json"

    def premia():
        return premia_share([unlucky], known, [12], 0, 1, store, Share())["Unlucky"]

    FAULTS.append(MemoryError())
    assert premia().rows is None
    first = token.read_text()
    assert len(premia().rows) and token.read_text() == first
    FAULTS.append(MemoryError())
    fit_latest([unlucky], ["Unlucky"], known, "2004-01", REQUEST, store=store)
    assert token.read_text() != first


def test_a_passing_fault_in_a_built_in_model_stops_the_race(tmp_path, monkeypatch):
    built_in = Entrant("random_walk", *Config().forecaster("random_walk"), leniency="any_data")
    kind = type(forecaster_factory(built_in.target, built_in.settings)())
    monkeypatch.setattr(kind, "forecast", Unlucky().forecast)
    FAULTS.append(MemoryError())
    with pytest.raises(MemoryError):
        race(tmp_path, [built_in])
    assert sorted(file.stem for file in tmp_path.rglob("*.json")) == ["2001", "2002"]
