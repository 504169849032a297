import re
from base64 import b64decode
from copy import copy
from dataclasses import replace
from html import unescape

import pandas as pd
import pytest

from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.fitted.status import FitStatus
from macroterm.outlook.scenarios import Scenarios
from macroterm.race.rows import fit_rows
from macroterm.report.briefing import SECTIONS, Briefing
from macroterm.report.names import naming
from macroterm.report.sections.provenance import basis_sentence
from macroterm.report.sections.record import record_findings
from macroterm.settings.config import Config
from macroterm.settings.market import Market
from macroterm.settings.race import PoolRecipe

FILE = {"name": "curve.csv", "last_date": "2004-06-30"}
PANEL = {"name": "bundled", "last_month": "2004-06", "inputs": [FILE], "notes": []}
PROVENANCE = {
    "race_curve": "bundled",
    "panels": {"yields_bundled": PANEL, "macro_bundled": PANEL},
    "config": Config().model_dump(mode="json"),
}


def text_of(briefing):
    return " ".join(unescape(re.sub("<[^>]+>", "", briefing.body())).split())


@pytest.fixture(scope="module")
def briefing(race, hostile):
    """With sections as long as a run's can be."""
    chart = Chart("c", hostile, hostile, (Panel(hostile, "percent", race.yields),), note="A note.")
    part = Findings(hostile, "", (f"{hostile} " * 2,) * 3, gist=(hostile,))
    with pytest.MonkeyPatch.context() as patch:
        for name in ("premium", "changes", "scenarios"):
            findings = replace(part, charts=(replace(chart, name=name),))
            patch.setitem(SECTIONS, name, lambda _, findings=findings: findings)
        return Briefing(
            replace(race, fits=race.fits.assign(model="seer", restarted=True)), PROVENANCE
        )


@pytest.fixture(scope="module")
def page(briefing, tmp_path_factory):
    file = tmp_path_factory.mktemp("briefing") / "outlook.html"
    file.write_text(briefing.page(briefing.body()), encoding="utf-8")
    return file


def test_it_leads_with_the_pools_last_forecast_in_five_lines(race, briefing):
    last = race.view.table("par").loc[120, 12]
    lines = briefing.lines().replace("\N{MINUS SIGN}", "-").splitlines()
    assert len(lines) == 5
    assert lines[0] == "Outlook for Treasury yields, June 2004."
    assert re.search(r"June 2005.*pool of 2.*10-year yield", lines[1])
    assert f"10-year yield at {last['forecast']:.2f}%" in lines[1]


@pytest.mark.parametrize(("lacking", "longest"), [([120], "5-year"), ([3, 60, 120], "10-year")])
def test_a_yield_that_the_last_month_lacks_gets_no_probability(pooled, race, lacking, longest):
    yields = race.yields.reindex(columns=[3, 24, 60, 120]).fillna(2.0)
    yields.loc[race.origin, lacking] = float("nan")
    gappy = pooled(replace(race, yields=yields), "random_walk", "seer")
    text = text_of(Briefing(gappy, PROVENANCE))
    assert f"puts the {longest} yield" in text
    assert "last month has no quote" in text
    assert not re.search(r"\bnan\b", text)
    assert not set(gappy.uncertainty.probabilities["long_maturity"]) & set(lacking)


def test_the_dates_are_those_of_the_data_that_the_forecast_saw(race):
    briefing = Briefing(replace(race, macro_until=pd.Period("2004-05", "M")), PROVENANCE)
    assert re.search(r"yields[^.]*30 June 2004[^.]*macro data[^.]*May 2004", text_of(briefing))


def test_macro_data_that_no_member_used_are_not_given_as_the_basis(pooled, race):
    plain = replace(pooled(race, "random_walk", "trend_cycle"), macro_until=race.origin - 30)
    assert "rests on the yields of 30 June 2004." in text_of(Briefing(plain, PROVENANCE))


@pytest.mark.parametrize(("behind", "said"), [(2, False), (17, True)])
def test_one_fresh_macro_series_does_not_date_the_rest(race, behind, said):
    ragged = replace(race, macro_until=race.origin - 1, most_macro_until=race.origin - behind)
    sentence = basis_sentence(ragged, PROVENANCE)
    assert "up to May 2004" in sentence and ("most of the series end by" in sentence) == said


def test_the_yields_are_dated_by_the_curves_own_file_and_not_by_its_short_end(race):
    files = [{"last_date": "2004-06-11"}, {"last_date": "2004-06-30"}]
    provenance = PROVENANCE | {"panels": {"yields_bundled": {"inputs": files}}}
    assert "yields of 11 June 2004" in basis_sentence(race, provenance)


def test_a_members_unreliable_fit_and_a_failed_premium_are_named(race):
    statuses = {
        "seer": FitStatus(warning="it explodes"),
        "acm.term_premia": FitStatus(False, note="why"),
    }
    fits = pd.concat(fit_rows(name, [race.origin], [each]) for name, each in statuses.items())
    briefing = Briefing(replace(race, fits=fits), PROVENANCE)
    for text in (briefing.lines().splitlines()[1], text_of(briefing)):
        assert re.search(r"includes seer[^.]*explodes", text)
    assert re.search(r"ACM[^.]*failed[^.]*why", text_of(briefing))
    earlier = replace(race, fits=fits.assign(origin=race.origin - 1))
    assert "explodes" not in Briefing(earlier, PROVENANCE).lines()


def test_only_the_us_record_is_said_to_have_guided_the_recipe(race):
    assert "The config sets this pool" in record_findings(race).summary[-1]
    plain = replace(race, recipe=PoolRecipe(maturities=(3, 60, 120)))
    assert "so this record flatters it" in record_findings(plain).summary[-1]
    abroad = Briefing(replace(plain, market=Market(name="gilt")), PROVENANCE, ())
    assert abroad.title.startswith("Outlook for gilt yields")
    assert not re.search("flatters|Treasury|NBER", text_of(abroad))


def test_a_users_model_named_pool_is_not_taken_for_the_built_in_one(make_race):
    with naming(["pool", "acm"]):
        text = text_of(Briefing(make_race(members=()), PROVENANCE))
    assert re.search(r"random walk puts[^.]*10-year", text)
    assert re.search(r"own model[^.]*name pool", text)
    assert re.search(r"built-in acm[^.]*own model", text)


@pytest.mark.parametrize("origins", [1, 20])
def test_a_short_race_gets_a_forecast_and_the_reason_for_its_missing_bands(
    make_race, origins, monkeypatch
):
    monkeypatch.delitem(SECTIONS, "premium")  # which has a band of its own
    text = text_of(Briefing(make_race(origins), PROVENANCE))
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


def inversion_findings(outlook):
    """All that the module of a new section needs."""
    slope = (outlook.yields[120] - outlook.yields[3]).to_frame("slope")
    return Findings(
        "Inversions",
        "",
        (f"The curve was inverted in {(slope['slope'] < 0).sum()} months.",),
        (Table("slopes", "The latest slopes", slope.tail()),),
        (Chart("slope", "The slope", "A line of the slope.", (Panel("Slope", "points", slope),)),),
        (Omission("Real slopes", "There are no real yields."),),
    )


def test_a_new_section_takes_one_function_and_one_entry(race, monkeypatch):
    monkeypatch.setitem(SECTIONS, "inversions", inversion_findings)
    briefing = Briefing(race, PROVENANCE)
    text, inverted = text_of(briefing), (race.yields[120] < race.yields[3]).sum()
    assert text.index("Track record") < text.index(f"inverted in {inverted} months")
    assert "The latest slopes" in text and "Real slopes: There are no real yields." in text
    assert 'alt="A line of the slope."' in briefing.body()
    assert (briefing.tables[-1].name, briefing.charts[-1].name) == ("slopes", "slope")


def test_a_misspelt_section_and_a_repeated_exhibit_are_errors(race, monkeypatch):
    monkeypatch.setitem(SECTIONS, "premum", SECTIONS["premium"])
    with pytest.raises(ValueError, match="premia_latest"):
        Briefing(race, PROVENANCE)
    monkeypatch.delitem(SECTIONS, "premium")
    with pytest.raises(KeyError, match="premium"):
        Briefing(race, PROVENANCE).lines()


def test_the_openings_numbers_are_exhibits_too(race):
    zero = replace(race, settings=race.settings.model_copy(update={"quote": "zero"}))
    forecasts, odds = (table.frame for table in Briefing(zero, PROVENANCE).tables[:2])
    last = race.forecasts.query("model == 'pool' and horizon == 12 and maturity == 120").iloc[-1]
    expected = [race.yields[120].iloc[-1], last["forecast"]]
    assert forecasts.loc[120].loc[[0, 12], "forecast"].tolist() == pytest.approx(expected)
    inverted = race.uncertainty.probabilities.query("horizon == 12 and event == 'inverted'")
    assert odds.loc["the curve is inverted", "chance"] == 100 * inverted["probability"].item()


@pytest.mark.parametrize(("asked", "display"), [(True, "block"), (False, "none")])
def test_the_example_scenario_is_not_printed(tab, briefing, tmp_path, asked, display):
    shown = copy(briefing)
    shown.outlook = replace(briefing.outlook, scenarios=Scenarios(asked=asked))
    (file := tmp_path / "outlook.html").write_text(shown.page(shown.body()), encoding="utf-8")
    tab.open(file, 1280)
    tab.call("Emulation.setEmulatedMedia", media="print")
    found = tab.evaluate("getComputedStyle(document.querySelector('.scenarios')).display")
    tab.call("Emulation.setEmulatedMedia", media="")
    assert found == display
