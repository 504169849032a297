"""Download one publisher's file."""

from pathlib import Path

from pydantic import TypeAdapter

from macroterm.settings.data import Downloads
from macroterm.settings.sources import Source
from macroterm.sources.fetching.download import download
from macroterm.workflow.job import running

with running() as job:
    name, source = TypeAdapter(tuple[str, Source]).validate_python(job.values["source"])
    download(name, source, Path(job.output.file), job.settings(Downloads, "downloads"))
