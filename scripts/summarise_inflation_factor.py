"""Tabulate the Monte Carlos, and join them with the application."""

import macroterm.workflow.warm

import pandas as pd

from macroterm import storage
from macroterm.studies.inflation_factor.application import Application
from macroterm.studies.inflation_factor.findings import findings_of
from macroterm.workflow.job import running

with running() as job:
    application = storage.read_record(Application, job.input.application)
    paths = pd.concat(map(storage.read_frame, job.input.paths))
    storage.write_record(findings_of(application, paths), job.output.findings)
