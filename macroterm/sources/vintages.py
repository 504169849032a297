"""Vintages from their files: FRED-MD's archives, dated files, or tables that hold many."""

import io
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import filterfalse
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from macroterm.errors import InputError
from macroterm.panels.calendar import on_full_calendar
from macroterm.panels.macro import MacroPanel
from macroterm.panels.vintages import Vintages
from macroterm.settings.base import AS_IS, Transform
from macroterm.settings.data import VintageFiles
from macroterm.sources.cells import files
from macroterm.sources.cells.dates import read_dates
from macroterm.sources.cells.sheet import key_of
from macroterm.sources.fetching.locate import check_header, release_of
from macroterm.sources.recognise import read_macro
from macroterm.sources.tables.choice import one_a_file, read_tables
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.header import is_date_heading
from macroterm.sources.tables.macro_table import months_to_period_end, read_macro_tables
from macroterm.sources.tables.series import series_of
from macroterm.sources.tables.vintage_columns import releases_in, vintage_columns

Panels = Iterator[tuple[pd.Period, MacroPanel]]

FEWEST_VALUES, FEWEST_MONTHS = 8, 24  # of a series in a moving window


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
    if every and _has_vintage_columns(every[0], options):
        panels = _from_columns([table for f in every for table in _tables(f, options)], options)
    elif len(every) == 1 and not release_of(every[0].name):
        panels = _from_table(options.model_copy(update={"file": str(paths[0])}))
        panels = _completed(panels, options)
    else:
        chosen: dict[str, _File] = {}
        for group in (*archives, singles):
            chosen = _by_month(group) | chosen
        panels = _completed(_readable(chosen, options, skipped), options)
    vintages = Vintages.of(_transformed(panels, options))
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
    # A vintage may lack some of `series`, which the reader would refuse.
    options = options.model_copy(update={"file": file.name, "series": ()})
    try:
        reading = read_macro(_tables(file, options), options)
    except InputError as error:
        raise InputError(f"The vintage {file.shown} cannot be read. {error}") from None
    return MacroPanel(reading.monthly, reading.codes)


def _tables(file: _File, options: VintageFiles) -> list[DatedTable]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, file.name)
        copy.write_bytes(file.content())
        return read_tables(options.model_copy(update={"file": str(copy)}))


def _has_vintage_columns(file: _File, options: VintageFiles) -> bool:
    try:
        return not _plain_fred_md(file.content()) and all(
            map(vintage_columns, _tables(file, options))
        )
    except InputError:
        return False  # whichever reader follows says what is wrong


def _from_columns(tables: list[DatedTable], options: VintageFiles) -> Panels:
    """A vintage for each month in which a series came out, with every series' latest release."""
    for table in filterfalse(vintage_columns, tables):
        raise InputError(f"{table.name} has no column for each vintage, as others have. Move it.")
    news: dict[pd.Period, dict[str, pd.Series]] = {}
    for name, releases in releases_in(tables, options).items():
        panels = ((day.to_period("M"), MacroPanel(x.to_frame(name))) for day, x in releases.items())
        # Publishers cut a series' history short for a while after they have rebased it.
        for vintage, panel in _completed(panels, options, may_dip=len(releases) > 2):
            news.setdefault(vintage, {})[name] = panel.levels[name]
    latest: dict[str, pd.Series] = {}
    for vintage in sorted(news):
        latest |= news[vintage]
        codes: dict[str, Transform] = dict.fromkeys(latest if options.transformed else (), AS_IS)
        yield vintage, MacroPanel(on_full_calendar(pd.DataFrame(latest)), codes)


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
    column = table.stated(options.vintage_column, "vintage_column")
    cells = table.cells(column)
    dates = read_dates(cells, options.date_order, lambda row: table.where(row, column))
    headings = [heading if i != column else "" for i, heading in enumerate(table.headings)]
    table, options = replace(table, headings=headings), options.model_copy(update={"series": ()})
    rows = pd.Series(range(len(cells))).groupby(pd.DatetimeIndex(dates))
    # One release may hold too few values to tell quarters from months.
    days = table.dates(options)
    delays = {
        item.name: months_to_period_end(days[item.filled_rows].unique())
        for item in series_of([table], options, curve=False)
    }
    for date, positions in rows:
        reading = read_macro_tables([table.only(positions)], options, delays)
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


def _completed(panels: Panels, options: VintageFiles, may_dip: bool = False) -> Panels:
    """Each month's last vintage, filled up from the earlier ones under `changes_only`."""
    held: tuple[pd.Period, MacroPanel] | None = None
    for vintage, panel in _whole(panels, may_dip) if options.changes_only is None else panels:
        if held and options.changes_only:
            levels, codes = held[1].levels, held[1].codes
            order = list(dict.fromkeys([*levels.columns, *panel.levels.columns]))
            merged = on_full_calendar(panel.levels.combine_first(levels)[order])
            panel = MacroPanel(merged, codes | panel.codes)
        if held and held[0] != vintage:
            yield held
        held = (vintage, panel)
    if held:
        yield held


def _whole(panels: Panels, may_dip: bool) -> Panels:
    """The panels, unless most lose history or, without `may_dip`, one loses most of its values.

    Moving windows lose history too, and pass if each of them is long and unbroken.
    """
    advice = (
        "Set `changes_only` to true if the vintages hold only new and revised values, or to false "
        "if each is all that was known."
    )
    seen: set[int] = set()
    before, start, losses, windows = None, 0, [], True
    for vintage, panel in panels:
        months = set(panel.levels.dropna(how="all").index.asi8)
        if before and not may_dip and 4 * _count(panel) < _count(before):
            raise InputError(
                f"The vintage {vintage} has {_count(panel)} values, and the one before it "
                f"{_count(before)}. {advice}"
            )
        if before:
            names = before.levels.columns
            fewer = 2 * len(months & seen) <= len(seen) or min(months, default=0) > start
            others = 2 * names.isin(panel.levels.columns).sum() <= len(names)
            losses.append(fewer or others)
            windows = windows and not others and (not fewer or _are_histories(panel))
        before, start, seen = panel, min(months, default=0), seen | months
        yield vintage, panel
    if not windows and sum(losses) > max(1, len(losses) / 2):
        raise InputError(f"{sum(losses)} vintages lose values that earlier ones had. {advice}")


def _are_histories(panel: MacroPanel) -> bool:
    """Whether most series are long, and have next to no gaps at their own frequency."""
    histories = 0
    for seen in panel.levels.notna().to_numpy().T:
        steps = np.diff(np.flatnonzero(seen))
        long = len(steps) + 1 >= FEWEST_VALUES and steps.sum() + steps.min() >= FEWEST_MONTHS
        histories += long and len(steps) * steps.min() >= 0.95 * steps.sum()
    return 2 * histories > panel.levels.shape[1]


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
