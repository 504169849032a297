from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.outlook.archive import ISSUED, new_entry
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.outlook.view import View, build_view
from macroterm.panels.calendar import months
from macroterm.panels.forwards import forward_yields
from macroterm.race.pool import pool
from macroterm.settings.evaluation import EvaluationSettings
from macroterm.settings.race import PoolRecipe

HORIZONS, CELL, SETTINGS = (1, 3, 12), ["maturity", "horizon"], EvaluationSettings()
# By name, the curve's level, its maturities, and those of them that are raced.
MARKETS = {
    "usual": (8.0, [3, 24, 60, 120, 240, 360], [3, 24, 60, 120]),
    "from a year": (8.0, [12, 24, 60, 120], [12, 24, 120]),
    "to five years": (8.0, [3, 12, 24, 60], [3, 12, 24, 60]),
    "negative": (-4.0, [3, 24, 60, 120, 360], [3, 24, 60, 120]),
}


def curve(level, maturities, count=260):
    """A level and a slope that are random walks, and noise."""
    rng, terms = np.random.default_rng(3), np.array(maturities)
    factors = rng.normal(size=(count, 2)).cumsum(axis=0) * [0.1, 0.05]
    values = level + factors[:, :1] + (factors[:, 1:] - 1) * np.exp(-terms / 60)
    noise = 0.01 * rng.normal(size=values.shape)
    return pd.DataFrame(values + noise, months("1990-01", "2020-01")[:count], maturities)


def viewed(yields, raced):
    """A pool of no change and of a member that expects a steeper curve."""
    parts = []
    for (model, drift), ahead, term in product(
        {"random_walk": 0, "steeper": 0.002}.items(), HORIZONS, raced
    ):
        forecast = yields[term] + drift * np.sqrt(ahead) * (term - 20)
        rows = pd.DataFrame({"forecast": forecast, "actual": yields[term].shift(-ahead)})
        parts.append(rows.assign(model=model, horizon=ahead, maturity=term, target="yield"))
    rows = pd.concat(parts).dropna(subset="forecast").reset_index(names="origin")
    recipe = PoolRecipe(members=("random_walk", "steeper"), maturities=tuple(raced))
    rows = pd.concat([rows, pool(rows, yields, recipe)], ignore_index=True)
    summary, _, draws = measure_uncertainty(rows, yields, recipe, SETTINGS, united_states=False)
    view, curves = build_view(rows, yields, recipe, summary, SETTINGS.bands, united_states=False)
    pooled = summary.latest.query("model == 'pool'").set_index(CELL)
    return SimpleNamespace(yields=yields, pool=pooled, draws=draws, view=view, curves=curves)


@pytest.fixture(scope="module", params=MARKETS)
def found(request):
    level, maturities, raced = MARKETS[request.param]
    return viewed(curve(level, maturities), raced)


def test_it_is_the_pool_with_its_bands_at_the_raced_cells_and_starts_from_today(found):
    zero, columns = found.view.table("zero"), ["forecast", "lower_90", "upper_90"]
    np.testing.assert_allclose(zero.loc[found.pool.index, columns], found.pool[columns], atol=1e-9)
    now = zero.xs(0, level="horizon")["forecast"]
    np.testing.assert_allclose(now, found.yields.iloc[-1][now.index], atol=1e-9)
    assert zero.index.unique("horizon").tolist() == list(range(13))
    assert found.view.rows.notna().all(axis=None) and found.view.returns.notna().all(axis=None)


def test_the_change_is_interpolated_between_horizons_and_carried_beyond_the_longest_maturity():
    level, maturities, raced = MARKETS["usual"]
    table = viewed(curve(level, maturities), raced).view.table("zero")["forecast"].unstack()
    change = table.sub(table[0], axis=0)
    assert change.loc[120, 6] == pytest.approx(0.1 * (2 / 3 * np.sqrt(3) + 1 / 3 * np.sqrt(12)))
    np.testing.assert_allclose(change.loc[[240, 360]], change.loc[[120, 120]], atol=1e-12)


def test_its_forwards_are_the_races(found):
    forward = found.view.table("zero")["forward"].unstack("maturity")
    expected = forward_yields(found.yields[-1:], range(13), list(forward))[0]
    np.testing.assert_allclose(forward, expected, atol=1e-9)


def test_the_paths_pass_through_the_draws_and_agree_with_the_bands(found):
    paths = found.curves.path_rows().set_index(["path", *CELL])["value"]
    draws = found.draws.set_index(["draw", *CELL])["value"]
    np.testing.assert_allclose(paths.loc[draws.index], draws, atol=1e-9)
    zero = found.view.table("zero").drop(0, level="horizon")
    inside = paths.unstack("path").ge(zero["lower_90"], axis=0)
    inside &= paths.unstack("path").le(zero["upper_90"], axis=0)
    assert inside.mean(axis=1).between(0.89, 0.96).all()  # a band's end may be the cut-off


def test_the_paths_move_from_month_to_month_as_yields_did(found):
    maturities = found.curves.maturities
    moves = np.diff(found.curves.paths[..., np.array(maturities) - 1], axis=1).std(axis=(0, 1))
    ratios = moves / found.yields[maturities].diff().std().to_numpy()
    assert ratios.min() > 0.5 and ratios.max() < 2


def test_the_members_average_to_the_whole_curve():
    level, maturities, raced = MARKETS["usual"]
    view = viewed(curve(level, maturities), raced).view
    means = view.members.query("quote == 'zero'").groupby(CELL)["forecast"].mean()
    np.testing.assert_allclose(means, view.table("zero")["forecast"], atol=1e-9)


def test_a_bonds_risk_is_its_duration_times_that_of_its_yield(found):
    returns, par = found.view.returns.set_index(CELL), found.view.table("par")
    assert returns.index.unique("maturity").max() == found.yields.columns[-1]
    for maturity in returns.index.unique("maturity").intersection(found.curves.maturities):
        earned, quote = returns.loc[maturity, 3], par.loc[maturity, 3]
        rate, years = quote["forecast"] / 100, (maturity - 3) / 12
        duration = (1 - (1 + rate / 2) ** (-2 * years)) / rate
        width = duration * (quote["upper_90"] - quote["lower_90"])
        assert earned["upper_90"] - earned["lower_90"] == pytest.approx(width, rel=0.1)


@pytest.mark.parametrize("months_quoted", [100, 5])
def test_a_long_bond_with_a_short_history_costs_no_path(months_quoted):
    level, maturities, raced = MARKETS["usual"]
    yields = curve(level, maturities)
    yields.iloc[:-months_quoted, -1] = np.nan
    found = viewed(yields, raced)
    assert len(found.curves.paths) == found.draws["draw"].nunique()
    assert np.isfinite(found.curves.paths).all() and found.view.rows.notna().all(axis=None)


def test_a_calm_first_month_of_a_long_bond_does_not_widen_its_band():
    level, maturities, raced = MARKETS["usual"]
    yields = curve(level, maturities)
    yields.iloc[:100, -1] = np.nan
    yields.iloc[100, -1] = yields.iloc[101, -1]
    zero = viewed(yields, raced).view.table("zero").xs(12, level="horizon")
    width = zero["upper_90"] - zero["lower_90"]
    assert width[360] == pytest.approx(width[240], rel=0.25)


@pytest.mark.parametrize(("count", "reach"), [(2, 0), (65, 3)])
def test_a_short_race_has_every_forecast_and_the_bands_that_it_can(count, reach, tmp_path):
    level, maturities, raced = MARKETS["usual"]
    found = viewed(curve(level, maturities, count), raced)
    storage.write_record(found.view, tmp_path / "view.json")
    par = storage.read_record(View, tmp_path / "view.json").table("par")
    assert par["forecast"].notna().all()
    assert par.dropna().index.unique("horizon").max() == reach
    assert found.view.returns["expected"].count() == (4 if reach else 0)


def test_an_archive_entry_holds_the_pools_forecasts_and_todays_yields(found):
    raced = tuple(found.pool.index.unique("maturity"))
    entry = new_entry("2011-08-31", "mine", {}, found.view, Request(HORIZONS, raced))
    rows = pd.DataFrame(entry.forecasts, columns=ISSUED).astype(dict.fromkeys(CELL, int))
    np.testing.assert_allclose(rows["random_walk"], found.yields.iloc[-1][rows["maturity"]])
    columns = ["forecast", "lower_90", "upper_90"]
    np.testing.assert_allclose(
        rows.set_index(CELL)[columns].sort_index(), found.pool[columns].sort_index()
    )
