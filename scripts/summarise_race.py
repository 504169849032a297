"""Turn the race's files into the full report's sections."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.exhibits import Findings
from macroterm.report.full import race_sections
from macroterm.report.names import naming
from macroterm.report.results import RaceResults
from macroterm.scoring.revisions import Revisions
from macroterm.studies.parts import merged
from macroterm.workflow.job import running
from macroterm.workflow.outlook import load_outlook

with running() as job, naming(job.values["own_models"]):
    given = job.input
    studies = [storage.read_record(Findings, path) for path in given.risks]
    race = RaceResults(
        **vars(load_outlook(job)),
        evaluation=storage.read_frame(given.evaluation),
        revisions=storage.read_record(Revisions, *given.revisions) if given.revisions else None,
        readings=tuple(reading for study in studies for reading in study.latest),
    )
    sections = race_sections(race)
    storage.write_record(sections, job.output.sections)
    storage.write_record(merged(sections.values(), "The race"), job.output.findings)
