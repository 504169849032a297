"""Build one zero curve from its file."""

import macroterm.workflow.warm

from pydantic import TypeAdapter

from macroterm import storage
from macroterm.errors import InputError
from macroterm.panels.provenance import PanelRecord
from macroterm.settings.tables import CurveFile
from macroterm.sources.build import build_curve
from macroterm.sources.fetching.locate import Input
from macroterm.sources.fetching.receipts import why_absent
from macroterm.workflow.job import running

with running() as job:
    inputs, base = TypeAdapter(list[Input]).validate_python(job.values["inputs"]), job.input.base
    if inputs[0].source and (reason := why_absent(inputs[0].path)):
        raise InputError(reason)  # TIPS, which the surveys can do without
    yields, record = build_curve(
        job.wildcards.name,
        [(item, item.path) for item in inputs],
        job.settings(CurveFile, "own") if job.values["own"] else None,
        job.values["interpolate"],
        (storage.read_yields(base[0]), storage.read_record(PanelRecord, base[1])) if base else None,
    )
    storage.write_yields(yields, job.output.panel)
    storage.write_record(record, job.output.record)
