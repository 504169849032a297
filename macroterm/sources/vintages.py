"""Vintages from their files: FRED-MD's archives, a folder of dated files, or one long table."""

import io
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from macroterm.errors import InputError
from macroterm.panels.calendar import on_full_calendar
from macroterm.panels.macro import MacroPanel
from macroterm.panels.vintages import Vintages
from macroterm.settings.base import Transform
from macroterm.settings.data import VintageFiles
from macroterm.sources.cells import files
from macroterm.sources.cells.dates import read_dates
from macroterm.sources.cells.sheet import key_of
from macroterm.sources.fetching.locate import check_header, release_of
from macroterm.sources.recognise import read_macro
from macroterm.sources.tables.choice import one_a_file, read_tables
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.header import is_date_heading
from macroterm.sources.tables.macro_table import read_macro_tables

Panels = Iterator[tuple[pd.Period, MacroPanel]]


@dataclass(frozen=True)
class _File:
    name: str
    shown: str
    content: Callable[[], bytes]


def read_vintage_files(
    paths: Sequence[Path], options: VintageFiles, skipped: list[str] | None = None
) -> Vintages:
    """The vintages in dated files, folders and archives, or in one table with a column of them.

    A month that an archive has is taken from the first that has it, and not from a single file.
    With a list `skipped`, a file that cannot be read is left out, and the list gets the reason.
    """
    paths = [file for path in paths for file in _within(path)]
    archives = [_members(path) for path in paths if path.suffix.lower() == ".zip"]
    singles = [
        _File(path.name, str(path), partial(files.read_bytes, path))
        for path in paths
        if path.suffix.lower() != ".zip"
    ]
    every = [file for group in (*archives, singles) for file in group]
    if len(every) == 1 and not release_of(every[0].name):
        panels = _from_table(options.model_copy(update={"file": str(paths[0])}))
    else:
        chosen: dict[str, _File] = {}
        for group in (*archives, singles):
            chosen = _by_month(group) | chosen
        panels = _readable(chosen, options, skipped)
    vintages = Vintages.of(_transformed(_completed(panels, options), options))
    for name in options.transforms:
        if name not in vintages.catalogue:
            raise InputError(f"`transforms` names {name!r}, which no vintage has. Correct it.")
    return vintages


def _within(path: Path) -> list[Path]:
    tables = files.tables_in(path) if path.is_dir() else [path]
    if not tables:
        raise InputError(f"The folder {path} holds no tables. Put the vintages' files into it.")
    return tables


def _members(path: Path) -> list[_File]:
    archive = files.open_zip(path.name, files.read_bytes(path))
    return [
        _File(
            PurePosixPath(member).name,
            f"{member} in {path}",
            partial(files.read_member, path.name, archive, member),
        )
        for member in files.members(archive)
        if PurePosixPath(member).suffix.lower() in files.TABLE_SUFFIXES
    ]


def _by_month(group: list[_File]) -> dict[str, _File]:
    """The file of each month, YYYY-MM. Of several the last counts: origins are month ends."""
    dated: dict[tuple[str, int], _File] = {}
    for file in group:
        if (release := release_of(file.name)) is None:
            raise InputError(
                f"The name of {file.shown} does not say which vintage it is. Put the year and "
                "month into it once, as in 2020-03.csv, or move it elsewhere."
            )
        if dated.setdefault(release, file) is not file:
            raise InputError(
                f"{dated[release].shown} and {file.shown} are both the vintage {release[0]}. "
                "Keep one of them."
            )
    return {month: dated[month, rank] for month, rank in sorted(dated)}


def _readable(chosen: dict[str, _File], options: VintageFiles, skipped: list[str] | None) -> Panels:
    for month in sorted(chosen):
        try:
            file, content = chosen[month], chosen[month].content()
            if skipped is not None:
                check_header(file.shown, content)
            yield pd.Period(month, "M"), _panel(file, content, options)
        except InputError as error:
            if skipped is None or len(skipped) + 1 == len(chosen):
                raise
            skipped.append(str(error))


def _panel(file: _File, content: bytes, options: VintageFiles) -> MacroPanel:
    usual = options == VintageFiles(file=options.file, transforms=options.transforms)
    if usual and (panel := _plain_fred_md(content)):
        return panel
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, file.name)
        copy.write_bytes(content)
        # A vintage may lack some of `series`, which the reader would refuse.
        options = options.model_copy(update={"file": str(copy), "series": ()})
        try:
            reading = read_macro(read_tables(options), options)
        except InputError as error:
            raise InputError(f"The vintage {file.shown} cannot be read. {error}") from None
    return MacroPanel(reading.monthly, reading.codes)


def _plain_fred_md(content: bytes) -> MacroPanel | None:
    """A file laid out exactly as FRED-MD's, many times faster than the reader of any table.

    For anything unusual it gives None, and that reader then mends it or says what is wrong.
    """
    try:
        header, transforms, body = content.split(b"\n", 2)
        first, *names = header.decode("ascii").rstrip("\r").split(",")
        label, *numbers = transforms.decode("ascii").rstrip("\r").split(",")
        codes: dict[str, Transform] = dict(zip(names, map(int, numbers), strict=True))
        table = pyarrow.csv.read_csv(
            io.BytesIO(body),
            pyarrow.csv.ReadOptions(column_names=[first, *names], use_threads=False),
            convert_options=pyarrow.csv.ConvertOptions(
                column_types={first: pa.timestamp("s")} | dict.fromkeys(names, pa.float64()),
                null_values=[""],
                timestamp_parsers=["%m/%d/%Y"],
            ),
        )
    except ValueError:
        return None
    days = table.column(0).to_numpy()
    values = np.column_stack([column.to_numpy() for column in table.columns[1:]] or [days])
    dated = ~np.isnat(days)
    ordinals = days[dated].astype("datetime64[M]").astype(np.int64)
    if not (
        (first, label) == ("sasdate", "Transform:")
        and len({name.casefold() for name in names}) == len(names) > 0
        and all(name and name == name.strip(' "') for name in names)
        and set(codes.values()) <= set(range(1, 8))
        and len(ordinals) > 0
        and (np.diff(ordinals) == 1).all()
        and np.isnan(values[~dated]).all()
        and not np.isinf(values).any()
    ):
        return None
    index = pd.PeriodIndex.from_ordinals(ordinals, freq="M")
    return MacroPanel(pd.DataFrame(values[dated], index, names), codes)


def _from_table(options: VintageFiles) -> Panels:
    table = _table_by_month(options)
    column = table.require(options.vintage_column, "a table with a column of vintages")
    cells = table.cells(column)
    dates = read_dates(cells, options.date_order, lambda row: table.where(row, column))
    headings = [heading if i != column else "" for i, heading in enumerate(table.headings)]
    table, options = replace(table, headings=headings), options.model_copy(update={"series": ()})
    rows = pd.Series(range(len(cells))).groupby(pd.DatetimeIndex(dates))
    for date, positions in rows:
        reading = read_macro_tables([table.only(positions)], options)
        yield pd.Period(str(date), "M"), MacroPanel(reading.monthly, reading.codes)


def _table_by_month(options: VintageFiles) -> DatedTable:
    """The long table, with its rows dated by the values' month and not by their vintage."""
    [table] = one_a_file(read_tables(options))
    if key_of(table.headings[table.date_column]) != key_of(options.vintage_column):
        return table
    others = list(filter(is_date_heading, table.headings_in_use()))
    if len(others) != 1:
        raise InputError(
            f"{table.name} must say which month each value is for. Set `date_column` to that "
            "column's heading."
        )
    return one_a_file(read_tables(options.model_copy(update={"date_column": others[0]})))[0]


def _completed(panels: Panels, options: VintageFiles) -> Panels:
    """Each month's last vintage, filled up from the earlier ones under `changes_only`."""
    held: tuple[pd.Period, MacroPanel] | None = None
    for vintage, panel in panels:
        if held and options.changes_only:
            levels, codes = held[1].levels, held[1].codes
            order = list(dict.fromkeys([*levels.columns, *panel.levels.columns]))
            merged = on_full_calendar(panel.levels.combine_first(levels)[order])
            panel = MacroPanel(merged, codes | panel.codes)
        elif held and 4 * _count(panel) < _count(held[1]):
            raise InputError(
                f"The vintage {vintage} has {_count(panel)} values, and the one before it "
                f"{_count(held[1])}. Give each vintage whole, or set `changes_only: true` if they "
                "hold only new and revised values."
            )
        if held and held[0] != vintage:
            yield held
        held = (vintage, panel)
    if held:
        yield held


def _transformed(panels: Panels, options: VintageFiles) -> Panels:
    """The panels, cut to `options.series` and coded by `options.transforms`, where they apply."""
    seen: set[str] = set()
    for vintage, panel in panels:
        if options.series:
            found = {name: heading for name in options.series if (heading := panel.column(name))}
            panel = MacroPanel(panel.levels[list(found.values())], panel.codes)
            seen |= found.keys()
        own = {panel.column(name) or "": code for name, code in options.transforms.items()}
        yield vintage, MacroPanel(panel.levels, panel.codes | own)
    for name in set(options.series) - seen:
        raise InputError(f"`series` names {name!r}, which no vintage has. Correct it.")


def _count(panel: MacroPanel) -> int:
    return int(np.isfinite(panel.levels.to_numpy(dtype=float)).sum())
