"""Keeping a results folder true to its config, without losing a file that a user put there."""

import json
import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from macroterm.workflow.ledger import (
    Ledger,
    Receipt,
    digests_within,
    file_digest,
    is_internal,
    is_outside,
)

ASIDE = "set_aside"
NOTICE = "OUTDATED.txt"
NOTICE_TEXT = """\
These files were made under other settings or from other data than the last run's. That run did not
need them, or did not get to them. A run of the default target brings the folder up to date.

"""


def clear(ledger: Ledger, name: str) -> None:
    """Make way for an output. Only what a receipt vouches for is deleted."""
    path, written = ledger.results / name, ledger.recorded(name)
    for each in {name, *dict(written)}:
        file = ledger.results / each
        if file.is_file() and (each, file_digest(file)) in written:
            file.unlink()
        elif file.is_file():
            set_aside(ledger, each)
    _drop_if_empty(path)


def move_in(ledger: Ledger, scratch: Path, name: str) -> dict[str, str]:
    """Move a job's files into its output folder, beside any of the user's. Gives their digests."""
    files = {}
    for inner, digest in digests_within(scratch, scratch).items():
        file = ledger.results / name / inner
        if file.exists():
            set_aside(ledger, f"{name}/{inner}")
        file.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(scratch / inner, file)
        files[f"{name}/{inner}"] = digest
    (ledger.results / name).mkdir(exist_ok=True)
    shutil.rmtree(scratch)
    return files


def set_aside(ledger: Ledger, name: str) -> None:
    """Earlier files of the same name stay: this one then gets a number."""
    first = place = ledger.results / ASIDE / name
    numbers = count(2)
    while place.exists():
        place = first.with_stem(f"{first.stem}.{next(numbers)}")
    place.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(ledger.results / name, place)


def take_over(ledger: Ledger, studies: Iterable[str]) -> None:
    """List what release 0.1 wrote, which kept no receipts, to tell it from a user's files."""
    if ledger.folder.exists() or not (ledger.results / "logs").is_dir():
        return
    frames = ["forecasts.parquet", "fits.csv", "evaluation.csv", "term_premia.parquet"]
    names = [*frames, "report.html", "replication.csv", "provenance.json"]
    for record in ledger.results.glob("work/sources/*.json"):
        names.append(f"panels/{record.stem}.parquet")
    for part in (*studies, "race"):
        with suppress(OSError, ValueError, KeyError):
            file = ledger.results / "work" / part / "findings.json"
            found = json.loads(file.read_bytes())["record"]
            files = [frame for frame in frames if found[Path(frame).stem] is not None]
            files += [f"{t['name']}.{kind}" for t in found["tables"] for kind in ("csv", "tex")]
            files += [f"{chart['name']}.png" for chart in found["charts"]]
            files += [f"{estimate}.json" for estimate in found["estimates"]]
            names += [f"{part}/{file}" for file in files]
    ledger.write("first_release", Receipt(dict.fromkeys(names, "")))


def settle(
    ledger: Ledger, config: str, current: Collection[str], pending: Collection[str], whole: bool
) -> list[str]:
    """Deal with the files that are not true to `config`, and give the names of those that stay.

    `current` are the run's jobs that are up to date, and `pending` its others. After a `whole`
    run, one that made all that the config asks for, such files are set aside. Otherwise a later
    run may still want them, and they are listed in a notice.
    """
    fresh = {name for job in current for name in ledger.receipts[job].files}
    for job, receipt in list(ledger.receipts.items()):
        if job in current:
            kept = replace(receipt, config=config)
        elif job in pending:
            kept = replace(receipt, config="")
        else:
            files = {name: digest for name, digest in receipt.files.items() if name not in fresh}
            kept = replace(receipt, files=files)
        if kept != receipt:
            ledger.write(job, kept)

    names = {name for name in _outdated(ledger, config, current) - fresh if not is_internal(name)}
    outdated = sorted(name for name in names if (ledger.results / name).is_file())
    if whole:
        for name in outdated:
            set_aside(ledger, name)
            _drop_if_empty((ledger.results / name).parent)
        for job, receipt in list(ledger.receipts.items()):
            if job not in current and names.intersection(receipt.files):
                ledger.write(job, replace(receipt, files={}))
        outdated = []
    _write_notice(ledger.results / NOTICE, outdated)
    return outdated


def _outdated(ledger: Ledger, config: str, current: Collection[str]) -> set[str]:
    """Files from another config or other inputs, and those that were made from such files."""
    others = [receipt for job, receipt in ledger.receipts.items() if job not in current]
    names: set[str] = set()

    def differs(name: str, digest: str) -> bool:
        if is_outside(name):
            return Path(name).exists() and ledger.digest(name) != digest
        return ledger.digest(name) != digest or not names.isdisjoint(dict(ledger.recorded(name)))

    while found := [
        receipt
        for receipt in others
        if not names.issuperset(receipt.files)
        and (receipt.config != config or any(differs(*pair) for pair in receipt.inputs.items()))
    ]:
        names.update(*(receipt.files for receipt in found))
    return names


def _write_notice(file: Path, names: Iterable[str]) -> None:
    if lines := "".join(f"{name}\n" for name in names):
        file.write_text(NOTICE_TEXT + lines, encoding="utf-8")
    else:
        file.unlink(missing_ok=True)


def _drop_if_empty(folder: Path) -> None:
    with suppress(OSError):
        (folder / ".snakemake_timestamp").unlink(missing_ok=True)
        folder.rmdir()
