"""Score the macro models in real time beside the same models on today's data."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.race.gather import assemble_race, gathered
from macroterm.race.loop import Batch
from macroterm.scoring.revisions import Revisions, compare_vintages
from macroterm.settings.race import PoolRecipe
from macroterm.workflow.job import running

with running() as job:
    request, recipe = Request(*map(tuple, job.values["request"])), job.settings(PoolRecipe, "pool")
    batches = [storage.read_record(Batch, path) for path in job.input.batches]
    blocks, left_out = gathered(batches, [model for batch in batches for model in batch.blocks])
    real_time = storage.read_frame(job.input.forecasts)
    revised = real_time[:0]
    if blocks:
        revised = assemble_race(blocks, job.known(), request, (), recipe).forecasts
    found = Revisions(compare_vintages(real_time, revised), left_out)
    storage.write_record(found, job.output.revisions)
