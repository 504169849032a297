"""Write the briefing: a page, the report's opening, five lines, a workbook and figures."""

import macroterm.workflow.warm

from pathlib import Path

from macroterm import storage
from macroterm.files import replacing
from macroterm.panels.provenance import PanelRecord
from macroterm.records import encode
from macroterm.report.briefing import Briefing
from macroterm.report.names import naming
from macroterm.workflow.job import running
from macroterm.workflow.outlook import load_outlook
from macroterm.workflow.study_folder import filling

with running() as job, naming(job.values["own_models"]):
    given, values = job.input, job.values
    panels = {Path(path).stem: storage.read_record(PanelRecord, path) for path in given.records}
    provenance = {
        "panels": encode(panels),
        **{key: values[key] for key in ("race_curve", "config")},
    }
    briefing = Briefing(load_outlook(job), provenance, values["recessions"])
    body = briefing.body()
    texts = {"page": briefing.page(body), "text": briefing.lines(), "body": body}
    for name, text in texts.items():
        with replacing(job.output[name]) as scratch:
            scratch.write_text(text, encoding="utf-8")
    with replacing(job.output.workbook) as scratch:
        briefing.save_workbook(scratch)
    with filling(Path(job.output.page).with_name("figures"), Path(job.output.figures)) as folder:
        briefing.save_figures(folder)
