"""Repeat the macro risks study under other timings, for the scorecard."""

from macroterm import storage
from macroterm.models.macro_risks.quarterly import joined
from macroterm.panels.known import known_at
from macroterm.settings.base import Sample
from macroterm.settings.macro_risks import MacroRisksStudy
from macroterm.studies.macro_risks.variants import variant_figures
from macroterm.workflow.job import running

with running() as job:
    macro = joined(*map(storage.read_macro, [job.input.macro, *job.input.more_macro]))
    yields = storage.read_yields(job.input.yields)
    known = known_at(None, yields, macro, job.settings(Sample, "sample"))
    real = storage.read_yields(job.input.real_yields[0]) if job.input.real_yields else None
    liquidity = storage.read_macro(job.input.liquidity[0]) if job.input.liquidity else None
    settings = job.settings(MacroRisksStudy, "study")
    figures = variant_figures(known, settings, real, liquidity, job.values["seed"])
    storage.write_record(figures, job.output.figures)
