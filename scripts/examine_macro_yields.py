"""Fit the macro-yields model and its variants to the whole sample."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.in_sample import examine
from macroterm.workflow.job import running

with running() as job:
    study = job.settings(MacroYieldsStudy, "study")
    in_sample = examine(job.known(), study, job.settings(BenchmarkModel, "benchmarks"))
    storage.write_record(in_sample, job.output.in_sample)
