"""Gather the race, the studies, the scorecard and the provenance into one page."""

import macroterm.workflow.warm

import json
from pathlib import Path

from macroterm import storage
from macroterm.exhibits import Findings
from macroterm.files import replacing
from macroterm.report.full import Run, render_page
from macroterm.settings.market import Market
from macroterm.workflow.job import running

with running() as job:
    given = job.input
    studies = job.by_part("findings").items()
    models_left_out = storage.read_record(dict[str, str], given.left_out) if given.left_out else {}
    run = Run(
        results=Path(job.output.page).parent,
        provenance=json.loads(Path(given.provenance).read_text(encoding="utf-8")),
        studies={name: storage.read_record(Findings, path) for name, path in studies},
        race=storage.read_record(dict[str, Findings], given.race) if given.race else {},
        race_fits=storage.read_frame(given.fits) if given.fits else None,
        replication=storage.read_frame(given.scorecard) if given.scorecard else None,
        claims=storage.read_frame(given.claims) if given.claims else None,
        briefing=Path(given.briefing).read_text(encoding="utf-8") if given.briefing else "",
        market=job.settings(Market, "market"),
        recessions=job.values["recessions"],
        left_out=job.left_out | models_left_out,
    )
    with replacing(job.output.page) as scratch:
        scratch.write_text(render_page(run), encoding="utf-8")
