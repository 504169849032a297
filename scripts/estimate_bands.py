"""Put a distribution around the forecasts, draw from the last one, and score the others."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.settings.evaluation import EvaluationSettings
from macroterm.settings.race import PoolRecipe
from macroterm.workflow.job import running

with running() as job:
    summary, quantiles, draws = measure_uncertainty(
        storage.read_frame(job.input.forecasts),
        job.known().yields,
        job.settings(PoolRecipe, "pool"),
        job.settings(EvaluationSettings, "settings"),
        storage.read_frame(job.input.warm_up) if job.input.warm_up else None,
        job.values["united_states"],
    )
    storage.write_frame(quantiles, job.output.quantiles)
    storage.write_frame(draws, job.output.draws)
    storage.write_frame(summary.probabilities, job.output.probabilities)
    storage.write_frame(summary.scores, job.output.scores)
    storage.write_record(summary, job.output.summary)
