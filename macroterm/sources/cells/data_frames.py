"""Parquet and Stata files, whose columns have names and types, as sheets."""

import io
import re
import warnings

import pandas as pd

from macroterm.errors import InputError
from macroterm.sources.cells.files import MAX_UNZIPPED_BYTES, MEGABYTE, check_cells, damaged
from macroterm.sources.cells.sheet import Sheet
from macroterm.sources.cells.workbooks import cell_of, sheet_of

PARQUET_MARK = b"PAR1"
# Since Stata 13 a tag; before, the format's number, the byte order and a 1.
STATA_MARK = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
_STATA_ROWS = 5000


def parquet_sheet(name: str, content: bytes) -> Sheet:
    import pyarrow
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(content))
        layout = file.metadata
        check_cells(name, layout.num_rows * layout.num_columns)
        groups = map(layout.row_group, range(layout.num_row_groups))
        if sum(group.total_byte_size for group in groups) > MAX_UNZIPPED_BYTES:
            raise InputError(
                f"{name} unpacks to more than the limit of {MAX_UNZIPPED_BYTES // MEGABYTE} MB. "
                "Keep only the dates and columns that you need."
            )
        frame = pd.read_parquet(io.BytesIO(content))
    except (pyarrow.ArrowException, OSError):
        raise damaged(name, "parquet file") from None
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    rows = [frame.columns, *frame.astype(object).to_numpy()]
    return sheet_of(name, (map(cell_of, row) for row in rows), first_line=0)


def stata_sheet(name: str, content: bytes) -> Sheet:
    """A Stata file as a sheet. Any labels of its variables make a row above their names."""
    parts: list[pd.DataFrame] = []
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about value labels and the encoding of text
            with pd.read_stata(io.BytesIO(content), chunksize=_STATA_ROWS) as reader:
                labels = reader.variable_labels()
                for part in reader:
                    parts.append(part)
                    check_cells(name, sum(part.size for part in parts))
        frame = pd.concat(parts)
    except InputError:
        raise
    except Exception:  # pandas has no one class for a file that it cannot parse
        raise damaged(name, "Stata file") from None
    for column in frame.select_dtypes("float32"):
        frame[column] = frame[column].astype(str).astype(float)  # 3.1, and not 3.0999999
    described = [labels.get(column, "") for column in frame.columns]
    rows = [described, frame.columns, *frame.astype(object).to_numpy()]
    return sheet_of(name, (map(cell_of, row) for row in rows), first_line=-1)
