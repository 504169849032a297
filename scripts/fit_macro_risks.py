"""Estimate the supply and demand shocks, their risks, and the term structure."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.models.macro_risks.model import fit_supported
from macroterm.settings.studies.macro_risks import MacroRisksModel
from macroterm.workflow.job import running
from macroterm.workflow.macro_risks import load_data

with running() as job:
    known, real, liquidity = load_data(job)
    settings = job.settings(MacroRisksModel, "model")
    model = fit_supported(known, settings, real, liquidity, job.values["seed"])
    storage.write_record(model, job.output.fit)
