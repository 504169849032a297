"""A study's folder of tables and figures, in which users keep files of their own too.

Snakemake deletes an output folder with all that is in it. So no job declares this one. The folder
has a list of the files that were written to it, and only those are ever deleted.
"""

import hashlib
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from macroterm.files import replacing

ASIDE = "set_aside"
LIST = ".written.json"


@contextmanager
def filling(folder: Path, record: Path) -> Iterator[Path]:
    """An empty folder, whose files take the place of the last run's in `folder` after the block.

    A file that is in the way and not as it was written goes to set_aside/. `record` gets a copy of
    the new list.
    """
    scratch = record.with_suffix("")
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir(parents=True)
    yield scratch
    old, new = _written(folder), {file.name: _digest(file) for file in sorted(scratch.iterdir())}
    folder.mkdir(exist_ok=True)
    for file in [file for file in folder.iterdir() if file.name in old | new]:
        if file.is_file() and _digest(file) in (old.get(file.name), new.get(file.name)):
            file.unlink()
        else:
            _set_aside(file)
    for path in (folder / LIST, record):
        with replacing(path) as draft:
            draft.write_text(json.dumps(new, indent=1), encoding="utf-8")
    for name in new:
        shutil.move(scratch / name, folder / name)
    scratch.rmdir()


def is_whole(folder: Path) -> bool:
    """Whether the folder has its list, and every file on it."""
    return (folder / LIST).is_file() and all((folder / name).exists() for name in _written(folder))


def _written(folder: Path) -> dict[str, str]:
    """Digests by file name. Format 2 of the results folder kept them in ledger/."""
    with suppress(OSError, ValueError):
        return dict(json.loads((folder / LIST).read_bytes()))
    with suppress(OSError, ValueError, KeyError):
        receipt = folder.parent / "ledger" / "publish_study" / f"{folder.name}.json"
        return {Path(k).name: v for k, v in json.loads(receipt.read_bytes())["files"].items()}
    return {}


def _set_aside(file: Path) -> None:
    """Earlier files of the same name stay: this one then gets a number."""
    first = file.parents[1] / ASIDE / file.parent.name / file.name
    places = (first.with_stem(f"{first.stem}.{n}") if n > 1 else first for n in count(1))
    first.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(file, next(place for place in places if not place.exists()))


def _digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()[:24]
