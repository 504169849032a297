"""Join the term premia of the models on the race's curve, and write what yields are made of."""

import macroterm.workflow.warm

import pandas as pd

from macroterm import storage
from macroterm.exhibits import Findings
from macroterm.fitted.premia import YieldParts
from macroterm.race.premia import SHADOW_COLUMNS, ModelPremia, joined_premia
from macroterm.workflow.job import running

with running() as job:
    batches = [storage.read_record(dict[str, ModelPremia], path) for path in job.input.premia]
    models = [premia for batch in batches for premia in batch.values()]
    parts = [model.rows for model in models]
    parts += [storage.read_record(Findings, path).term_premia for path in job.input.findings]
    storage.write_frame(joined_premia(parts), job.output.premia)
    rates = joined_premia((model.shadow_rates for model in models), SHADOW_COLUMNS)
    storage.write_frame(rates, job.output.shadow_rates)

    found = (batch["survey_anchored"].parts for batch in batches if "survey_anchored" in batch)
    curves = (storage.read_record(pd.DataFrame, path) for path in job.input.real_yields)
    split = (next(found, None) or YieldParts.empty()).with_real_yields(next(curves, pd.DataFrame()))
    for name, rows in vars(split).items():
        storage.write_frame(rows, job.output[name])
