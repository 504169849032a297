"""Build the macro risks study's tables and figures."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.models.macro_risks.model import MacroRisksFit
from macroterm.settings.studies.macro_risks import MacroRisksStudy
from macroterm.studies.macro_risks.findings import findings
from macroterm.studies.macro_risks.paths import PathFit
from macroterm.workflow.job import running

with running() as job:
    fit = storage.read_record(MacroRisksFit, job.input.fit)
    paths = [each for file in job.input.refits for each in storage.read_record(list[PathFit], file)]
    found = findings(
        fit,
        job.known().yields,
        paths,
        job.settings(MacroRisksStudy, "study"),
        job.values["maturities"],
        job.values["seed"],
    )
    for file in job.input.variants:
        found.figures.update(storage.read_record(dict[str, float], file))
    storage.write_record(found, job.output.findings)
