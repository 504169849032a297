"""Refusing an xlsx workbook that is too large, by counting its XML tags without parsing them.

openpyxl builds a whole row, and all texts and styles, before it hands over a cell. A few hundred
kilobytes can unzip to more of these than the memory holds.
"""

import re
import zipfile
from collections.abc import Iterator

from macroterm.errors import InputError
from macroterm.sources.cells.files import MAX_CELLS, check_cells

_CHUNK_BYTES = 2**18
_MOST_TAGS = 500_000  # held at once; a full row has about 100,000
_MOST_TEXT_BYTES = 10**7  # between two tags; a full cell has 32,767 characters
_ROOT = re.compile(rb"<(?:\w+:)?(\w+)")
_ROW, _CELL = re.compile(rb"<(?:\w+:)?row[ />]"), re.compile(rb"<(?:\w+:)?c[ />]")
_LISTS = {b"sst": "texts", b"styleSheet": "styles", b"workbook": "sheets or names"}


def check_workbook(name: str, archive: zipfile.ZipFile, one_sheet: bool) -> None:
    """Raise InputError for a workbook beyond the limits. `one_sheet`: only one is to be read."""
    cells = []
    for part in archive.infolist():
        root = _ROOT.search(next(_chunks(name, archive, part), b""))
        if root and root[1] == b"worksheet":
            cells.append(_cells_in(name, _chunks(name, archive, part)))
        elif root and root[1] in _LISTS:
            # Entries that differ take room in the file, so a long list of them passes.
            tags = sum(chunk.count(b"<") for chunk in _chunks(name, archive, part))
            if tags > _MOST_TAGS + 4 * part.compress_size:
                raise _swollen(name, f"repeats its {_LISTS[root[1]]} too often to be read")
    check_cells(name, min(cells, default=0) if one_sheet else sum(cells))


def _cells_in(name: str, chunks: Iterator[bytes]) -> int:
    """About how many cells a sheet has, or rows if they are more. Counting stops at the limit."""
    cells = rows = held = 0
    for chunk in chunks:
        new_rows = len(_ROW.findall(chunk))
        held = 0 if new_rows else held + chunk.count(b"<")
        if held > _MOST_TAGS:
            raise _swollen(name, "has a row far longer than the 16,384 cells of a spreadsheet")
        cells, rows = cells + len(_CELL.findall(chunk)), rows + new_rows
        if max(cells, rows) > MAX_CELLS:
            break
    return max(cells, rows)


def _chunks(name: str, archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Iterator[bytes]:
    text = 0
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK_BYTES):
            text = 0 if b"<" in chunk else text + len(chunk)
            if text > _MOST_TEXT_BYTES:
                raise _swollen(name, "has a text far longer than a spreadsheet's cell holds")
            yield chunk


def _swollen(name: str, fault: str) -> InputError:
    return InputError(f"{name} {fault}. Copy the table to a new workbook, or save it as CSV.")
