"""Panels from their files, each with the record of what went into it."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.panels.calendar import on_full_calendar
from macroterm.panels.curves import interpolated, treasury_curve
from macroterm.panels.gaps import gap_notes, spans
from macroterm.panels.macro import MacroPanel
from macroterm.panels.provenance import InputRecord, PanelRecord
from macroterm.panels.vintages import Vintages
from macroterm.settings.data import DataSettings
from macroterm.settings.tables import CurveFile, MacroFile, TableFile
from macroterm.sources.cells.files import sha256
from macroterm.sources.fetching.locate import Input, Locator
from macroterm.sources.fetching.receipts import downloaded_from
from macroterm.sources.recognise import read_curve, read_macro, read_source
from macroterm.sources.tables.choice import read_tables

F = TypeVar("F", bound=TableFile)
Files = Sequence[tuple[Input, Path]]

_BUNDLED_NOTE = (
    "The bundled curve is bootstrapped from monthly averages of five Treasury rates. Averaging "
    "makes yield changes predictable, which flatters forecasts at short horizons: judge models on "
    "the live preset, whose yields are month-end."
)


def build_curve(
    name: str,
    files: Files,
    own: CurveFile | None = None,
    interpolate: bool = False,
    short_end: tuple[pd.DataFrame, PanelRecord] | None = None,
) -> tuple[pd.DataFrame, PanelRecord]:
    """A zero curve (months by maturities in months, in percent) and its record.

    `own` has the settings of a user's table, and `short_end` supplies the shorter maturities.
    """
    [(item, path)] = files
    if item.source:
        reading = read_source(item.source, path, extrapolate=name == "gsw_extrapolated")
    else:
        assert own
        with _under(f"data.curves.{name}"):
            reading = read_curve(read_tables(_at(own, path)), _at(own, path))
    yields, inputs = reading.monthly, [input_record(item, path, reading.last_date)]
    notes = list(reading.notes)
    if name == "bundled":
        rates = MacroPanel(yields).select(["TB3MS", "TB6MS", "GS1", "GS5", "GS10"])
        yields, notes = treasury_curve(rates), [_BUNDLED_NOTE]
    if short_end:
        yields, note = _with_short_end(name, yields, short_end[0], short_end[1].name)
        inputs.extend(short_end[1].inputs)
        notes.append(note)
    notes.extend(gap_notes(yields, curve=True))
    if interpolate:
        notes.append(f"Interpolated between the maturities {first_few(list(yields), 20)} (months).")
        yields = interpolated(yields)
    record = _panel_record(name, yields, inputs, notes)
    return yields, replace(record, coupons_a_year=reading.coupons_a_year)


def build_macro(
    name: str,
    files: Files,
    own: MacroFile | None = None,
    base: tuple[MacroPanel, PanelRecord] | None = None,
) -> tuple[MacroPanel, PanelRecord]:
    """A macro panel and its record. Each file's series are laid over `base` and earlier files'."""
    if not files:
        return MacroPanel.empty(), PanelRecord(name, "", "", ())
    panel, inputs = (base[0], list(base[1].inputs)) if base else (None, [])
    notes = list(base[1].notes) if base else []
    for item, path in files:
        if item.source:
            reading = read_source(item.source, path)
        else:
            assert own
            with _under(f"data.macro_panels.{name}"):
                reading = read_macro(read_tables(_at(own, path)), _at(own, path))
        inputs.append(input_record(item, path, reading.last_date))
        if panel and (first := files[0][0].source) and first.vintage:
            # Series that are added to a vintage end with it, or it would seem to run on.
            reading = replace(reading, monthly=reading.monthly.loc[: panel.levels.index[-1]])
        notes += [*reading.notes, *gap_notes(reading.monthly, False)]
        added = MacroPanel(reading.monthly, reading.codes)
        if panel and (replaced := [series for series in added.levels if series in panel]):
            notes.append(f"{path.name} takes the place of the panel's {first_few(replaced)}.")
        panel = _joined(panel, added) if panel else added
    assert panel
    if own:
        with _under(f"data.macro_panels.{name}"):
            panel = with_transforms(panel, own)
        if plain := [s for s in added.levels if panel.column(s) not in panel.codes]:
            notes.append(
                f"No transformation is set for {first_few(plain)}, so only a model that "
                "names such a series uses it."
            )
    return panel, _panel_record(name, panel.levels, inputs, notes)


def bundled_panels() -> tuple[pd.DataFrame, MacroPanel]:
    """The bundled curve, and the bundled macro panel with real GDP added."""
    locator = Locator(DataSettings(), local_data=None, offline=True)

    def files(kind: str, *names: str) -> Files:
        return [(item, item.path) for name in names for item in locator.inputs(kind, name)]

    yields, _ = build_curve("bundled", files("yields", "bundled"))
    macro, _ = build_macro("bundled", files("macro", "bundled", "bundled_gdp"))
    return yields, macro


def vintages_record(name: str, files: Files, vintages: Vintages) -> PanelRecord:
    """The record of a panel with vintages. A source's files, maybe hundreds, are one input."""
    newest, dates = vintages.panel().levels, vintages.months
    groups: dict[str, list[tuple[Input, Path]]] = {}
    for item, path in files:
        groups.setdefault(item.source.title if item.source else name, []).append((item, path))
    inputs = []
    for title, group in groups.items():
        digests, (item, path) = [sha256(path) for _, path in group], group[-1]
        digest = (
            digests[0] if len(group) == 1 else hashlib.sha256("".join(digests).encode()).hexdigest()
        )
        shown = item.shown if len(group) == 1 else Path(item.shown).parent.as_posix()
        address = downloaded_from(path, digest) or shown
        inputs.append(InputRecord(title, address, digest, str(newest.index[-1])))
    notes = [
        f"There are {len(dates)} vintages, from {dates[0]} to {dates[-1]}. Each origin of the race "
        "gets its own, and a study gets the newest."
    ]
    if len(vintages.missing):
        notes.append(f"There is no vintage for {spans(vintages.missing)}: the one before is used.")
    return replace(
        _panel_record(name, newest, inputs, notes),
        vintages=(str(dates[0]), str(dates[-1])),
        missing_vintages=tuple(map(str, vintages.missing)),
    )


def with_transforms(panel: MacroPanel, own: MacroFile) -> MacroPanel:
    """`panel` with the transformations of `own` in place of any that its file has."""
    codes = dict(panel.codes)
    for series, transform in own.transforms.items():
        heading = panel.column(series)
        if heading is None:
            raise InputError(
                f"`transforms` names {series!r}, and {Path(own.file).name} has "
                f"{first_few(list(panel.levels), 12)}. Correct the name."
            )
        codes[heading] = transform
    return MacroPanel(panel.levels, codes)


def _joined(panel: MacroPanel, added: MacroPanel) -> MacroPanel:
    """Both panels in one. A series in both keeps its place and takes the added values."""
    names = {series: panel.column(series) or series for series in added.levels}
    columns = dict(panel.levels.items()) | dict(added.levels.rename(columns=names).items())
    codes = panel.codes | {names[series]: code for series, code in added.codes.items()}
    return MacroPanel(on_full_calendar(pd.DataFrame(columns)), codes)


def _with_short_end(
    name: str, yields: pd.DataFrame, other: pd.DataFrame, other_name: str
) -> tuple[pd.DataFrame, str]:
    shortest = yields.columns[0]
    short = other.loc[:, other.columns < shortest].reindex(yields.index).dropna(axis=1, how="all")
    if short.empty:
        raise InputError(
            f"The curve {other_name} has no maturity below {shortest} months from "
            f"{yields.index[0]} to {yields.index[-1]}. Change `data.curves.{name}.short_end`."
        )
    note = f"Maturities below {shortest} months are those of the curve {other_name}."
    return pd.concat([short, yields], axis=1), note


def _at(own: F, path: Path) -> F:
    return own.model_copy(update={"file": str(path)})


@contextmanager
def _under(section: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{error} The table's settings are under `{section}`.") from None


def input_record(item: Input, path: Path, last_date: str) -> InputRecord:
    """Where the file at `path` came from, with its digest."""
    digest = sha256(path)
    address = downloaded_from(path, digest) or item.shown
    name = item.source.title if item.source else path.name
    return InputRecord(name, address, digest, last_date)


def _panel_record(
    name: str, table: pd.DataFrame, inputs: list[InputRecord], notes: list[str]
) -> PanelRecord:
    months = table.dropna(how="all").index
    return PanelRecord(
        name, str(months[0]), str(months[-1]), tuple(inputs), tuple(dict.fromkeys(notes))
    )
