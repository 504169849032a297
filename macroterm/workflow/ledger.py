"""The receipts in which a results folder records what made each of its files.

They hold digests of contents, and names within the folder. So a folder can be copied or moved, and
the time stamp of a file means nothing.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from macroterm.layout import RAW


@dataclass(frozen=True)
class Receipt:
    """What a finished job read and wrote.

    files, inputs: digests by name. spec: a digest for each key of the rule's `spec`.
    config: a digest of the last whole config that asked for exactly these files.
    left_out: reasons by part, from this job and from those before it.
    stands_for: the part that is left out, if the files only hold its place.
    excuse: what `left_out.excuse_for` allowed that part at the time.
    """

    files: dict[str, str]
    inputs: dict[str, str] = field(default_factory=dict)
    spec: dict[str, str] = field(default_factory=dict)
    config: str = ""
    seconds: float = 0.0
    left_out: dict[str, str] = field(default_factory=dict)
    stands_for: str | None = None
    excuse: str | None = None


@dataclass(frozen=True)
class Changes:
    """Why a job must run again: the files or keys that differ from its receipt."""

    outputs: list[str]
    inputs: list[str]
    settings: list[str]


class Ledger:
    """The receipts of one folder, by job. A job has the name of its log."""

    def __init__(self, results: str | Path) -> None:
        self.results = _absolute(results)
        self.folder = self.results / "ledger"

    @cached_property
    def receipts(self) -> dict[str, Receipt]:
        return {
            file.relative_to(self.folder).with_suffix("").as_posix(): receipt
            for file in sorted(self.folder.rglob("*.json"))
            if (receipt := _read(file))
        }

    def name(self, path: str | Path) -> str:
        """Relative for a file of the folder, and absolute for any other."""
        path = _absolute(path)
        ours = path.is_relative_to(self.results) and not path.is_relative_to(_absolute(RAW))
        return (path.relative_to(self.results) if ours else path).as_posix()

    def job(self, log: str) -> str:
        return self.name(log).removeprefix("logs/").removesuffix(".log")

    def covers(self, outputs: Iterable[str]) -> bool:
        """Whether a job with these outputs has a receipt. Targets and downloads have none."""
        names = list(map(self.name, outputs))
        return bool(names) and not any(map(is_outside, names))

    def recorded(self, name: str) -> list[tuple[str, str]]:
        """Names and digests of what jobs wrote as the file, or into the folder, of this name."""
        return [
            (file, digest)
            for receipt in self.receipts.values()
            for file, digest in receipt.files.items()
            if is_within(file, name)
        ]

    def maker(self, name: str, digest: str) -> Receipt | None:
        """The receipt of the job that wrote this input, if one did."""
        for receipt in self.receipts.values():
            inside = receipt.spec and any(file.startswith(f"{name}/") for file in receipt.files)
            if inside or receipt.files.get(name) == digest:
                return receipt
        return None

    def digest(self, name: str) -> str:
        """Of an input. A deleted file of `work/` counts as it was, until a job needs it."""
        path = self.results / name
        if path.is_file():
            return file_digest(path)
        written = {file: digest for file, digest in self.recorded(name) if digest}
        if name in written:
            return written[name]
        return value_digest(sorted((written or digests_within(path, path)).items()))

    def changes(
        self, receipt: Receipt, outputs: Iterable[str], inputs: Iterable[str], spec: Mapping
    ) -> Changes:
        written = {name for name in receipt.files if not self._intact(name, receipt.files[name])}
        for name in map(self.name, outputs):
            if not any(is_within(file, name) for file in receipt.files):
                written.add(name)
        now = {name: self.digest(name) for name in map(self.name, inputs)}
        before, after = _comparable(receipt.inputs), _comparable(now)
        read = [name for name, pair in zip(now, after, strict=True) if pair not in before]
        keys = spec_digests(spec)
        settings = [key for key in keys | receipt.spec if keys.get(key) != receipt.spec.get(key)]
        if before != after and not read:
            settings.append("the list of inputs")
        return Changes(sorted(written), read, settings)

    def _intact(self, name: str, digest: str) -> bool:
        path = self.results / name
        return file_digest(path) == digest if path.is_file() else is_internal(name)

    def write(self, job: str, receipt: Receipt) -> None:
        """A receipt without files is dropped."""
        file = self.folder / f"{job}.json"
        self.receipts[job] = receipt
        if not receipt.files:
            file.unlink(missing_ok=True)
            return
        file.parent.mkdir(parents=True, exist_ok=True)
        scratch = file.with_suffix(".part")
        scratch.write_text(json.dumps(asdict(receipt), indent=1), encoding="utf-8")
        scratch.replace(file)


def is_outside(name: str) -> bool:
    return name.startswith("/")


def is_within(name: str, folder: str) -> bool:
    return f"{name}/".startswith(f"{folder}/")


def is_internal(name: str) -> bool:
    return name.startswith(("work/", "logs/"))


def spec_digests(spec: Mapping[str, Any]) -> dict[str, str]:
    return {key: value_digest(value) for key, value in spec.items()}


def value_digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, default=str).encode()).hexdigest()[:24]


def file_digest(path: Path) -> str:
    status = path.stat()
    return _hashed(path, status.st_ino, status.st_ctime_ns, status.st_size)


def digests_within(path: Path, root: Path) -> dict[str, str]:
    """Of the file `path` or of all files in that folder, by their names within `root`."""
    files = filter(Path.is_file, [path, *sorted(path.rglob("*"))])
    return {
        file.relative_to(root).as_posix(): file_digest(file)
        for file in files
        if file.name != ".snakemake_timestamp"
    }


@cache
def _hashed(path: Path, *state: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:24]


def _comparable(inputs: Mapping[str, str]) -> list[tuple[str, str]]:
    """It does not matter where a data file or the package lies."""
    return [("" if is_outside(name) else name, digest) for name, digest in inputs.items()]


def _absolute(path: str | Path) -> Path:
    return Path(os.path.normpath(Path(path).absolute()))  # a link keeps its own name


def _read(file: Path) -> Receipt | None:
    """A damaged receipt vouches for nothing, so its job runs again."""
    try:
        receipt = Receipt(**json.loads(file.read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
    strays = any(is_outside(name) or ".." in name.split("/") for name in receipt.files)
    return None if strays else receipt
