"""Any supported file, recognised and made tidy: what `macroterm read` shows."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.panels.gaps import gap_notes
from macroterm.panels.macro import MacroPanel
from macroterm.settings.data import VintageFiles
from macroterm.settings.loading.problems import checked
from macroterm.settings.tables import CurveFile, MacroFile, TableFile
from macroterm.sources.build import with_transforms
from macroterm.sources.recognise import holds_yields, read_curve, read_macro
from macroterm.sources.tables.choice import read_tables
from macroterm.sources.tables.monthly import MonthlyTable
from macroterm.sources.tables.vintage_columns import KIND as VINTAGE_COLUMNS
from macroterm.sources.tables.yield_table import has_maturities
from macroterm.sources.vintages import read_vintage_files

Kind = Literal["yields", "macro"]


def read_file(
    path: str | os.PathLike[str], kind: Kind | None = None, **settings: Any
) -> MonthlyTable:
    """A file by month. `settings` are those of a table under `data.curves` or `data.macro_panels`.

    Without `kind`, a setting that only a curve or only a macro table has decides, and otherwise
    the headings do.
    """
    values = {"file": os.fspath(path), **settings}
    for key in settings.keys() & {"short_end", "extends"}:
        raise InputError(f"`{key}` joins two panels, and works only in the config.")
    common = {key: value for key, value in values.items() if key in TableFile.model_fields}
    general = checked(TableFile, common)
    tables = read_tables(general)
    if kind is None and (particular := values.keys() - common.keys()):
        kind = "yields" if particular & CurveFile.model_fields.keys() else "macro"
    if kind == "yields" or (kind is None and holds_yields(tables, general)):
        return read_curve(tables, checked(CurveFile, values))
    options = checked(MacroFile, values)
    reading = read_macro(tables, options)
    codes = with_transforms(MacroPanel(reading.monthly, reading.codes), options).codes
    if kind is None and reading.kind.endswith("macro series") and has_maturities(tables, general):
        note = "Some series have maturities. To read those as a curve, give `--kind yields`."
        reading = replace(reading, notes=(*reading.notes, note))
    return replace(reading, codes=codes)


def read_any(
    path: str | os.PathLike[str], kind: Kind | Literal["vintages"] | None = None, **settings: Any
) -> tuple[str, pd.DataFrame]:
    """The file's description, and its rows of month, maturity, yield or of month, series, value.

    The rows of vintages have the column vintage before these.
    """
    if kind == "vintages" or settings.keys() & {"vintage_column", "changes_only"}:
        return _read_vintages(path, settings)
    reading = read_file(path, kind, **settings)
    if kind is None and reading.kind == VINTAGE_COLUMNS:
        advice = "If the columns are no vintages, give `--kind macro`."
        try:
            description, rows = _read_vintages(path, settings)
        except InputError as error:
            raise InputError(f"{error} {advice}") from None
        return f"{description}\n{advice}", rows
    monthly = reading.monthly
    key, value = ("maturity", "yield") if reading.is_curve else ("series", "value")
    rows = _stacked(monthly, key).rename(value).reset_index()
    if reading.codes:
        rows["transform"] = rows["series"].map(lambda name: str(reading.codes.get(name, "")))
    columns = first_few(list(monthly.columns), 8)
    content = f"Maturities in months: {columns}" if reading.is_curve else f"Series: {columns}"
    if reading.is_curve:
        content += ". Zero-coupon yields, continuously compounded, in percent"
    lines = [
        f"{os.fspath(path)} is {reading.kind}, from {monthly.index[0]} to {monthly.index[-1]}.",
        f"{content}.",
        *reading.notes,
        *gap_notes(monthly, reading.is_curve),
    ]
    return "\n".join(lines), rows


def _read_vintages(
    path: str | os.PathLike[str], settings: dict[str, Any]
) -> tuple[str, pd.DataFrame]:
    options = checked(VintageFiles, {"file": os.fspath(path), **settings})
    vintages = read_vintage_files([Path(path)], options)
    months, names = vintages.months, list(vintages.catalogue.levels)
    panels = {month: _stacked(vintages.panel(month).levels, "series") for month in months}
    description = (
        f"{options.file} holds {len(months)} vintages, from {months[0]} to {months[-1]}. Each is "
        "named by the month in which it came out, and a quarter's by its middle month.\n"
        f"Series: {first_few(names, 8)}."
    )
    return description, pd.concat(panels, names=["vintage"]).rename("value").reset_index()


def _stacked(monthly: pd.DataFrame, key: str) -> pd.Series:
    return monthly.rename_axis(columns=key).stack(future_stack=True).dropna()
