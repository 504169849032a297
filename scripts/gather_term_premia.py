"""Join the term premia of the models on the race's curve."""

from macroterm import storage
from macroterm.evaluation.premia import ModelPremia, joined_premia
from macroterm.exhibits import Findings
from macroterm.workflow.job import running

with running() as job:
    batches = [storage.read_record(dict[str, ModelPremia], path) for path in job.input.premia]
    parts = [premia.rows for batch in batches for premia in batch.values()]
    parts += [storage.read_record(Findings, path).term_premia for path in job.input.findings]
    storage.write_frame(joined_premia(parts), job.output.premia)
