"""Refit the macro-yields study's models at each origin of a batch, and forecast."""

import macroterm.workflow.warm

from pathlib import Path

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.race.store import Store
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.entrant import Entrant
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.recursion import Raced, forecast_batch
from macroterm.workflow.job import running

with running() as job:
    study = job.settings(MacroYieldsStudy, "study")
    benchmarks = job.settings(BenchmarkModel, "benchmarks")
    raced = None
    if race := job.values["race"]:
        raced = Raced(
            [Entrant(**entrant) for entrant in race["entrants"]],
            Request(*map(tuple, race["request"])),
            Store(Path(job.output.batch).parents[2] / "race" / "blocks", read_only=True),
        )
    recursions = forecast_batch(job.known(), study, benchmarks, *job.batch(), raced)
    storage.write_record(recursions, job.output.batch)
