import gzip
import struct

import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.sources.cells import files
from macroterm.sources.describe import read_file

TEXT = "Date,3m,1y\n" + "2020-01-31,1.5,2.5\n" * 100


def test_a_huge_file_is_refused_by_its_size_alone(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(10**11)  # sparse: reading it would never end
    with pytest.raises(InputError, match=r"huge\.csv is larger than the limit of 200 MB"):
        read_file(path)


def test_a_workbook_that_unzips_to_gigabytes_is_refused_by_its_directory(saved, workbook):
    content = bytearray(workbook({"Data": [["Date"]]}))
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 3 * 10**9)
    with pytest.raises(InputError, match="unzips to more than the limit of 500 MB"):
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
