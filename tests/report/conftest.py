import shutil
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

from macroterm.exhibits import Band, Chart, Findings, Omission, Panel, Reading, Table
from macroterm.fitted.premia import TermPremia
from macroterm.fitted.status import FitStatus
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.outlook.view import build_view
from macroterm.panels.calendar import months
from macroterm.race.pool import pool
from macroterm.race.premia import SHADOW_COLUMNS, joined_premia
from macroterm.race.rows import fit_rows
from macroterm.report.premia import PremiaResults
from macroterm.report.results import RaceResults
from macroterm.scoring.table import evaluate
from macroterm.settings.evaluation import EvaluationSettings, ForecastTests
from macroterm.settings.market import Market
from macroterm.settings.race import PoolRecipe
from tests.report.browser import open_tab


def measured(forecasts, yields, recipe, settings):
    uncertainty = measure_uncertainty(forecasts, yields, recipe, settings)[0]
    view = build_view(forecasts, yields, recipe, uncertainty, settings.bands)[0]
    return {"uncertainty": uncertainty, "view": view}


@pytest.fixture(scope="session")
def hostile():
    """A name that is markup in HTML, LaTeX, matplotlib and a spreadsheet."""
    return r"=1+1 <script>alert(1)</script> $\frac{x$ \input{f} 5% & a_b"


@pytest.fixture(scope="session")
def study(hostile):
    """Findings with every kind of panel, and tables that are wide, layered and hostile."""
    rng = np.random.default_rng(0)
    index = months("1985-01", "2010-12")
    walks = pd.DataFrame(rng.normal(size=(len(index), 3)).cumsum(axis=0), index)
    walks.columns = ["favar", "Observed", hostile]
    favar = walks[["favar"]]
    bands = tuple(Band(f"{n} s.e.", walks["favar"] - 3 * n, walks["favar"] + 3 * n) for n in (1, 2))
    shares = pd.DataFrame(rng.random((8, 2)), [f"Series {n}" for n in "ABCDEFGH"], ["a", "b"])
    panels = (
        Panel("Lines", "percent", walks.iloc[:, :2], bands=bands, horizontal_lines=(0,)),
        Panel(hostile, hostile, favar, right=walks[["Observed"]], right_unit="index"),
        Panel("Bars", "share", shares, kind="bars"),
        Panel("Draws", "draws", walks.iloc[:, :2], "histogram", "percent", vertical_lines=(0,)),
        Panel("Points", "percent", favar[:7].set_axis(range(0, 121, 20)), "points", "Months"),
        Panel("Short", "percent", 1e-5 * favar[60:75]),
    )
    layered = pd.DataFrame(
        rng.normal(size=(4, 24)),
        pd.MultiIndex.from_product([["favar", hostile], [1, 12]], names=["Model", "Horizon"]),
        pd.MultiIndex.from_product([["Early", "Late"], range(12)]),
    )
    stars = layered.map(lambda value: "**" if value > 1 else "")
    mixed = pd.DataFrame({hostile: [hostile, "b"], "n": [468.0, 12.0], "p": [-1e-9, np.nan]})
    fits = pd.DataFrame(
        {
            "model": ["path.0", "path.1", "path.2"],
            "origin": index[:3],
            "converged": [True, False, True],
        }
    )
    return Findings(
        title=f"A study {hostile}",
        citation="Author (2000)",
        summary=(f"It found {hostile}.",),
        gist=("It found something.",),
        tables=(
            Table("wide", "Wide", layered, marks=stars),
            Table("mixed", hostile, mixed, hostile),
        ),
        charts=(Chart("all_kinds", hostile, f'"{hostile}', panels, columns=2),),
        omitted=(Omission("Table 9", hostile),),
        latest=(Reading("Inflation volatility", index[-1], 1.5, "percent", 80.0),),
        fits=fits.assign(iterations=3, loglik=1.0, note=["", hostile, "on a bound"]),
        estimates={"fit": {"loadings": [1.0, 2.0]}},
    )


@pytest.fixture(scope="session")
def make_premia():
    """Each model's premium is a share of the yield, and was 0.1 higher at its origin."""

    def make(yields, shares=(("favar", 0.3), ("canonical", 0.4))):
        parts = []
        for model, share in shares:
            premium = yields * share
            bands = {"lower_90": premium - 1, "upper_90": premium + 2}
            parts.append(TermPremia(yields - premium, premium, **bands).long(model))
        rows = joined_premia(parts)
        return PremiaResults(
            rows=rows,
            by_origin=rows.assign(origin=rows["month"], term_premium=rows["term_premium"] + 0.1),
            shadow_rates=joined_premia([], SHADOW_COLUMNS),
            yields=yields,
            market=Market(united_states=True),
            published={"acm": pd.DataFrame({"ACMTP10": 1.25}, yields.index[:-2])},
            asked=("acm",),
        )

    return make


@pytest.fixture(scope="session")
def make_race(make_premia):
    """A race on a random walk of yields: `seer` knows half of each move, `favar` adds noise."""

    def make(
        origins=150, models=("random_walk", "forward_rate", "favar", "pool", "seer"), **settings
    ):
        rng = np.random.default_rng(1)
        index = months("1990-01", "2010-12")[: origins + 24]
        yields = pd.DataFrame(2 + 0.2 * rng.normal(size=(len(index), 3)).cumsum(axis=0), index)
        yields.columns = [3, 60, 120]
        parts = []
        for model, horizon, maturity in product(models, (1, 12), yields):
            now, later = yields[maturity], yields[maturity].shift(-horizon)
            forecast = {"random_walk": now, "seer": (now + later.fillna(now)) / 2}.get(
                model, now + rng.normal(size=len(now))
            )
            rows = pd.DataFrame({"forecast": forecast, "actual": later})[-origins:]
            parts.append(rows.assign(model=model, horizon=horizon, maturity=maturity))
        forecasts = pd.concat(parts).reset_index(names="origin").assign(target="yield")
        recipe = PoolRecipe(members=("random_walk", "favar"), maturities=(3, 60, 120), floor=None)
        recipe = recipe.model_copy(update=settings)
        return RaceResults(
            recipe=recipe,
            market=Market(united_states=True),
            **measured(forecasts, yields, recipe, EvaluationSettings()),
            forecasts=forecasts,
            fits=fit_rows("forward_rate", index[-1:], [FitStatus(note="held flat")]),
            evaluation=evaluate(forecasts, ForecastTests(draws=100)),
            premia=make_premia(yields),
            changes=pd.DataFrame(columns=["horizon", "maturity", "source", "change", "warning"]),
            yields=yields,
            settings=EvaluationSettings(),
        )

    return make


@pytest.fixture(scope="session")
def pooled():
    """`pooled(race, *members)` is that race with a pool of these members."""

    def with_pool(race, *members):
        recipe = race.recipe.model_copy(update={"members": members})
        rows = race.forecasts[race.forecasts["model"] != "pool"]
        rows = pd.concat([rows, pool(rows, race.yields, recipe)], ignore_index=True)
        found = measured(rows, race.yields, recipe, race.settings)
        return replace(race, forecasts=rows, recipe=recipe, **found)

    return with_pool


@pytest.fixture(scope="session")
def race(make_race, pooled):
    """A race to June 2004 whose pool is of the random walk and the seer."""
    return pooled(make_race(models=("random_walk", "forward_rate", "seer")), "random_walk", "seer")


@pytest.fixture(scope="session")
def tab(tmp_path_factory):
    names = ("chromium", "chromium-browser", "google-chrome")
    chromium = next(filter(None, map(shutil.which, names)), None)
    if not chromium:
        pytest.skip("put Chromium on PATH to check the page in a browser")
    with open_tab(chromium, tmp_path_factory.mktemp("profile")) as tab:
        yield tab
