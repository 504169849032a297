"""Write one study's tables and figures into its folder, or the reason why it is left out."""

import macroterm.workflow.warm

from pathlib import Path

from macroterm import storage
from macroterm.errors import InputError
from macroterm.exhibits import Findings
from macroterm.report.publish import publish
from macroterm.workflow.job import running
from macroterm.workflow.study_folder import filling

with running() as job:
    absent = job.absent[0] if job.absent else None
    # Under settings of the user's own, a missing series may be a slip of the pen.
    if absent and not (absent.short_sample or job.values["at_defaults"]):
        raise InputError(absent.reason)
    with filling(Path(job.values["folder"]), Path(job.output.record)) as folder:
        if absent:
            note = f"{absent.part} is left out. {absent.reason}\n"
            (folder / "LEFT_OUT.txt").write_text(note, encoding="utf-8")
        else:
            findings = storage.read_record(Findings, job.input.findings[0])
            publish(findings, folder, job.values["own_models"], job.values["recessions"])
