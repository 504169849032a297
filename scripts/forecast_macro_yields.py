"""Refit the macro-yields study's models at each origin of a batch, and forecast."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.recursion import forecast_batch
from macroterm.workflow.job import running

with running() as job:
    study = job.settings(MacroYieldsStudy, "study")
    benchmarks = job.settings(BenchmarkModel, "benchmarks")
    recursions = forecast_batch(job.known(), study, benchmarks, *job.batch())
    storage.write_record(recursions, job.output.batch)
