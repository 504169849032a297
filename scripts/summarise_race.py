"""Turn the race's files into the outlook in detail, the premia and the standings."""

from pathlib import Path

from macroterm import storage
from macroterm.exhibits import Findings
from macroterm.report.full import merged, race_sections
from macroterm.report.names import naming
from macroterm.report.results import RaceResults
from macroterm.workflow.job import running
from macroterm.workflow.outlook import load_outlook

with running() as job, naming(job.values["own_models"]):
    given = job.input
    studies = [storage.read_record(Findings, path) for path in given.risks]
    race = RaceResults(
        **vars(load_outlook(job)),
        evaluation=storage.read_frame(given.evaluation),
        premia=storage.read_record(Findings, given.premia),
        readings=tuple(reading for study in studies for reading in study.latest),
    )
    sections = race_sections(race)
    sections |= {Path(path).stem: storage.read_record(Findings, path) for path in given.parts}
    storage.write_record(sections, job.output.sections)
    storage.write_record(merged(sections), job.output.findings)
