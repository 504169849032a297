"""Any supported file, recognised and made tidy: what `macroterm read` shows."""

import os
from dataclasses import replace
from typing import Any, Literal

import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.panels.gaps import gap_notes
from macroterm.panels.macro import MacroPanel
from macroterm.settings.loading.problems import checked
from macroterm.settings.tables import CurveFile, MacroFile, TableFile
from macroterm.sources.build import with_transforms
from macroterm.sources.recognise import holds_yields, read_curve, read_macro
from macroterm.sources.tables.choice import read_tables
from macroterm.sources.tables.monthly import MonthlyTable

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
    return replace(reading, codes=codes)


def read_any(
    path: str | os.PathLike[str], kind: Kind | None = None, **settings: Any
) -> tuple[str, pd.DataFrame]:
    """The file's description, and its rows of month, maturity, yield or of month, series, value."""
    reading = read_file(path, kind, **settings)
    monthly = reading.monthly
    key, value = ("maturity", "yield") if reading.is_curve else ("series", "value")
    tidy = monthly.rename_axis(columns=key).stack(future_stack=True).dropna().rename(value)
    rows = tidy.reset_index()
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
