import gzip
import io
import struct
import zipfile

import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.sources.cells import files
from macroterm.sources.describe import read_file

TEXT = "Date,3m,1y\n" + "2020-01-31,1.5,2.5\n" * 100


def test_a_huge_file_is_refused_by_its_size_alone(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(10**11)  # sparse: reading it would never end
    with pytest.raises(InputError, match=r"huge\.csv.*200 MB"):
        read_file(path)


def test_a_workbook_that_unzips_to_gigabytes_is_refused_by_its_directory(saved, workbook):
    content = bytearray(workbook({"Data": [["Date"]]}))
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 3 * 10**9)
    with pytest.raises(InputError, match=r"unzips.*500 MB"):
        read_file(saved(bytes(content)))


def test_gzip_stops_at_the_limit(saved, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="unzipped, is larger"):
        read_file(saved(gzip.compress(TEXT.encode())))


def test_too_many_cells_in_any_format(saved, workbook, monkeypatch):
    monkeypatch.setattr(files, "MAX_CELLS", 150)
    rows = [line.split(",") for line in TEXT.splitlines()]
    parquet = pd.DataFrame(rows[1:], columns=rows[0]).to_parquet()
    for content in (TEXT, TEXT.replace(",", " "), workbook({"Data": rows}), parquet):
        with pytest.raises(InputError, match="limit of 150 cells"):
            read_file(saved(content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no table"),
        (b"<!doctype html><p>Sign in", "web page"),
        (b"PK\x03\x04 and no more", "damaged or encrypted zip"),
        (b"\x1f\x8b and no more", "damaged or encrypted gzip"),
        (b"PAR1 and no more", "damaged or encrypted parquet"),
        (b"\xd0\xcf\x11\xe0 and no more", "damaged or encrypted workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "is not text"),
    ],
)
def test_what_is_no_table_is_named(saved, content, message):
    with pytest.raises(InputError, match=f"table.csv.* {message}"):
        read_file(saved(content))


@pytest.fixture
def swollen(saved, workbook, zipped):
    """A workbook with `xml` put before the tag `end`. It is broken there: parsing would fail."""

    def swollen(part, end, xml):
        archive = zipfile.ZipFile(io.BytesIO(workbook({"Data": [["Date", "3m"]]})))
        parts = {name: archive.read(name) for name in archive.namelist()}
        parts.setdefault("xl/sharedStrings.xml", b"<sst></sst>")
        parts[part] = parts[part].replace(end, xml + b"</broken>" + end)
        return saved(zipped(parts))

    return swollen


SHEET, CELL = "xl/worksheets/sheet1.xml", b"<c><v>1</v></c>"


@pytest.mark.parametrize(
    ("part", "end", "piece", "message"),
    [
        (SHEET, b"</row>", CELL, "a row far longer than the 16,384 cells"),
        (SHEET, b"</row>", b"<x:c/>", "a row far longer than the 16,384 cells"),
        (SHEET, b"</row>", b"abcdef", "a text far longer"),
        ("xl/sharedStrings.xml", b"</sst>", b"<si/>", "repeats its texts"),
        ("xl/styles.xml", b"</cellXfs>", b"<xf/>", "repeats its styles"),
        ("xl/workbook.xml", b"</sheets>", b"<sheet/>", "repeats its sheets"),
    ],
)
def test_a_swollen_workbook_is_refused_before_it_is_parsed(swollen, part, end, piece, message):
    with pytest.raises(InputError, match=message):
        read_file(swollen(part, end, piece * 2_000_000))


def test_so_is_one_with_too_many_cells(swollen, monkeypatch):
    monkeypatch.setattr(files, "MAX_CELLS", 150)
    with pytest.raises(InputError, match="limit of 150 cells"):
        read_file(swollen(SHEET, b"</row>", CELL * 200))


def test_sheets_count_together_unless_one_is_named(saved, workbook, monkeypatch):
    monkeypatch.setattr(files, "MAX_CELLS", 150)
    rows = [["Date", "3m"], *([f"{year}-01-31", 1.5] for year in range(1970, 2020))]
    path = saved(workbook({"Large": [[1] * 200], "Data": rows, "More": rows}))
    assert read_file(path, sheet="Data").monthly.count().item() == 50
    with pytest.raises(InputError, match="limit of 150 cells"):
        read_file(saved(workbook({"Data": rows, "More": rows})))


def test_the_widest_row_of_a_spreadsheet_is_read(saved, workbook):
    days = pd.date_range("1970-01-01", periods=16_383).strftime("%Y-%m-%d")
    path = saved(workbook({"Data": [["Series", *days], ["GDP", *[1.5] * len(days)]]}))
    assert str(read_file(path).monthly.index[-1]) == days[-1][:7]


@pytest.mark.parametrize("cell", ["1,", "1\t", "1 ", "abc"])
def test_one_enormous_line_of_text_is_refused(saved, cell):
    with pytest.raises(InputError, match="row 2 is longer than the limit"):
        read_file(saved(f"Date,3m\n{cell * 1_500_000}\n"))
