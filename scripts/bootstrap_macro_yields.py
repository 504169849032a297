"""Re-estimate the macro-yields model on a batch of bootstrap samples."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.models.macro_yields.fit import fit
from macroterm.settings.studies.macro_yields import MacroYieldsModel
from macroterm.studies.macro_yields.bootstrap import bootstrap
from macroterm.studies.macro_yields.variants import data_for
from macroterm.workflow.job import running

with running() as job:
    model = job.settings(MacroYieldsModel, "model")
    # The fit takes a tenth of a second: repeating it frees this job from the in-sample one.
    fitted = fit(data_for(job.known(), [model]), model)
    seed, from_estimate = job.values["seed"], job.values["from_estimate"]
    draws = bootstrap(fitted, job.paths(), seed, from_estimate) if fitted.status.converged else []
    storage.write_record(draws, job.output.draws)
