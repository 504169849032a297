"""Build one macro panel from its files."""

import macroterm.workflow.warm

from pydantic import TypeAdapter

from macroterm import storage
from macroterm.errors import InputError
from macroterm.panels.provenance import PanelRecord
from macroterm.settings.tables import MacroFile
from macroterm.sources.build import build_macro
from macroterm.sources.fetching.locate import Input
from macroterm.sources.fetching.receipts import why_absent
from macroterm.workflow.job import running
from macroterm.workflow.left_out import LeftOut

with running() as job:
    inputs, base = TypeAdapter(list[Input]).validate_python(job.values["inputs"]), job.input.base
    paths, name = [item.path for item in inputs], job.wildcards.name
    if job.values["optional"]:
        for reason in filter(None, job.values["missing"] or map(why_absent, paths)):
            raise LeftOut(f"the panel {name}", reason)
    try:
        macro, record = build_macro(
            name,
            list(zip(inputs, paths, strict=True)),
            job.settings(MacroFile, "own") if job.values["own"] else None,
            (storage.read_macro(base[0]), storage.read_record(PanelRecord, base[1]))
            if base
            else None,
        )
    except InputError as error:
        if job.values["optional"]:
            raise LeftOut(f"the panel {name}", str(error)) from None
        raise
    storage.write_macro(macro, job.output.panel)
    storage.write_record(record, job.output.record)
