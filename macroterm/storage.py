"""The project's own files: panels, tables and records, each written whole or not at all."""

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from macroterm.errors import InputError
from macroterm.files import PathLike, replacing
from macroterm.panels.calendar import on_full_calendar
from macroterm.panels.macro import MacroPanel
from macroterm.records import decode, encode

T = TypeVar("T")

RECORD_FORMAT = 1
# By format, what turns a record's JSON into that of the next format. Raising RECORD_FORMAT takes a
# step here, and frozen files of the old format in tests/released.
MIGRATIONS: dict[int, Callable[[Any], Any]] = {}
_MONTH_COLUMNS = ("month", "origin")
# A spreadsheet would run such a cell as a formula. Signed numbers are harmless.
_FORMULA = re.compile(r"(?![+-]?[\d.]+(e[+-]?\d+)?$)\s*[=+\-@]|[\t\r]", re.IGNORECASE)


def as_text(cell: Any) -> Any:
    """`cell`, with an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def write_frame(frame: pd.DataFrame, path: PathLike) -> None:
    """Parquet or CSV by the suffix, without the index. Periods become their last calendar day."""
    frame = frame.copy()
    for name, column in frame.items():
        if isinstance(column.dtype, pd.PeriodDtype):
            frame[name] = column.dt.asfreq("D", "end").dt.to_timestamp().astype("datetime64[ms]")
    with replacing(path) as scratch:
        if scratch.suffix == ".parquet":
            frame.to_parquet(scratch, index=False)
            return
        for name in frame.select_dtypes(exclude=["number", "bool", "datetime"]):
            frame[name] = frame[name].astype(object).combine(None, lambda cell, _: as_text(cell))
        frame.rename(columns=as_text).to_csv(scratch, index=False, lineterminator="\n")


def read_frame(path: PathLike) -> pd.DataFrame:
    """What `write_frame` wrote, with `month` and `origin` as monthly periods again."""
    if Path(path).suffix == ".parquet":
        frame = pd.read_parquet(path)
    else:
        frame = pd.read_csv(path, keep_default_na=False, na_values=[""])
    for name in frame.columns.intersection(_MONTH_COLUMNS):
        frame[name] = pd.DatetimeIndex(frame[name]).to_period("M")
    for name in frame.columns.intersection(["note", "reason", "warning"]):
        frame[name] = frame[name].astype(object).fillna("").astype(str)
    return frame


def write_yields(yields: pd.DataFrame, path: PathLike) -> None:
    """A curve of months by maturities, as rows of month, maturity and yield."""
    write_frame(_long(yields, "maturity", "yield").astype({"maturity": int}), path)


def read_yields(path: PathLike) -> pd.DataFrame:
    """The curve that `write_yields` wrote: every month by maturities in months, in percent."""
    return _wide(read_frame(path), "maturity", "yield", sort=True)


def write_macro(macro: MacroPanel, path: PathLike) -> None:
    """A macro panel, as rows of month, series, value and the series' own transformation."""
    rows = _long(macro.levels, "series", "value")
    codes = {name: str(macro.codes.get(name, "")) for name in macro.levels.columns}
    write_frame(rows.assign(transform=rows["series"].map(codes)), path)


def read_macro(path: PathLike) -> MacroPanel:
    """The panel that `write_macro` wrote, with a row for every month."""
    rows = read_frame(path)
    if rows.empty:
        return MacroPanel.empty()
    first = rows.drop_duplicates("series")
    codes = {
        name: int(code) if code.isdigit() else code
        for name, code in zip(first["series"], first["transform"], strict=True)
        if code
    }
    return MacroPanel(_wide(rows, "series", "value", sort=False), codes)


def write_record(record: Any, path: PathLike) -> None:
    """A dataclass of numbers, text, arrays, frames and settings, or a list of them, as JSON."""
    content = {"format": RECORD_FORMAT, "record": encode(record)}
    with replacing(path) as scratch:
        scratch.write_text(json.dumps(content, allow_nan=False), encoding="utf-8")


def read_record(kind: type[T], path: PathLike) -> T:
    """What `write_record` wrote, as a `kind`: `read_record(list[Draw], path)`."""
    return decoded(kind, read_json(path), path)


def read_json(path: PathLike) -> Any:
    """A record's plain JSON, brought up to today's format."""
    try:
        content = json.loads(Path(path).read_text(encoding="utf-8"))
        version, record = int(content["format"]), content["record"]
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is damaged, or is not a record that macroterm wrote.") from None
    if not 1 <= version <= RECORD_FORMAT:
        raise InputError(
            f"{path} has format {version}, and this macroterm reads formats up to "
            f"{RECORD_FORMAT}. If a later release wrote it, upgrade."
        )
    for step in range(version, RECORD_FORMAT):
        record = MIGRATIONS[step](record)
    return record


def decoded(kind: type[T], record: Any, path: PathLike) -> T:
    """The plain JSON `record` as a `kind`. An InputError names the file `path` if that fails."""
    try:
        return cast(T, decode(kind, record))
    except InputError as error:
        raise InputError(f"Cannot read {path}. {error}") from None
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(f"Cannot read {path}. A value in it is damaged: {error}") from error


def _long(table: pd.DataFrame, key: str, value: str) -> pd.DataFrame:
    values = table.to_numpy(dtype=float)
    column, row = np.nonzero(~np.isnan(values.T))
    return pd.DataFrame(
        {"month": table.index[row], key: table.columns[column], value: values[row, column]}
    )


def _wide(rows: pd.DataFrame, key: str, value: str, sort: bool) -> pd.DataFrame:
    row, index = pd.factorize(rows["month"])
    column, headings = pd.factorize(rows[key], sort=sort)
    values = np.full((len(index), len(headings)), np.nan)
    values[row, column] = rows[value]
    return on_full_calendar(pd.DataFrame(values, index, headings))
