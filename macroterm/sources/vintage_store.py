"""Vintages as one parquet file, with the columns vintage, series, month, value and transform.

Each vintage first lists its series, in rows without a month. Its other rows are the values that
differ from the vintage before, with NaN for one that was withdrawn.
"""

from itertools import pairwise

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from macroterm.arrays import IntArray
from macroterm.files import PathLike, replacing
from macroterm.panels.calendar import month_of
from macroterm.panels.vintages import Revision, Vintages

ROWS_AT_ONCE = 500_000  # bounds the memory that reading and writing take beyond the vintages


def write_vintages(vintages: Vintages, path: PathLike) -> None:
    names = vintages.catalogue.levels.columns
    groups: list[list[Revision]] = [[]]
    for revision in vintages.revisions:
        if sum(len(each.values) for each in groups[-1]) > ROWS_AT_ONCE:
            groups.append([])
        groups[-1].append(revision)
    schema = _table(groups[0][:1], names).schema
    with (
        replacing(path) as scratch,
        pq.ParquetWriter(
            scratch,
            schema,
            compression="zstd",
            use_dictionary=["vintage", "series", "transform"],
            column_encoding={"month": "DELTA_BINARY_PACKED"},
        ) as writer,
    ):
        for group in groups:
            table = _table(group, names)
            writer.write_table(table, row_group_size=len(table))


def read_vintages(path: PathLike) -> Vintages:
    revisions = []
    with pq.ParquetFile(path) as file:
        for group in range(file.num_row_groups):
            table = file.read_row_group(group, use_threads=False)
            edges = np.flatnonzero(np.diff(table["vintage"].to_numpy().view(np.int64))) + 1
            for start, stop in pairwise([0, *edges, len(table)]):
                revisions.append(_revision(table.slice(start, stop - start)))
    return Vintages(revisions)


def _table(revisions: list[Revision], names: pd.Index) -> pa.Table:
    parts = []
    for each in revisions:
        count, changes = len(each.series), len(each.values)
        listing = np.arange(count + changes) < count
        positions = names.get_indexer(pd.Index(each.series)).astype(np.int32)
        codes = pa.array([str(each.codes.get(name, "")) for name in each.series])
        columns = {
            "vintage": _month_ends(np.array([each.vintage.ordinal])).repeat(len(listing)),
            "series": np.append(positions, positions[each.columns]),
            "month": pa.array(_month_ends(np.pad(each.ordinals, (count, 0))), mask=listing),
            "value": pa.array(np.pad(each.values, (count, 0)), mask=listing),
            "transform": pa.concat_arrays([codes, pa.nulls(changes, codes.type)]),
        }
        parts.append(pa.table(columns))
    table = pa.concat_tables(parts).combine_chunks()
    series = pa.DictionaryArray.from_arrays(table["series"].chunk(0), pa.array(names.tolist()))
    return table.set_column(1, "series", series)


def _revision(rows: pa.Table) -> Revision:
    count = rows["month"].null_count
    listing, changes = rows.slice(0, count), rows.slice(count)
    series = rows["series"].combine_chunks()
    names = tuple(series[:count].dictionary_decode().to_pylist())
    column_of = np.zeros(len(series.dictionary), np.int32)
    column_of[series.indices[:count].to_numpy()] = np.arange(count)
    codes = zip(names, listing["transform"].to_pylist(), strict=True)
    return Revision(
        month_of(int(_ordinals(listing["vintage"])[0])),
        names,
        {name: int(code) if code.isdigit() else code for name, code in codes if code},
        _ordinals(changes["month"]).astype(np.int32),
        column_of[series.indices[count:].to_numpy()],
        changes["value"].to_numpy().copy(),  # a view would carry the later vintages
    )


def _month_ends(ordinals: np.ndarray) -> np.ndarray:
    first, last = int(ordinals.min()), int(ordinals.max())
    ends = np.arange(first + 1, last + 2).astype("datetime64[M]").astype("datetime64[D]") - 1
    return np.asarray(ends[ordinals - first])


def _ordinals(days: pa.ChunkedArray) -> IntArray:
    """Month ordinals of month ends, which never stray half a month from a grid of 30.44 days."""
    counted = days.cast(pa.int32()).to_numpy()
    return np.asarray(np.rint((counted + 1) / 30.436875).astype(np.int64) - 1)
