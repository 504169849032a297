"""Download one publisher's file."""

import macroterm.workflow.warm

from pathlib import Path

from pydantic import TypeAdapter

from macroterm.errors import InputError
from macroterm.settings.data import Downloads
from macroterm.settings.sources import Source
from macroterm.sources.fetching.download import download
from macroterm.sources.fetching.receipts import hold_place
from macroterm.workflow.job import running

with running() as job:
    name, source = TypeAdapter(tuple[str, Source]).validate_python(job.values["source"])
    try:
        download(name, source, Path(job.output.file), job.settings(Downloads, "downloads"))
    except InputError as error:
        if not job.values["optional"]:
            raise
        hold_place(Path(job.output.file), f"{error} `macroterm refresh` tries again.")
