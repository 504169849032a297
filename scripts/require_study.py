"""Fail with the study's reason if it was left out."""

import macroterm.workflow.warm

from macroterm.errors import InputError
from macroterm.workflow.job import running

with running() as job:
    if job.absent:
        raise InputError(job.absent[0].reason)
