"""Fetching a source: its addresses in turn, bounded retries, and a check before it is kept."""

import hashlib
import io
import logging
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from time import sleep
from urllib.parse import urlsplit

import pandas as pd

from macroterm.errors import InputError
from macroterm.files import replacing
from macroterm.panels.calendar import months
from macroterm.settings.data import Downloads
from macroterm.settings.sources import SOURCES, Source, fred_md_vintage
from macroterm.sources.cells import files
from macroterm.sources.fetching.locate import (
    CORRECTION,
    best_name,
    check_header,
    is_archive,
    release_of,
    remedy,
)
from macroterm.sources.fetching.receipts import why_absent, write_receipt
from macroterm.sources.fetching.transfer import (
    Absent,
    Body,
    Failure,
    Silence,
    TransientFailure,
    transfer,
)
from macroterm.sources.recognise import read_source
from macroterm.sources.tables.monthly import MonthlyTable

VINTAGES_BACK = 12  # months in which the newest vintage is looked for
FIRST_END = 2025  # the earliest year that a rolling file name can have
LONGEST_WAIT = 120.0
PATIENCE = 60.0  # seconds in all for a host that does not answer, unless one time-out is longer
MONTHS_UNTIL_DUE = 2  # a vintage appears during the month after its name

console = logging.getLogger("macroterm.progress")


class Undelivered(InputError):
    """A download failed. `cause` is the message without its advice."""

    def __init__(self, cause: str, advice: str) -> None:
        super().__init__(f"{cause} {advice}")
        self.cause = cause


class _Unusable(TransientFailure):
    """What came is refused by the source's reader."""


@dataclass(frozen=True)
class _Client:
    settings: Downloads
    silent: set[str]
    refresh: bool


def download(
    name: str,
    source: Source,
    target: Path,
    settings: Downloads,
    silent: set[str] | None = None,
    refresh: bool = True,
) -> bool:
    """Bring `target` up to date, and return whether it changed. If not, it is not touched.

    The hosts in `silent` are not asked, and one that never answers is added to it. Without
    `refresh`, a run needs the file, and can go on with the archives if it finds no later vintage.
    """
    if not source.addresses:
        raise InputError(f"{source.title} ({name}) has no address. {remedy(name, source)}")
    fetch = _with_new_vintages if source.layout == "recent" else _fetched
    client = _Client(settings, set() if silent is None else silent, refresh)
    try:
        address, content = fetch(source, target, client)
    except Failure as failure:
        kept = (
            f" The earlier {target} is kept." if target.exists() and not why_absent(target) else ""
        )
        raise Undelivered(
            f"{source.title} ({name}) could not be downloaded from {failure}.{kept}",
            f"{remedy(name, source)} If it has moved, set `data.downloads.addresses.{name}`.",
        ) from None
    if not content or _holds(target, content):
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


def _fetched(source: Source, target: Path, client: _Client) -> tuple[str, bytes]:
    """The first address that has the file, and the file. A failure names the address first."""
    *others, last = dict.fromkeys(candidates(source, date.today()))
    for count, address in enumerate((*others, last), start=1):
        try:
            return address, _with_retries(source, address, target, client)
        except Failure as failure:
            # Only a file that is not there leads on: an outage must not yield an older vintage.
            absent = isinstance(failure, Absent)
            if address == last or not absent:
                tried = f" (the last of {count} addresses tried)" if count > 1 else ""
                raise (Absent if absent else Failure)(f"{address}{tried}: {failure}") from None
    raise AssertionError("the last address returns or raises")


def _with_new_vintages(source: Source, target: Path, client: _Client) -> tuple[str, bytes]:
    """The zip file `target` with the vintages that it and the archive lack. Empty: leave it."""
    held = _held_vintages(target)
    archive = _held_vintages(target.with_name(SOURCES["fred_md_from_2015"].file), contents=False)
    dated = tuple(address for address in source.addresses if "{month}" in address)
    if not dated:
        raise Failure(f"{source.addresses[0]}: the address lacks {{year}} and {{month}}")
    after = pd.Period(max(archive, default=f"{FIRST_END}-12"), "M")
    now = pd.Period(date.today(), "M")

    def vintage(month: str) -> bytes:
        single = replace(fred_md_vintage(month), addresses=dated)
        with suppress(Absent):  # not out yet, skipped by the publisher, or malformed
            return _fetched(single, target / single.file, client)[1]
        return b""

    wanted = [month for month in map(str, months(after + 1, now)) if month not in held]
    new = {month: content for month in wanted if (content := vintage(month))}
    newest, due = max([*held, str(after)]), now - MONTHS_UNTIL_DUE
    if not new and newest < str(due):
        lacking = f"there is no vintage after {newest}, although that of {due} should be out"
        # The publisher is only late if the newest one at hand is still where it was.
        if client.refresh and not (newest in held and vintage(newest)):
            raise Failure(f"{dated[0].rpartition('/')[0]}: {lacking}")
        console.warning("Warning: %s: %s.", source.title, lacking)
    if not new and client.refresh:
        return dated[0], b""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as gathered:
        for month, content in sorted((held | new).items()):
            # A bare ZipInfo has no time, so that the same vintages make the same file.
            gathered.writestr(zipfile.ZipInfo(f"{month}.csv"), content, zipfile.ZIP_DEFLATED)
    return dated[0], buffer.getvalue()


def _held_vintages(path: Path, contents: bool = True) -> dict[str, bytes]:
    try:
        return _vintages_in(path.name, files.read_bytes(path), contents)
    except InputError:  # not there, or damaged: it is fetched again
        return {}


def _vintages_in(name: str, content: bytes, contents: bool = True) -> dict[str, bytes]:
    archive = files.open_zip(name, content)
    return {
        release[0]: files.read_member(name, archive, member) if contents else b""
        for member in files.members(archive)
        if (release := release_of(Path(member).name))
    }


def _with_retries(source: Source, address: str, target: Path, client: _Client) -> bytes:
    settings, host = client.settings, urlsplit(address).netloc
    if host in client.silent:
        raise Failure(f"{host} did not answer for another file, and was not asked again")
    attempt, unanswered = 0, 0.0
    while True:
        try:
            body = transfer(address, settings)
            # A connection seldom breaks twice at the same byte.
            if not body.whole and transfer(address, settings).content != body.content:
                raise TransientFailure("it states no length, and sent two different files")
            return _checked(source, address, body, target)
        except TransientFailure as fault:
            attempt += 1
            if fault.wait > LONGEST_WAIT:
                raise Failure(f"{fault} and asks to wait {fault.wait:.0f} s") from None
            wait = max(fault.wait, min(2.0**attempt, LONGEST_WAIT))
            spent = attempt > settings.retries
            if isinstance(fault, Silence):
                unanswered += settings.timeout + wait
                if spent := spent or unanswered + settings.timeout > PATIENCE:
                    client.silent.add(host)
            vintage = source.layout == "fred_md" and release_of(address.rpartition("/")[2])
            if isinstance(fault, _Unusable) and vintage and (spent or attempt > 1):
                console.warning("Warning: %s is skipped: %s. %s", address, fault, CORRECTION)
                raise Absent(str(fault)) from None
            if spent:
                tried = f" ({attempt} attempts)" if attempt > 1 else ""
                raise Failure(f"{fault}{tried}") from None
            console.warning("%s: %s; trying again in %.0f s", source.file, fault, wait)
            sleep(wait)


def _checked(source: Source, address: str, body: Body, target: Path) -> bytes:
    """The source's own file out of the body, once its reader has accepted it."""
    content, whole = body
    try:
        if source.layout == "archive":
            return _checked_archive(source, content, target)
        if is_archive(address):
            content, whole = _member(source, address.rpartition("/")[2], content), True
        if _holds(target, content):
            return content
        if source.layout == "fred_md":
            check_header(source.file, content)
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, source.file)
            copy.write_bytes(content)
            came = read_source(source, copy)
    except InputError as error:
        raise _Unusable(f"what came is unusable [{error}]") from None
    last = came.monthly.index[-1]
    if source.vintage and str(last) > source.vintage:
        raise Absent(f"what came runs to {last}, so it is not vintage {source.vintage}")
    try:
        kept = read_source(source, target)
    except InputError:  # not there, or damaged: anything readable is better
        return content
    if last < kept.monthly.index[-1]:
        raise Failure(f"what came ends in {last}, and the copy at hand in {kept.monthly.index[-1]}")
    if not whole and _looks_cut(content, came, target.read_bytes(), kept):
        raise TransientFailure("it states no length, and what came seems to lack its end")
    return content


def _looks_cut(content: bytes, came: MonthlyTable, old: bytes, kept: MonthlyTable) -> bool:
    """Whether a download seems a truncated copy of `old`, at either end of its dates."""
    return (
        old.startswith(content)
        or (old.endswith(b"\n") and not content.endswith(b"\n"))
        or came.last_date < kept.last_date
        or came.monthly.index[0] > kept.monthly.index[0]
    )


def _checked_archive(source: Source, content: bytes, target: Path) -> bytes:
    came = _vintages_in(source.file, content)  # reading a member tests its checksum
    if not came:
        raise Absent("the archive holds no vintages")
    if lost := sorted(_held_vintages(target, contents=False).keys() - came.keys()):
        raise Failure(f"what came lacks the vintage {lost[0]}, which the copy at hand has")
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
