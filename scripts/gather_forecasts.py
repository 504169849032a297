"""Join every model's blocks and their outcomes, and add the combination and the pool."""

import pandas as pd

from macroterm import storage
from macroterm.evaluation.combination import assemble_race
from macroterm.evaluation.premia import ModelPremia
from macroterm.evaluation.race import Batch, gathered, premia_by_origin
from macroterm.models.interface import Request
from macroterm.settings.race import PoolRecipe
from macroterm.workflow.job import running

with running() as job:
    request, recipe = Request(*map(tuple, job.values["request"])), job.settings(PoolRecipe, "pool")
    batches = (storage.read_record(Batch, path) for path in job.input.batches)
    blocks, left_out = gathered(batches, job.values["optional"])
    race = assemble_race(blocks, job.known(), request, job.values["members"], recipe)
    premia: dict[str, ModelPremia] = {}
    for path in job.input.premia:
        premia |= storage.read_record(dict[str, ModelPremia], path)
    failures = [premia[model].failure for model in blocks if model in premia]
    storage.write_frame(race.forecasts, job.output.forecasts)
    storage.write_frame(pd.concat([race.fits, *failures]), job.output.fits)
    storage.write_frame(premia_by_origin(blocks, request.maturities), job.output.premia_by_origin)
    storage.write_record(left_out, job.output.left_out)
