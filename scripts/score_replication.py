"""Check each paper's claims, and set its figures beside the study's."""

import macroterm.workflow.warm

from pathlib import Path

import pandas as pd

from macroterm import storage
from macroterm.errors import InputError
from macroterm.exhibits import Findings
from macroterm.replication.scorecard import claims, scorecard
from macroterm.workflow.job import running

with running() as job:
    published = {Path(path).stem: Path(path) for path in job.input.published}
    studies = [
        (study, published[study], storage.read_record(Findings, findings).figures)
        for study, findings in job.by_part("findings").items()
    ]
    if not studies:
        raise InputError(" ".join(["`scorecard` has no study to score.", *job.left_out.values()]))
    storage.write_frame(pd.concat(scorecard(*study) for study in studies), job.output.scorecard)
    storage.write_frame(pd.concat(claims(*study) for study in studies), job.output.claims)
