"""Run a batch of paths of all five Monte Carlo designs."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.studies.inflation_factor.monte_carlo import run_paths
from macroterm.workflow.job import running

with running() as job:
    rows = run_paths(job.paths(), job.values["seed"], job.values["variants"])
    storage.write_frame(rows, job.output.paths)
