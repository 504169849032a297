"""The full report, report.html: the briefing and the evidence behind it, in one file."""

import hashlib
from base64 import b64encode
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd
import yaml
from markupsafe import Markup
from PIL import Image

from macroterm.exhibits import Chart, Findings
from macroterm.panels.recessions import Recessions
from macroterm.report.names import label, naming, spoken
from macroterm.report.render.html import TEMPLATES, address, shading, template
from macroterm.report.results import RaceResults
from macroterm.report.sections.behind_outlook import outlook_findings
from macroterm.report.sections.fits import RACE, fit_findings
from macroterm.report.sections.overview import overview
from macroterm.report.sections.premia.findings import premia_findings
from macroterm.report.sections.provenance import data_notes, inputs_table
from macroterm.report.sections.race.findings import race_findings
from macroterm.report.sections.revisions import revisions_findings
from macroterm.report.sections.scorecard import scorecard_of
from macroterm.settings.market import Market


@dataclass(frozen=True)
class RaceSection:
    """`write` gives a section's findings, or None to leave it out.

    The page shows its first `open_charts` and `open_tables`, and folds the others.
    """

    write: Callable[[RaceResults], Findings | None]
    open_charts: int = 1
    open_tables: int = 1


# The sections between the briefing and the studies, in the page's order, by their anchors.
RACE_SECTIONS = {
    "outlook": RaceSection(outlook_findings, open_tables=2),
    "premia": RaceSection(premia_findings, open_charts=2),
    "race": RaceSection(race_findings, open_charts=2, open_tables=2),
    "revisions": RaceSection(revisions_findings),
}


@dataclass(frozen=True)
class Run:
    """What a run made. `race` has the race's sections, and is empty if there was none.

    `briefing` is the HTML that opens the page. `recessions` has those that are shaded in each
    folder's figures, if not the NBER's.
    """

    results: Path  # holds each study's published folder
    provenance: Mapping[str, Any]
    studies: Mapping[str, Findings]
    race: Mapping[str, Findings]
    race_fits: pd.DataFrame | None = None
    replication: pd.DataFrame | None = None
    claims: pd.DataFrame | None = None
    briefing: str = ""
    market: Market = field(default_factory=Market)
    recessions: Mapping[str, Recessions | None] = field(default_factory=dict)
    left_out: Mapping[str, str] = field(default_factory=dict)  # studies and models, with reasons


@dataclass(frozen=True)
class PageSection:
    """A section as the template needs it. `folder` holds its published figures and tables."""

    anchor: str
    short_title: str
    findings: Findings
    folder: Path
    open_charts: int = 1
    open_tables: int = 0


@dataclass(frozen=True)
class Picture:
    """A PNG file as a data address, with its size in pixels."""

    address: str
    width: int
    height: int


def race_sections(race: RaceResults) -> dict[str, Findings]:
    """The findings of each of `RACE_SECTIONS` that this run has."""
    written = {name: section.write(race) for name, section in RACE_SECTIONS.items()}
    return {name: findings for name, findings in written.items() if findings}


def render_page(run: Run) -> str:
    """The text of report.html, with the figures that `publish` wrote inside it."""
    with naming(run.provenance["config"]["race"]["extra_models"]):
        return _render(run)


def _render(run: Run) -> str:
    sections = []
    for name, part in run.race.items():
        shown = RACE_SECTIONS[name].open_charts, RACE_SECTIONS[name].open_tables
        sections.append(PageSection(name, part.title, part, run.results / "race", *shown))
    sections += [
        PageSection(name, label(name), _with_warnings(study), run.results / name)
        for name, study in run.studies.items()
    ]
    all_fits = {RACE: run.race_fits} | {label(name): s.fits for name, s in run.studies.items()}
    fits = fit_findings({part: rows for part, rows in all_fits.items() if rows is not None})
    scorecard = None if run.replication is None else scorecard_of(run.replication, run.claims)
    script = (TEMPLATES / "page.js").read_text(encoding="utf-8")
    return template("page.html").render(
        briefing=Markup(run.briefing),
        picture=_picture,
        title=_title(run),
        overview=overview(run.provenance, run.race, run.studies, scorecard, fits, run.left_out),
        sections=sections,
        shading=lambda chart, folder: shading(run.recessions.get(folder.name), chart),
        scorecard=scorecard,
        fits=fits,
        inputs=inputs_table(run.provenance),
        data_notes=data_notes(run.provenance),
        config=yaml.safe_dump(
            run.provenance["config"], sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
        versions=", ".join(f"{name} {v}" for name, v in run.provenance["versions"].items()),
        script=script,
        script_hash=b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _with_warnings(study: Findings) -> Findings:
    """The study, with a sentence on each model whose premia come from an unreliable fit."""
    if study.term_premia is None or "warning" not in study.term_premia:
        return study
    pairs = study.term_premia[["model", "warning"]].drop_duplicates().to_numpy()
    warnings = [f"Do not use the premium of {spoken(name)}: {why}." for name, why in pairs if why]
    return replace(study, summary=(*study.summary, *warnings))


def _title(run: Run) -> str:
    if run.race:
        return f"{run.market.title}: outlook, term premia and forecast record"
    if run.replication is not None:
        return "Yield curve models against their papers"
    return "Macro-finance models of the yield curve"


def _picture(folder: Path, chart: Chart) -> Picture:
    file = folder / f"{chart.name}.png"
    with Image.open(file) as image:
        return Picture(address("image/png", file.read_bytes()), image.width, image.height)
