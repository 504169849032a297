"""Fit the canonical model's families, and compare each with its factor-VAR."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.settings.studies.canonical import CanonicalStudy
from macroterm.studies.canonical.findings import study
from macroterm.workflow.job import running

with running() as job:
    findings = study(job.known(), job.settings(CanonicalStudy, "settings"), job.values["seed"])
    storage.write_record(findings, job.output.findings)
