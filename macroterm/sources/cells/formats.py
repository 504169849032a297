"""Any supported file as sheets of cells. The content decides the format, never the suffix."""

from pathlib import Path

from macroterm.errors import InputError, first_few
from macroterm.settings.tables import TableFile
from macroterm.sources.cells import files
from macroterm.sources.cells.data_frames import PARQUET_MARK, STATA_MARK, parquet_sheet, stata_sheet
from macroterm.sources.cells.sheet import Sheet
from macroterm.sources.cells.text import text_sheet
from macroterm.sources.cells.workbooks import workbook_sheets

_XLS_MARK = b"\xd0\xcf\x11\xe0"


def read_sheets(path: Path, options: TableFile) -> list[Sheet]:
    """The sheets of a workbook, or the one sheet of any other file, unpacked if need be."""
    name, content = path.name, _unpacked(path.name, files.read_bytes(path))
    if content.startswith(files.ZIP_MARK):
        return workbook_sheets(name, content, True, options.sheet)
    if content.startswith(_XLS_MARK):
        return workbook_sheets(name, content, False, options.sheet)
    if content.startswith(PARQUET_MARK):
        return [parquet_sheet(name, content)]
    if STATA_MARK.match(content):
        return [stata_sheet(name, content)]
    return [text_sheet(name, content, options.encoding)]


def _unpacked(name: str, content: bytes) -> bytes:
    """The one file in a .gz or .zip. An xlsx file is a zip too, and stays as it is."""
    if content.startswith(files.GZIP_MARK):
        return files.gunzipped(name, content)
    if not content.startswith(files.ZIP_MARK):
        return content
    archive = files.open_zip(name, content)
    members = files.members(archive)
    if "xl/workbook.xml" in members:
        return content
    if len(members) != 1:
        raise InputError(
            f"{name} is neither an xlsx workbook nor a zip of one table: it holds "
            f"{first_few(members) or 'nothing'}. Unzip it, or save the table as xlsx or CSV."
        )
    return files.read_member(name, archive, members[0])
