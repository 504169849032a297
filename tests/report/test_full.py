import json
import re
from base64 import b64decode
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from macroterm.exhibits import Chart, Findings, Panel
from macroterm.panels.provenance import InputRecord, PanelRecord, write_provenance
from macroterm.replication.scorecard import claims, scorecard
from macroterm.report.full import Run, race_sections, render_page
from macroterm.report.publish import publish
from macroterm.report.sections.fits import fit_findings
from macroterm.settings.config import Config
from macroterm.studies.parts import merged

CUT_OFF = """
[...document.querySelectorAll("table")].filter(table => {
  const frame = table.parentElement, box = frame.getBoundingClientRect();
  frame.scrollLeft = frame.scrollWidth;
  const scrolls = getComputedStyle(frame).overflowX === "auto";
  const reached = table.getBoundingClientRect().right <= box.right + 1;
  return !(scrolls && reached && box.left >= 0 && box.right <= innerWidth && box.height > 0);
}).map(table => table.parentElement.ariaLabel)
"""


@pytest.fixture(scope="module")
def run(study, make_race, hostile, tmp_path_factory):
    results, race = tmp_path_factory.mktemp("results"), make_race()
    sections = race_sections(race)
    publish(merged(sections.values(), "The race"), results / "race", ["seer"])
    publish(study, results / "favar")
    file = InputRecord(hostile, f"https://example.org/{'long' * 60}", "0" * 64, "2004-06-30")
    panel = PanelRecord("bundled", "1990-01", "2004-06", (file,), (hostile,))
    panels = {"yields_bundled": panel, "macro_bundled": panel}
    config = Config(results_dir="</pre><b x>").model_dump(mode="json")
    write_provenance(panels, config, "bundled", results / "provenance.json")
    provenance = json.loads((results / "provenance.json").read_text())
    claim = {"claim": hostile, "measure": hostile, "id": "a", "holds": "< 2"}
    block = {"table": "Table 1", "id": "{row}", "item": "{row}", "reason": hostile}
    block |= {"rows": dict.fromkeys("abc", "1.0"), "labels": {"a": hostile}}
    paper = results / "paper.yaml"
    paper.write_text(json.dumps({"claims": [claim, claim | {"id": "b"}], "figures": [block]}))
    cards = (card("favar", paper, {"a": 1, "b": 12345.6}) for card in (scorecard, claims))
    return Run(results, provenance, {"favar": study}, sections, race.fits, *cards)


@pytest.fixture(scope="module")
def page(run):
    (run.results / "report.html").write_text(render_page(run), encoding="utf-8")
    return run.results / "report.html"


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def all(self, name):
        return [attributes for tag, attributes in self.tags if tag == name]


def test_users_text_is_shown_and_never_becomes_markup(page, hostile):
    parsed = Parsed(page.read_text())
    assert f"It found {hostile}." in parsed.text
    assert "</pre><b x>" in parsed.text
    assert len(parsed.all("script")) == 1
    assert parsed.all("img")[-1]["alt"] == f'"{hostile}'


def test_every_link_stays_in_the_page_and_every_image_has_alt_text(page):
    parsed = Parsed(page.read_text())
    anchors = {f"#{section['id']}" for section in parsed.all("section")}
    assert {a["href"] for a in parsed.all("a") if not a["href"].startswith("data:")} == anchors
    assert all(image["src"].startswith("data:") and image["alt"] for image in parsed.all("img"))


def test_a_download_is_the_published_file(run, page):
    links = {link.get("download"): link["href"] for link in Parsed(page.read_text()).all("a")}
    for name in ("mixed.csv", "wide.tex"):
        assert b64decode(links[name].split(",")[1]) == (run.results / "favar" / name).read_bytes()


def test_the_opening_counts_verdicts_and_failed_fits(page):
    opening = re.search("<dl>.*?</dl>", page.read_text(), re.DOTALL)[0]
    assert "2 main claims, 1 hold" in opening
    assert re.search(r"3 primary\D+1 replicate\D+0\D+close\D+2 differ\D+0", opening)
    assert "1 of 4 fits failed" in opening


def test_the_paths_of_a_simulation_are_counted_together(study):
    counts = fit_findings({"Study": study.fits}).tables[-1].frame
    assert counts.to_dict("index") == {("Study", "path"): {"Fits": 3, "Failed": 1, "Flagged": 1}}


def test_notes_are_grouped_with_the_gravest_first():
    notes = ["variance at its floor: 3m", "variance at its floor: 3m, 6m; explosive root 1.01"]
    notes += ["forward rates held flat outside 3 to 120 months", "a user's remark", ""]
    fits = pd.DataFrame({"model": "favar", "origin": 1, "converged": True, "note": notes})
    found = fit_findings({"Race": fits})
    assert found.summary[0] == "All 5 fits converged; 1 has explosive dynamics."
    assert found.summary[1].startswith("Explosive dynamics: 1 fit in the race (FAVAR).")
    assert [(table.title, table.frame["Fits"].tolist()) for table in found.tables[:-1]] == [
        ("Explosive dynamics", [1]),
        ("Other notes", [1]),
        ("Estimates on a bound", [2]),
        ("Data extended", [1]),
    ]


def test_the_opening_ranks_the_risks_and_config_keys_are_set_as_code(page):
    html = page.read_text()
    assert re.search(r"December 2010[^.]*inflation volatility[^.]*high[^.]*80th", html)
    assert "<code>evaluation.published_premia</code>" in html
    assert "`" not in Parsed(html).text


@pytest.mark.parametrize(
    ("recessions", "captions"),
    [
        (None, {"NBER recessions"}),
        ([["1995-01", "1996-01"]], {"recessions"}),
        ([["1950-01", "1951-01"]], set()),
        ([], set()),
    ],
)
def test_captions_name_the_recessions_that_are_shaded(run, recessions, captions):
    html = render_page(replace(run, recessions=dict.fromkeys(["race", "favar"], recessions)))
    assert set(re.findall(r"Grey bands are (.*?)\.", html)) == captions


def test_only_the_recessions_asked_for_are_shaded(tmp_path):
    flat = pd.DataFrame({"a": 1.0}, pd.period_range("2000-01", "2009-12", freq="M"))
    findings = Findings("", "", (), charts=(Chart("c", "", "", (Panel("", "", flat),)),))

    def grey_share(recessions):
        publish(findings, tmp_path, recessions=recessions)
        with Image.open(tmp_path / "c.png") as image:
            return (abs(np.asarray(image.convert("L"), dtype=int) - 236) < 4).mean()

    none = grey_share([])
    assert none < 0.01
    # The NBER has 8 and 18 months in this decade.
    ratio = (grey_share([["2003-01", "2007-05"]]) - none) / (grey_share(None) - none)
    assert ratio == pytest.approx(52 / 26, rel=0.05)


def test_a_study_whose_premia_are_unreliable_says_so(run, study):
    premia = pd.DataFrame({"model": ["favar", "macro_var"], "warning": ["it explodes", ""]})
    html = render_page(replace(run, studies={"favar": replace(study, term_premia=premia)}))
    assert re.findall(r"premium of ([^:<]*): it explodes", html) == ["the FAVAR"]


def test_a_recession_that_ends_before_it_begins_is_refused():
    with pytest.raises(ValueError, match="the peak 2009-06 must precede"):
        Config(evaluation={"recessions": [["2009-06", "2008-01"]]})


def test_without_a_race_the_page_opens_with_the_studies(run):
    provenance = {**run.provenance, "race_curve": None}
    html = render_page(replace(run, race={}, race_fits=None, provenance=provenance))
    sections = [section["id"] for section in Parsed(html).all("section")]
    assert sections == ["answers", "favar", "scorecard", "fits", "provenance"]
    assert "It found" in re.search("<dl>.*?</dl>", html, re.DOTALL)[0]


@pytest.mark.parametrize("width", [1280, 375])
def test_in_a_browser_nothing_is_fetched_logged_or_cut_off(tab, page, width):
    tab.open(page, width)
    tab.evaluate("document.querySelectorAll('button').forEach(button => button.click())")
    assert (
        tab.evaluate("document.querySelectorAll('.folds:has(button) details:not([open])').length")
        == 0
    )
    assert tab.evaluate(CUT_OFF) == []
    assert tab.evaluate("document.documentElement.scrollWidth") <= width
    assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    requested = {event["request"]["url"] for event in tab.seen("Network.requestWillBeSent")}
    assert {url for url in requested if not url.startswith("data:")} == {page.as_uri()}
    assert tab.seen("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown") == []
