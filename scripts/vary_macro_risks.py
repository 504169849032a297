"""Repeat the macro risks study under other timings, for the scorecard."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.settings.studies.macro_risks import MacroRisksStudy
from macroterm.studies.macro_risks.variants import variant_figures
from macroterm.workflow.job import running
from macroterm.workflow.macro_risks import load_data

with running() as job:
    known, real, liquidity = load_data(job)
    settings = job.settings(MacroRisksStudy, "study")
    figures = variant_figures(known, settings, real, liquidity, job.values["seed"])
    storage.write_record(figures, job.output.figures)
