"""Build one macro panel from its files."""

from pathlib import Path

from pydantic import TypeAdapter

from macroterm import storage
from macroterm.panels.provenance import PanelRecord
from macroterm.settings.tables import MacroFile
from macroterm.sources.build import build_macro
from macroterm.sources.fetching.locate import Input
from macroterm.workflow.job import running

with running() as job:
    inputs, base = TypeAdapter(list[Input]).validate_python(job.values["inputs"]), job.input.base
    macro, record = build_macro(
        job.wildcards.name,
        list(zip(inputs, map(Path, job.input.files), strict=True)),
        job.settings(MacroFile, "own") if job.values["own"] else None,
        (storage.read_macro(base[0]), storage.read_record(PanelRecord, base[1])) if base else None,
    )
    storage.write_macro(macro, job.output.panel)
    storage.write_record(record, job.output.record)
