"""A file's bytes, within the limits that keep a wrong file from exhausting the machine."""

import gzip
import hashlib
import io
import os
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from macroterm.errors import InputError

MEGABYTE = 10**6
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNZIPPED_BYTES = 500 * MEGABYTE
MAX_CELLS = 8_000_000
MAX_LINE_CHARACTERS = 2_000_000

TABLE_SUFFIXES = (
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".xlsx",
    ".xls",
    ".parquet",
    ".dta",
    ".gz",
    ".zip",
)
_NO_DATA = (".", "~$", "readme", "licen")
ZIP_MARK, GZIP_MARK = b"PK\x03\x04", b"\x1f\x8b"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def read_bytes(path: Path) -> bytes:
    """A file's content, or an InputError if it cannot be read or is too large."""
    try:
        check_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the path.") from None
    check_size(path.name, len(content))
    return content


def tables_in(folder: Path) -> list[Path]:
    """A folder's files that may be tables, without those that systems and spreadsheets add."""
    try:
        paths = sorted(path for path in folder.iterdir() if path.is_file())
    except OSError as error:
        raise InputError(f"{folder} cannot be read: {error.strerror}. Check the path.") from None
    tables = [path for path in paths if path.suffix.lower() in TABLE_SUFFIXES]
    return [path for path in tables if not path.name.lower().startswith(_NO_DATA)]


def sha256(path: Path) -> str:
    """The hex digest of a file, or of the names and digests of a folder's tables."""
    if path.is_dir():
        listing = "".join(f"{sha256(file)}  {file.name}\n" for file in tables_in(path))
        return hashlib.sha256(os.fsencode(listing)).hexdigest()
    return hashlib.sha256(read_bytes(path)).hexdigest()


def check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB. Keep only the "
            "dates and columns that you need."
        )


def check_cells(name: str, count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(
            f"{name} has more than the limit of {MAX_CELLS:,} cells. Keep only the dates and "
            "columns that you need."
        )


def is_web_page(content: bytes) -> bool:
    start = content[:1000].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    return start.startswith((b"<!", b"<html", b"<head", b"<body", b"<script", b"<?xml"))


def open_zip(name: str, content: bytes) -> zipfile.ZipFile:
    """The archive, if its stated sizes are within the limit; zipfile never reads past them."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _DAMAGE:
        raise damaged(name, "zip file") from None
    if sum(member.file_size for member in archive.infolist()) > MAX_UNZIPPED_BYTES:
        raise InputError(
            f"{name} unzips to more than the limit of {MAX_UNZIPPED_BYTES // MEGABYTE} MB. Keep "
            "only the dates and columns that you need."
        )
    return archive


def members(archive: zipfile.ZipFile) -> list[str]:
    """The archive's files, without the hidden ones that macOS adds or a read-me beside others."""
    names = [item.filename for item in archive.infolist() if not item.is_dir()]
    names = [name for name in names if not PurePosixPath(name).name.startswith(".")]
    data = [name for name in names if not PurePosixPath(name).name.lower().startswith(_NO_DATA)]
    return data or names


def read_member(name: str, archive: zipfile.ZipFile, member: str) -> bytes:
    size = archive.getinfo(member).file_size
    check_size(f"{member} in {name}", size)
    try:
        with archive.open(member) as file:
            return file.read(size)
    except _DAMAGE:
        raise damaged(name, "zip file") from None


def gunzipped(name: str, content: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(content)) as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except _DAMAGE:
        raise damaged(name, "gzip file") from None
    check_size(f"{name}, unzipped,", len(content))
    return content


def damaged(name: str, kind: str) -> InputError:
    return InputError(f"{name} is a damaged or encrypted {kind}. Save or download it again.")
