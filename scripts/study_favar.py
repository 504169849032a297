"""Fit the no-arbitrage FAVAR and its rivals, and make the paper's tables and figures."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.settings.studies.favar import FavarStudy
from macroterm.studies.favar.findings import study_favar
from macroterm.workflow.job import running

with running() as job:
    findings = study_favar(job.known(), job.settings(FavarStudy, "study"), job.values["seed"])
    storage.write_record(findings, job.output.findings)
