"""report.html: one file that needs nothing else."""

import hashlib
from base64 import b64encode
from collections.abc import Mapping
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
from macroterm.report.sections.overview import answers
from macroterm.report.sections.provenance import data_notes, inputs_table
from macroterm.report.sections.race.findings import race_findings
from macroterm.report.sections.scorecard import scorecard_of
from macroterm.settings.market import Market

# Open charts, open tables, and the sentences that the opening has only just said.
RACE_LAYOUT = {"outlook": (1, 2, 0), "premia": (2, 1, 0), "race": (2, 2, 2)}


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
    anchor: str
    short_title: str
    findings: Findings
    folder: Path
    open_charts: int = 1
    open_tables: int = 0
    said: int = 0


@dataclass(frozen=True)
class Picture:
    address: str
    width: int
    height: int


def race_sections(race: RaceResults) -> dict[str, Findings]:
    return {
        "outlook": outlook_findings(race),
        "premia": race.premia,
        "race": race_findings(race),
    }


def merged(sections: dict[str, Findings]) -> Findings:
    parts = sections.values()
    return Findings(
        title="The race",
        citation="",
        summary=tuple(sentence for part in parts for sentence in part.summary),
        tables=tuple(table for part in parts for table in part.tables),
        charts=tuple(chart for part in parts for chart in part.charts),
        omitted=tuple(omission for part in parts for omission in part.omitted),
    )


def render_page(run: Run) -> str:
    with naming(run.provenance["config"]["race"]["extra_models"]):
        return _render(run)


def _render(run: Run) -> str:
    sections = [
        PageSection(name, part.title, part, run.results / "race", *RACE_LAYOUT.get(name, (1, 1)))
        for name, part in run.race.items()
    ]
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
        answers=answers(run.provenance, run.race, run.studies, scorecard, fits, run.left_out),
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
