"""Re-estimate both shocks' processes on one batch of simulated paths."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.models.macro_risks.model import MacroRisksFit
from macroterm.studies.macro_risks.paths import refit_paths
from macroterm.workflow.job import running

with running() as job:
    risks = storage.read_record(MacroRisksFit, job.input.fit).risks
    refits = refit_paths(risks, job.values["constant"], job.paths(), job.values["seed"])
    storage.write_record(refits, job.output.refits)
