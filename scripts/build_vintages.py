"""Build the store of a macro panel's vintages, and the panel of the newest."""

import macroterm.workflow.warm

from dataclasses import replace

from pydantic import TypeAdapter

from macroterm import storage
from macroterm.settings.data import VintageFiles
from macroterm.sources.build import vintages_record
from macroterm.sources.fetching.locate import CORRECTION, Input
from macroterm.sources.vintage_store import write_vintages
from macroterm.sources.vintages import read_vintage_files
from macroterm.workflow.job import running

with running() as job:
    inputs = TypeAdapter(list[Input]).validate_python(job.values["inputs"])
    paths = [item.path for item in inputs]
    options = VintageFiles.model_validate(job.values["own"] or {"file": str(paths[0])})
    skipped: list[str] = []  # users can mend their own files, but not the publisher's
    vintages = read_vintage_files(paths, options, None if job.values["own"] else skipped)
    write_vintages(vintages, job.output.vintages)
    storage.write_macro(vintages.panel(), job.output.panel)
    record = vintages_record(job.wildcards.name, list(zip(inputs, paths, strict=True)), vintages)
    warnings = tuple(f"A vintage is skipped. {CORRECTION} {reason}" for reason in skipped)
    record = replace(record, notes=(*record.notes, *warnings), warnings=warnings)
    storage.write_record(record, job.output.record)
