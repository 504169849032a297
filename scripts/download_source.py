"""Download one publisher's file. The run's jobs share a folder of notes on what failed."""

import macroterm.workflow.warm

from pathlib import Path

from pydantic import TypeAdapter

from macroterm.errors import InputError, printable
from macroterm.settings.data import Downloads
from macroterm.settings.sources import Source
from macroterm.sources.fetching.download import Undelivered, download
from macroterm.sources.fetching.receipts import hold_place
from macroterm.workflow.job import running

with running() as job:
    name, source = TypeAdapter(tuple[str, Source]).validate_python(job.values["source"])
    settings, notes = job.settings(Downloads, "downloads"), Path(job.values["notes"])
    silent = {host for file in notes.glob("*.hosts") for host in file.read_text().split()}
    try:
        download(name, source, Path(job.output.file), settings, silent, refresh=False)
    except InputError as error:
        if isinstance(error, Undelivered):
            notes.mkdir(parents=True, exist_ok=True)
            (notes / f"{name}.hosts").write_text("\n".join(silent))
            (notes / f"{name}.cause").write_text(printable(error.cause), encoding="utf-8")
        if not job.values["optional"]:
            raise
        hold_place(Path(job.output.file), f"{error} `macroterm refresh` tries again.")
