"""Evaluate the macro-yields study's forecasts, and gather its tables and figures."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.race.rows import Recursion
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.bootstrap import Draw
from macroterm.studies.macro_yields.findings import summarise
from macroterm.studies.macro_yields.in_sample import InSample
from macroterm.workflow.job import running

with running() as job:
    findings = summarise(
        storage.read_record(InSample, job.input.in_sample),
        [one for path in job.input.batches for one in storage.read_record(list[Recursion], path)],
        [one for path in job.input.draws for one in storage.read_record(list[Draw], path)],
        job.settings(MacroYieldsStudy, "study"),
        job.values["seed"],
    )
    storage.write_record(findings, job.output.findings)
