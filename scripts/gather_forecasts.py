"""Join every model's blocks and their outcomes, and add the combination and the pool."""

import macroterm.workflow.warm

import pandas as pd

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.race.gather import assemble_race, gathered, premia_by_origin
from macroterm.race.loop import Batch
from macroterm.race.premia import ModelPremia
from macroterm.settings.race import PoolRecipe
from macroterm.workflow.job import running

with running() as job:
    request, recipe = Request(*map(tuple, job.values["request"])), job.settings(PoolRecipe, "pool")
    batches = (storage.read_record(Batch, path) for path in job.input.batches)
    blocks, left_out = gathered(
        batches, job.values["optional"], "Its log is in logs/forecast_origins."
    )
    known = job.known()
    race = assemble_race(blocks, known, request, job.values["members"], recipe)
    batches = (storage.read_record(Batch, path) for path in job.input.warm_up)
    earlier, _ = gathered(batches, optional=[*blocks, *left_out])
    premia: dict[str, ModelPremia] = {}
    for path in job.input.premia:
        premia |= storage.read_record(dict[str, ModelPremia], path)
    failures = [premia[model].failure for model in blocks if model in premia]
    storage.write_frame(race.forecasts, job.output.forecasts)
    storage.write_frame(pd.concat([race.fits, *failures]), job.output.fits)
    storage.write_frame(premia_by_origin(blocks, request.maturities), job.output.premia_by_origin)
    warm_up = assemble_race(earlier, known, request, (), recipe) if earlier else None
    storage.write_frame(warm_up.forecasts if warm_up else race.forecasts[:0], job.output.warm_up)
    storage.write_record(left_out, job.output.left_out)
