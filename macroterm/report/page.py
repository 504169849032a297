"""report.html: one file that needs nothing else."""

import hashlib
import re
from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import yaml
from markupsafe import Markup, escape
from PIL import Image

from macroterm.exhibits import Chart, Findings, Table
from macroterm.panels.recessions import RECESSIONS
from macroterm.report.answers import answers
from macroterm.report.fits import RACE, fit_findings
from macroterm.report.grid import LONGEST_PRINTED, csv_text, flat_frame, grid_of
from macroterm.report.latex import to_latex
from macroterm.report.names import label
from macroterm.report.provenance import data_notes, inputs_table
from macroterm.report.scorecard import scorecard_of

TEMPLATES = Path(__file__).with_name("templates")
# Open charts, open tables, and the sentences that the opening has only just said.
RACE_LAYOUT = {"outlook": (1, 2, 1), "premia": (2, 1, 0), "race": (2, 1, 2)}


@dataclass(frozen=True)
class Run:
    """What a run made. `race` has the race's sections, and is empty if there was none."""

    results: Path  # holds each study's published folder
    provenance: Mapping[str, Any]
    studies: Mapping[str, Findings]
    race: Mapping[str, Findings]
    race_fits: pd.DataFrame | None = None
    replication: pd.DataFrame | None = None
    claims: pd.DataFrame | None = None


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


def render_page(run: Run) -> str:
    sections = [
        PageSection(name, part.title, part, run.results / "race", *RACE_LAYOUT[name])
        for name, part in run.race.items()
    ]
    sections += [
        PageSection(name, label(name), study, run.results / name)
        for name, study in run.studies.items()
    ]
    all_fits = {RACE: run.race_fits} | {label(name): s.fits for name, s in run.studies.items()}
    fits = fit_findings({part: rows for part, rows in all_fits.items() if rows is not None})
    scorecard = None if run.replication is None else scorecard_of(run.replication, run.claims)
    script = (TEMPLATES / "page.js").read_text(encoding="utf-8")
    return _template().render(
        title=_title(run),
        answers=answers(run.provenance, run.race, run.studies, scorecard, fits),
        sections=sections,
        shading=partial(_shading, run.provenance["config"]["evaluation"]["recessions"]),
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


def _title(run: Run) -> str:
    if run.race:
        return "Treasury yields: outlook, term premia and forecast record"
    if run.replication is not None:
        return "Yield curve models against their papers"
    return "Macro-finance models of the yield curve"


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"picture": _picture, "longest_printed": LONGEST_PRINTED}
    environment.filters |= {
        "grid": grid_of,
        "prose": _prose,
        "number_in_paper": _number_in_paper,
        "latex": to_latex,
        "csv": lambda table: csv_text(flat_frame(table)),
        "text_address": _text_address,
    }
    return environment.get_template("page.html")


def _number_in_paper(exhibit: Chart | Table) -> str:
    """Table 5 for `table_5`, unless the title has said it."""
    found = re.match(r"(table|figure)_([a-d]?\d+|[ivx]+)(_|$)", exhibit.name, re.IGNORECASE)
    if not found or exhibit.title.lower().startswith(found[1]):
        return ""
    return f"{found[1].capitalize()} {found[2].upper()}"


def _picture(folder: Path, chart: Chart) -> Picture:
    file = folder / f"{chart.name}.png"
    with Image.open(file) as image:
        return Picture(_address("image/png", file.read_bytes()), image.width, image.height)


def _shading(own: Sequence[Sequence[str]] | None, chart: Chart) -> str:
    """What the grey bands are, if the chart has any. `own` is `evaluation.recessions`."""
    shaded = any(
        pd.Period(peak, "M").end_time < index.max().end_time
        and pd.Period(trough, "M").end_time > index.min().end_time
        for index in (panel.series.index for panel in chart.panels if panel.kind != "histogram")
        if isinstance(index, pd.PeriodIndex) and len(index)
        for peak, trough in (RECESSIONS if own is None else own)
    )
    return f"Grey bands are {'NBER ' * (own is None)}recessions." if shaded else ""


def _prose(text: str) -> Markup:
    """Escaped text, with the config keys that stand between backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _text_address(text: str) -> str:
    return _address("application/octet-stream", text.encode())


def _address(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{b64encode(content).decode()}"
