"""Check each paper's claims, and set its figures beside the study's."""

from pathlib import Path

import pandas as pd

from macroterm import storage
from macroterm.evaluation.scorecard import claims, scorecard
from macroterm.exhibits import Findings
from macroterm.workflow.job import running

with running() as job:
    papers = zip(job.values["studies"], job.input.published, job.input.findings, strict=True)
    studies = [
        (study, Path(published), storage.read_record(Findings, findings).figures)
        for study, published, findings in papers
    ]
    storage.write_frame(pd.concat(scorecard(*study) for study in studies), job.output.scorecard)
    storage.write_frame(pd.concat(claims(*study) for study in studies), job.output.claims)
