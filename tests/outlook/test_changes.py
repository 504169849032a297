from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from macroterm import api, storage
from macroterm.outlook.changes import Issued, Replay, Walk, changes, month_before, with_month_before
from macroterm.outlook.latest import Latest, fit_latest
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.panels.vintages import Vintages, revisions_of
from macroterm.race.gather import gathered
from macroterm.race.loop import Share, run_race
from macroterm.race.origins import warm_up_origins
from macroterm.race.pool import floor_of
from macroterm.race.store import Store
from macroterm.settings.base import Sample
from macroterm.settings.config import Config
from macroterm.settings.entrant import Entrant
from macroterm.settings.race import POOLED, PoolRecipe

REQUEST = api.Request((1, 12), (3, 84, 120))
RECIPE = PoolRecipe(maturities=REQUEST.maturities)
FIRST = "2008-10"


def entrant(name):
    return Entrant(name, *Config().forecaster(name))


def latest_of(known, members=POOLED):
    return fit_latest([*map(entrant, members)], members, known, FIRST, REQUEST)


def split(latest, known):
    rows = changes(latest.walks, floor_of(known.yields, RECIPE), REQUEST)
    return rows.pivot(index=["horizon", "maturity"], columns="source", values="change")


@pytest.fixture(scope="module")
def known(bundled_data):
    """A slump, in which the floor binds."""
    return api.known(*bundled_data, start="1990-01", end="2008-12")


@pytest.fixture(scope="module")
def latest(known, tmp_path_factory):
    file = tmp_path_factory.mktemp("latest") / "latest.json"
    storage.write_record(latest_of(known), file)
    return storage.read_record(Latest, file)


def test_the_parts_add_up_to_the_change_in_the_races_own_pool(known, latest):
    keys = {"horizons": [1, 2, 12, 13], "maturities": REQUEST.maturities}
    rows = api.race(known, first_origin=FIRST, **keys).forecasts
    rows = rows[(rows["model"] == "pool") & (rows["target"] == "yield")]
    pool = rows.set_index(["origin", "horizon"])["forecast"]
    now, before = pool[known.origin].loc[[1, 12]], pool[known.origin - 1].loc[[2, 13]]
    parts = split(latest, known)
    assert min(each.steps.min() for each in latest.walks.values()) < 0
    np.testing.assert_allclose(parts.sum(axis=1), now.to_numpy() - before.to_numpy(), atol=1e-12)
    assert "unsplit" not in parts
    np.testing.assert_allclose(parts["revisions"], 0, atol=1e-10)
    assert (parts.drop(columns="revisions").abs().max() > 1e-3).all()


def test_they_add_up_where_a_member_carries_its_change_to_a_maturity(known):
    members, short = ["random_walk", "favar_anchored"], {"maturities": [3, 12, 24, 36, 60, 84]}
    keys = {"horizons": [1, 2, 12, 13], "maturities": REQUEST.maturities, "first_origin": FIRST}
    race = api.race(known, settings={members[1]: short}, pool={"members": members}, **keys)
    rows = race.forecasts.query("target == 'yield' and maturity == 120")
    assert members[1] not in set(rows["model"])
    pool = rows[rows["model"] == "pool"].set_index(["origin", "horizon"])["forecast"]
    walker, favar = map(entrant, members)
    entrants = [walker, replace(favar, settings={**favar.settings, **short})]
    parts = split(fit_latest(entrants, members, known, FIRST, REQUEST), known)
    moved = pool[known.origin, 12] - pool[known.origin - 1, 13]
    assert parts.loc[(12, 120)].sum() == pytest.approx(moved, abs=1e-10)


class Counting:
    """It forecasts how many origins it has been through, as a warm start would remember them."""

    def __init__(self, not_before="1900-01"):
        self.count, self.not_before = 0, pd.Period(not_before)

    def forecast(self, known, request):
        if known.origin < self.not_before:
            raise api.InputError("too early")
        self.count += 1
        return api.Forecast(pd.DataFrame(float(self.count), request.horizons, request.maturities))


@pytest.mark.parametrize("end", ["2008-01", "2008-02", "2008-07"])
@pytest.mark.parametrize(("before", "warm_up"), [(0, 3), (0, 30), (1, 3), (4, 3), (20, 0)])
def test_the_replay_starts_warm_where_the_race_does(known, end, before, warm_up):
    known, counting = known.at(end), Entrant("counting", f"{__name__}:Counting")
    first = known.origin - before
    parts = [warm_up_origins(known, first, warm_up), list(months(first, known.origin))]
    batches = [run_race([counting], known, each, REQUEST, Store(), Share()) for each in parts]
    raced = gathered(batches)[0]["counting"].yields[-2:]
    latest = fit_latest([counting], ["counting"], known, str(first), REQUEST, warm_up)
    np.testing.assert_array_equal(latest.walks["counting"].steps[[0, -1]], raced)


def test_a_month_before_the_race_that_cannot_be_fitted_stops_nothing(known):
    late = Entrant("late", f"{__name__}:Counting", {"not_before": str(known.origin)})
    latest = fit_latest([late], ["late"], known, str(known.origin), REQUEST)
    assert changes(latest.walks, floor_of(known.yields, RECIPE), REQUEST).empty


def test_a_member_without_macro_data_or_estimates_owes_them_nothing(latest):
    walk, expectations = (
        np.diff(latest.walks[name].steps, axis=0) for name in ("random_walk", "expectations")
    )
    assert not walk[[0, 2, 3]].any()
    assert not expectations[[0, 2]].any()
    assert walk[1].all()


@pytest.mark.parametrize("name", ["macro_var", "only_yields"])
def test_held_estimates_give_the_forecast_on_their_own_data(known, name):
    replay = Replay(entrant(name), known, known.origin, with_month_before(REQUEST))
    own = replay.yields(known)
    np.testing.assert_allclose(replay.held(known).forecast(known), own, atol=1e-9)


def test_a_revision_is_told_from_a_rebasing(known, bundled_data):
    _, macro, codes = bundled_data

    def parts(revise):
        new = macro.loc[:"2008-11"].copy()
        revise(new)
        panels = {"2008-11": macro.loc[:"2008-10"], "2008-12": new}
        store = Vintages(tuple(revisions_of((k, MacroPanel(v, codes)) for k, v in panels.items())))
        real_time = known_at(None, known.yields, store, Sample())
        members = ("trend_cycle", "macro_yields", "favar_anchored")
        found = fit_latest([*map(entrant, members)], members, real_time, "2008-11", REQUEST)
        return [np.abs(each.steps[1] - each.steps[0]).max() for each in found.walks.values()]

    def rebase(table):
        table[["CPIULFSL", "PAYEMS"]] *= 2

    def revise(table):
        table.loc["2008-10":, ["CPIULFSL", "PAYEMS"]] *= 1.003

    assert max(parts(rebase)) < 1e-9
    assert min(parts(revise)) > 1e-5


@pytest.mark.parametrize("on_vintages", [False, True])
@pytest.mark.parametrize(("newest", "then"), [("11", "10"), ("10", "09"), ("09", "09")])
def test_macro_data_that_trail_the_curve_did_so_a_month_before(
    known, bundled_data, on_vintages, newest, then
):
    _, macro, codes = bundled_data
    ends = months("2008-07", f"2008-{newest}")
    panels = [(end + 1, MacroPanel(macro.loc[:end], codes)) for end in ends]
    today = known_at(
        None, known.yields, Vintages.of(panels) if on_vintages else panels[-1][1], Sample()
    )
    old = month_before(today)
    assert (old.origin + 1, str(old.macro.levels.last_valid_index())) == (
        known.origin,
        f"2008-{then}",
    )


@pytest.mark.parametrize("age", [0, 2])
def test_the_parts_add_up_to_the_change_from_an_issued_view(known, age):
    """The earlier curve is of mid-month, and a quarter point above that of the month's end."""
    members, old = ("random_walk", "expectations", "trend_cycle"), known.at(known.origin - age)
    old.yields.iloc[-1] += 0.25
    keys = {"horizons": REQUEST.horizons, "maturities": REQUEST.maturities}

    def pool_of(data):
        race = api.race(data, members, first_origin=str(data.origin), **keys).forecasts
        rows = race[race["model"].isin(members) & (race["target"] == "yield")]
        raised = rows.assign(forecast=rows["forecast"].clip(lower=0))
        table = raised.pivot_table("forecast", "horizon", "maturity")
        return table.reindex(range(1, 13)).interpolate()

    walks = fit_latest([*map(entrant, members)], members, known, FIRST, REQUEST, archived=old).walks
    view, floors = pool_of(old), pd.Series([0.0])

    def parts(view, same_basis=True):
        rows = changes(walks, floors, REQUEST, Issued(view, age, 0.0, same_basis))
        return rows.pivot(index=["horizon", "maturity"], columns="source", values="change")

    found, moved = parts(view), (pool_of(known) - view.shift(-age)).loc[[1, 12]].stack().dropna()
    np.testing.assert_allclose(found.sum(axis=1), moved, atol=1e-10)
    np.testing.assert_allclose(found["revisions"], 0, atol=1e-10)
    assert "new_settings" not in parts(view, same_basis=False)
    other = parts(view - 0.5, same_basis=False)
    np.testing.assert_allclose(other.pop("new_settings"), 0.5, atol=1e-10)
    np.testing.assert_allclose(other, found, atol=1e-10)


def test_what_cannot_be_traced_is_called_unsplit(known):
    def walk(*steps):
        return Walk(np.broadcast_to(np.reshape(steps, (5, 1, 1)), (5, 2, 3)))

    nan = np.nan
    walks = {
        "held": walk(1, 1, 4, 4, 4),
        "own": walk(1, nan, nan, nan, 7),
        "new": walk(*[nan] * 4, 1),
    }
    parts = split(Latest(walks), known)
    assert (parts["new_yields"] == 1).all()
    assert (parts["unsplit"] == (4 + 7 + 1) / 3 - 1 - 1).all()
    assert changes({}, floor_of(known.yields, RECIPE), REQUEST).empty


def test_a_run_without_macro_data_rests_its_scenarios_on_yields_alone(known):
    entrants = [replace(entrant("macro_yields"), needs_macro=True), entrant("only_yields")]
    found = fit_latest(entrants, POOLED, api.known(known.yields), "2008-12", REQUEST)
    assert (found.model, found.walks) == ("only_yields", {})
    assert pd.Period("2008-12") == found.fit.data.index[-1]


LOCKED = """
import threading
import pandas as pd
from macroterm.api import Forecast

class Counting:
    def __init__(self):
        self.lock, self.calls = threading.Lock(), 0

    def forecast(self, known, request):
        self.calls += 1
        return Forecast(pd.DataFrame(float(self.calls), request.horizons, request.maturities))
"""


def test_a_users_member_that_cannot_be_copied_is_replayed_from_the_years_first_origin(
    known, tmp_path
):
    (tmp_path / "counting.py").write_text(LOCKED)
    mine = Entrant("mine", f"{tmp_path / 'counting.py'}:Counting")
    steps = fit_latest([mine], ["mine"], known, FIRST, REQUEST).walks["mine"].steps
    np.testing.assert_array_equal(steps[:, 0, 0], [2, np.nan, np.nan, np.nan, 3])
