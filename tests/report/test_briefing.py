import re
from base64 import b64decode
from dataclasses import replace
from html import unescape

import pandas as pd
import pytest

from macroterm.exhibits import Chart, Findings, Panel
from macroterm.fitted.status import FitStatus
from macroterm.outlook.changes import members_warnings
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.panels.calendar import months
from macroterm.race.pool import pool
from macroterm.race.rows import fit_rows
from macroterm.report.briefing import Briefing
from macroterm.report.names import naming
from macroterm.report.render.charts import WIDTH, Size, build_figure
from macroterm.report.sections import forecast
from macroterm.report.sections.record import record_findings
from macroterm.settings.config import Config
from macroterm.settings.evaluation import EvaluationSettings, ForecastTests
from macroterm.settings.market import Market
from macroterm.settings.race import PoolRecipe

FILE = {"name": "curve.csv", "last_date": "2004-06-30"}
PANEL = {"name": "bundled", "last_month": "2004-06", "inputs": [FILE], "notes": []}
PROVENANCE = {
    "race_curve": "bundled",
    "panels": {"yields_bundled": PANEL, "macro_bundled": PANEL},
    "config": Config().model_dump(mode="json"),
}


@pytest.fixture(scope="module")
def race(make_race):
    return pooled(make_race(models=("random_walk", "forward_rate", "seer")), "random_walk", "seer")


def pooled(race, *members):
    recipe = race.recipe.model_copy(update={"members": members})
    rows = race.forecasts[race.forecasts["model"] != "pool"]
    rows = pd.concat([rows, pool(rows, race.yields, recipe)], ignore_index=True)
    summary = measure_uncertainty(rows, race.yields, recipe, race.settings)[0]
    return replace(race, forecasts=rows, recipe=recipe, uncertainty=summary)


def text_of(briefing):
    return " ".join(unescape(re.sub("<[^>]+>", "", briefing.body())).split())


@pytest.fixture(scope="module")
def briefing(race, hostile):
    """With as many further sections as a run can have."""
    chart = Chart("c", hostile, hostile, (Panel(hostile, "percent", race.yields),), note="A note.")
    part = Findings(hostile, "", (f"{hostile} " * 2,) * 3, charts=(chart,))
    parts = dict.fromkeys(["premium", "changes", "scenarios"], part)
    return Briefing(replace(race, restarts=2), parts, PROVENANCE)


@pytest.fixture(scope="module")
def page(briefing, tmp_path_factory):
    file = tmp_path_factory.mktemp("briefing") / "outlook.html"
    file.write_text(briefing.page(briefing.body()), encoding="utf-8")
    return file


def test_it_leads_with_the_pools_last_forecast_in_five_lines(race, briefing):
    last = race.forecasts.query("model == 'pool' and horizon == 12 and maturity == 120").iloc[-1]
    lines = briefing.lines().replace("\N{MINUS SIGN}", "-").splitlines()
    assert len(lines) == 5
    assert lines[0] == "Outlook for Treasury yields, June 2004."
    assert re.search(r"June 2005.*pool of 2.*10-year yield", lines[1])
    assert f"10-year yield at {last['forecast']:.2f}%" in lines[1]


def test_the_fan_continues_the_observed_yield(race):
    panel, origin = forecast.fan_chart(race).panels[0], race.yields.index[-1]
    assert panel.series.index.equals(months(origin - 47, origin + 12))
    starts = [*panel.series.loc[origin], *(band.lower[origin] for band in panel.bands)]
    assert starts == [race.yields.loc[origin, 3]] * 5


def test_the_label_of_the_last_horizon_stays_in_the_picture(race):
    chart = forecast.fan_chart(race)
    figure = build_figure(replace(chart, panels=chart.panels[:1]), size=Size(WIDTH / 3, 1.75))
    [label] = figure.axes[0].texts
    assert label.get_window_extent().x1 <= figure.bbox.x1
    on_floor = replace(chart.panels[0], series=chart.panels[0].series.clip(lower=0), bands=())
    on_floor.series.iloc[-1] = 0
    axes = build_figure(replace(chart, panels=(on_floor,)), size=Size(WIDTH / 3, 1.75)).axes[0]
    assert axes.texts[0].get_window_extent().y0 > axes.bbox.y0


@pytest.mark.parametrize(("lacking", "longest"), [([120], "5-year"), ([3, 60, 120], "10-year")])
def test_a_yield_that_the_last_month_lacks_gets_no_probability(race, lacking, longest):
    yields = race.yields.copy()
    yields.loc[race.origin, lacking] = float("nan")
    gappy = pooled(replace(race, yields=yields), "random_walk", "seer")
    text = text_of(Briefing(gappy, {}, PROVENANCE))
    assert f"puts the {longest} yield" in text
    assert "last month has no quote" in text
    assert not re.search(r"\bnan\b", text)
    assert not set(gappy.uncertainty.probabilities["long_maturity"]) & set(lacking)


def test_no_event_is_called_impossible(race):
    never = race.uncertainty.probabilities.assign(probability=0.0)
    last = forecast.odds(replace(race, uncertainty=replace(race.uncertainty, probabilities=never)))
    assert last[-1].figure == "<1%"
    assert last[-1].detail.endswith("a chance of <1%.")


def test_the_joint_test_names_its_pairs_and_follows_the_settings(make_race):
    """Forty origins allow a test one month ahead, and none a year ahead."""
    race = pooled(make_race(40), "random_walk", "favar")
    assert "the 3 pairs" in record_findings(race).summary[1]
    settings = EvaluationSettings(tests=ForecastTests(block_months=12))
    assert "too few to test" in record_findings(replace(race, settings=settings)).summary[1]


def test_the_record_owns_to_the_choices_that_errors_may_have_guided(race):
    fewer = PoolRecipe(members=("macro_yields",), maturities=(3, 60, 120))
    caveats = record_findings(replace(race, recipe=fewer, restarts=2)).summary[-1]
    assert "The config sets this pool" in caveats
    assert re.search(r"\b2 origins[^.]*refitted[^.]*forecast errors", caveats)
    assert "refitted" not in record_findings(race).summary[-1]


def test_the_record_is_computed_from_the_run(race):
    """The seer knows half of each move, so a pool with the random walk misses three quarters."""
    found = record_findings(race)
    text = " ".join(found.summary)
    assert re.search(r"0\.56 times[^.]*random walk", text)
    assert "the smaller in 6 of 6 pairs" in text
    assert "the gain is significant" in text
    assert "macro data" not in text
    assert found.charts[0].panels[0].series.iloc[-1].tolist() == pytest.approx([43.75] * 2)


def test_the_gain_is_put_down_to_macro_data_if_it_goes_without_them(race):
    renamed = replace(race, forecasts=race.forecasts.replace({"seer": "macro_yields"}))
    text = " ".join(record_findings(pooled(renamed, "random_walk", "macro_yields")).summary)
    assert re.search(r"needs macro data[^.]*yields alone[^.]* 1\.00", text)


def test_the_dates_are_those_of_the_data_that_the_forecast_saw(race):
    briefing = Briefing(replace(race, macro_until=pd.Period("2004-05", "M")), {}, PROVENANCE)
    assert re.search(r"yields[^.]*30 June 2004[^.]*macro data[^.]*May 2004", text_of(briefing))


def test_macro_data_that_no_member_used_are_not_given_as_the_basis(race):
    plain = replace(pooled(race, "random_walk", "trend_cycle"), macro_until=race.origin - 30)
    assert "rests on the yields of 30 June 2004." in text_of(Briefing(plain, {}, PROVENANCE))


def test_a_members_unreliable_fit_and_a_failed_premium_are_named(race):
    statuses = {
        "seer": FitStatus(warning="it explodes"),
        "acm.term_premia": FitStatus(False, note="why"),
    }
    fits = pd.concat(fit_rows(name, [race.origin], [each]) for name, each in statuses.items())
    briefing = Briefing(replace(race, fits=fits), {}, PROVENANCE)
    for text in (briefing.lines().splitlines()[1], text_of(briefing)):
        assert re.search(r"includes seer[^.]*explodes", text)
    assert re.search(r"ACM[^.]*failed[^.]*why", text_of(briefing))
    earlier = replace(race, fits=fits.assign(origin=race.origin - 1))
    assert "explodes" not in Briefing(earlier, {}, PROVENANCE).lines()
    assert "seer in 2004-05: it explodes" in members_warnings(earlier.fits, ["seer"], race.origin)


def test_a_pool_that_loses_says_so(race):
    text = " ".join(record_findings(pooled(race, "forward_rate")).summary)
    assert "the smaller in 0 of 6 pairs" in text
    assert "it has no significant gain" in text
    assert "lost to the random walk" in text
    assert re.search(r"yields alone[^.]*little", text)


def test_only_the_us_record_is_said_to_have_guided_the_recipe(race):
    assert "The config sets this pool" in record_findings(race).summary[-1]
    plain = replace(race, recipe=PoolRecipe(maturities=(3, 60, 120)))
    assert "so this record flatters them" in record_findings(plain).summary[-1]
    abroad = Briefing(replace(plain, market=Market(name="gilt")), {}, PROVENANCE, ())
    assert abroad.title.startswith("Outlook for gilt yields")
    assert not re.search("flatters|Treasury|NBER", text_of(abroad))


def test_a_missing_member_is_named_with_its_reason(race):
    lacking = pooled(race, "random_walk", "trend_cycle", "expectations")
    omitted = forecast.omissions(replace(lacking, left_out={"trend_cycle": "No prices."}))
    assert [(item.part, item.reason) for item in omitted] == [
        ("Trend and cycle (in the pool)", "No prices."),
        ("Expectations (in the pool)", "Not among `race.models`."),
    ]


def test_a_users_model_named_pool_is_not_taken_for_the_built_in_one(make_race):
    with naming(["pool", "acm"]):
        text = text_of(Briefing(make_race(members=()), {}, PROVENANCE))
    assert re.search(r"random walk puts[^.]*10-year", text)
    assert re.search(r"own model[^.]*name pool", text)
    assert re.search(r"built-in acm[^.]*own model", text)


@pytest.mark.parametrize("origins", [1, 20])
def test_a_short_race_gets_a_forecast_and_the_reason_for_its_missing_bands(make_race, origins):
    text = text_of(Briefing(make_race(origins), {}, PROVENANCE))
    assert "a pool of 2 forecasts puts" in text
    assert "A band needs 60 past errors" in text
    assert not re.search(r"\bnan\b|p =|90% band", text)


def test_users_text_stays_text_in_the_page_and_its_pictures(page, hostile):
    html = page.read_text()
    pictures = [b64decode(data).decode() for data in re.findall(r'xml;base64,([^"]+)', html)]
    assert hostile in unescape(html)
    assert any("alert(1)" in picture for picture in pictures)
    assert not any("<script" in text for text in (html, *pictures))


@pytest.mark.parametrize("width", [1280, 375])
def test_it_fits_a_screen_and_fetches_nothing(tab, page, width):
    tab.open(page, width)
    assert tab.evaluate("document.documentElement.scrollWidth") <= width
    assert tab.evaluate("[...document.images].every(image => image.width > 250)")
    assert tab.seen("Log.entryAdded") == []


@pytest.mark.parametrize(("width", "height"), [(8.5, 11), (8.27, 11.69)])
def test_it_prints_on_two_pages(tab, page, width, height):
    tab.open(page, 1280)
    pdf = b64decode(tab.call("Page.printToPDF", paperWidth=width, paperHeight=height)["data"])
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == 2
