"""Join the term premia of the models on the race's curve."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.exhibits import Findings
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
