"""Extract the inflation factor from the price panel, and explain and forecast bond returns."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.settings.studies.inflation_factor import InflationFactorStudy
from macroterm.studies.inflation_factor.application import run_application
from macroterm.workflow.job import running

with running() as job:
    settings = job.settings(InflationFactorStudy, "settings")
    seed, variants, united_states = (job.values[k] for k in ("seed", "variants", "united_states"))
    application = run_application(job.known(), settings, seed, variants, united_states)
    storage.write_record(application, job.output.application)
