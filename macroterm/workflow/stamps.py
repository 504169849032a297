"""Whether Snakemake's records still describe a results folder.

Snakemake keeps them by path, in .snakemake/, so they do not travel with a folder that is copied,
moved or restored. Each job therefore leaves a stamp in both places. Where the two sets differ, the
folder gets a new *generation*: a random word that is a parameter of every rule, in a file that the
first rules take as an input. Snakemake's own triggers then make everything once more.
"""

import hashlib
import os
import shutil
import time
import uuid
from dataclasses import dataclass
from pathlib import Path

from macroterm.files import replacing


@dataclass(frozen=True)
class Stamps:
    """`results` is the folder as the rules spell it, since Snakemake's records go by that."""

    results: str

    @property
    def marker(self) -> Path:
        """The file that holds the generation."""
        return self._ours.parent / "generation"

    def generation(self, check: bool) -> str:
        """The folder's generation, which `check` renews first if the stamps call for it."""
        if check:
            found = self.found()
            expected = {file.name: file.read_text() for file in self._ours.glob("[!.]*")}
            if found != expected or not self.marker.exists():
                self._renew(found)
        return self.marker.read_text()

    def found(self) -> dict[str, str]:
        """The stamps in the results folder, by name."""
        return {file.name: _signature(file) for file in self._theirs.glob("[!.]*.stamp")}

    def leave(self, job: str) -> None:
        """Note in both places that this job has written to the folder."""
        file = self._theirs / f"{hashlib.sha256(job.encode()).hexdigest()[:16]}.stamp"
        _write(file, uuid.uuid4().hex)
        os.utime(file, (now := int(time.time()), now))  # as every node of a cluster will see it
        _write(self._ours / file.name, _signature(file))

    def _renew(self, found: dict[str, str]) -> None:
        # An archive from another time zone has files from the future, which would look fresh.
        past, folder = time.time() - 2, Path(self.results)
        for file in (*folder.glob("*"), *folder.glob("work/**/*")):
            if file.is_file() and file.suffix != ".stamp" and file.stat().st_mtime > past:
                os.utime(file, (past, past))
        _write(self.marker, uuid.uuid4().hex)
        shutil.rmtree(self._ours, ignore_errors=True)
        for name, signature in found.items():
            _write(self._ours / name, signature)

    @property
    def _theirs(self) -> Path:
        return Path(self.results, "work", "stamps")

    @property
    def _ours(self) -> Path:
        key = hashlib.sha256(self.results.encode()).hexdigest()[:16]
        return Path(".snakemake", "macroterm", key, "stamps")


def _signature(stamp: Path) -> str:
    """With the time, since a copy that loses the files' times also loses their order."""
    return f"{stamp.read_bytes().hex()} {int(stamp.stat().st_mtime)}"


def _write(file: Path, text: str) -> None:
    with replacing(file) as scratch:
        scratch.write_text(text)
