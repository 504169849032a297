"""Fetching a source: its addresses in turn, bounded retries, and a check before it is kept."""

import hashlib
import logging
import tempfile
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from time import sleep

import pandas as pd

from macroterm.errors import InputError
from macroterm.settings.data import Downloads
from macroterm.settings.sources import Source
from macroterm.sources.cells import files
from macroterm.sources.fetching.locate import best_name, is_archive, remedy
from macroterm.sources.fetching.receipts import write_receipt
from macroterm.sources.fetching.transfer import Absent, Failure, TransientFailure, transfer
from macroterm.sources.recognise import read_source
from macroterm.storage import replacing

VINTAGES_BACK = 12  # months in which the newest vintage is looked for
FIRST_END = 2025  # the earliest year that a rolling file name can have
LONGEST_WAIT = 120.0

console = logging.getLogger("macroterm.progress")


def download(name: str, source: Source, target: Path, settings: Downloads) -> bool:
    """Bring `target` up to date, and say whether it changed. If not, it is not even touched."""
    addresses = list(dict.fromkeys(candidates(source, date.today())))
    if not addresses:
        raise InputError(f"{source.title} ({name}) has no address. {remedy(source)}")
    for address in addresses:
        try:
            content = _with_retries(source, address, target, settings)
            break
        except Failure as failure:
            # Only a file that is not there leads on: an outage must not yield an older vintage.
            if isinstance(failure, Absent) and address != addresses[-1]:
                continue
            earlier = addresses.index(address)
            others = f" (the last of {earlier + 1} addresses tried)" if earlier else ""
            kept = f" The earlier {target} is kept." if target.exists() else ""
            raise InputError(
                f"{source.title} ({name}) could not be downloaded from {address}{others}: "
                f"{failure}.{kept} {remedy(source)} If it has moved, set "
                f"`data.downloads.addresses.{name}`."
            ) from None
    if _holds(target, content):
        return False
    try:
        with replacing(target) as scratch:
            scratch.write_bytes(content)
        write_receipt(target, address, hashlib.sha256(content).hexdigest())
    except OSError as error:
        raise InputError(f"{target} cannot be written: {error.strerror}.") from None
    return True


def candidates(source: Source, today: date) -> Iterator[str]:
    """The source's addresses with their dates filled in, newest first."""
    now = pd.Period(today, "M")
    vintages = [source.vintage] if source.vintage else [str(now - n) for n in range(VINTAGES_BACK)]
    dated = [address for address in source.addresses if "{month}" in address]
    for vintage in vintages:
        for address in dated:
            yield address.replace("{year}", vintage[:4]).replace("{month}", vintage[5:])
    for address in source.addresses:
        if "{end}" in address:
            ends = range(max(today.year, FIRST_END), FIRST_END - 1, -1)
            yield from (address.replace("{end}", str(end)) for end in ends)
        elif address not in dated:
            yield address


def _with_retries(source: Source, address: str, target: Path, settings: Downloads) -> bytes:
    attempt = 0
    while True:
        try:
            return _checked(source, address, transfer(address, settings.timeout), target)
        except TransientFailure as fault:
            attempt += 1
            if fault.wait > LONGEST_WAIT:
                raise Failure(f"{fault} and asks to wait {fault.wait:.0f} s") from None
            if attempt > settings.retries:
                raise Failure(f"{fault}{f' ({attempt} attempts)' * (attempt > 1)}") from None
            wait = max(fault.wait, min(2.0**attempt, LONGEST_WAIT))
            console.warning("%s: %s; trying again in %.0f s", source.file, fault, wait)
            sleep(wait)


def _checked(source: Source, address: str, content: bytes, target: Path) -> bytes:
    """The source's own file out of `content`, once its reader has accepted it."""
    try:
        if is_archive(address):
            content = _member(source, address.rpartition("/")[2], content)
        if _holds(target, content):
            return content
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, source.file)
            copy.write_bytes(content)
            months = read_source(source, copy).monthly.index
    except InputError as error:
        raise TransientFailure(f"what came is unusable [{error}]") from None
    if source.vintage and str(months[-1]) > source.vintage:
        raise Absent(f"what came runs to {months[-1]}, so it is not vintage {source.vintage}")
    kept = _last_month(source, target)
    if kept and months[-1] < kept:
        raise Failure(f"what came ends in {months[-1]}, and the copy at hand in {kept}")
    return content


def _member(source: Source, name: str, content: bytes) -> bytes:
    archive = files.open_zip(name, content)
    member = best_name(source, files.members(archive))
    if member is None:
        raise Absent(f"the archive does not hold {source.file}")
    return files.read_member(name, archive, member)


def _holds(target: Path, content: bytes) -> bool:
    same_size = target.is_file() and target.stat().st_size == len(content)
    return same_size and target.read_bytes() == content


def _last_month(source: Source, path: Path) -> pd.Period | None:
    try:
        return read_source(source, path).monthly.index[-1]
    except InputError:  # not there, or damaged: anything readable is better
        return None
