"""Measure and test the race's forecasts."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.scoring.table import evaluate
from macroterm.settings.evaluation import ForecastTests
from macroterm.workflow.job import running

with running() as job:
    forecasts = storage.read_frame(job.input.forecasts)
    table = evaluate(forecasts, job.settings(ForecastTests, "tests"), job.values["seed"])
    storage.write_frame(table, job.output.evaluation)
