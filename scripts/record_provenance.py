"""Record the input files, the config and the package versions."""

import macroterm.workflow.warm

from pathlib import Path

from macroterm import storage
from macroterm.panels.provenance import PanelRecord, write_provenance
from macroterm.workflow.job import running

with running() as job:
    panels = {Path(path).stem: storage.read_record(PanelRecord, path) for path in job.input.records}
    write_provenance(panels, job.values["config"], job.values["race_curve"], job.output.provenance)
