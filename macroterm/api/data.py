"""From files and frames to a `Known`, which every fit and the race take."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from macroterm.api import checks
from macroterm.errors import InputError
from macroterm.panels.known import Known, known_at
from macroterm.panels.macro import MacroPanel
from macroterm.panels.surveys import checked_surveys
from macroterm.panels.vintages import Vintages
from macroterm.settings.base import Sample, Transform
from macroterm.settings.data import VintageFiles
from macroterm.settings.loading.problems import checked
from macroterm.settings.tables import Units
from macroterm.sources.build import bundled_panels
from macroterm.sources.describe import read_file
from macroterm.sources.vintages import read_vintage_files


def read_yields(path: str | os.PathLike[str], daily: bool = False, **settings: Any) -> pd.DataFrame:
    """A zero curve from a file: months by maturities, in percent a year.

    Parameters
    ----------
    path : any file that `macroterm read` knows.
    daily : give a row for each of the file's dates, and not for each month.
    settings : the keys of a table under `data.curves` in the config.

    Examples
    --------
    >>> _ = (folder / "curve.csv").write_text("date,3m,10y\\n2024-01,5.3,4.0\\n2024-02,5.4,4.2")
    >>> api.read_yields(folder / "curve.csv").columns.tolist()
    [3, 120]
    """
    reading = read_file(path, "yields", **settings)
    if not daily:
        return reading.monthly
    if reading.by_date is None:
        raise InputError(f"{os.fspath(path)} is {reading.kind}, which has no daily form.")
    return reading.by_date().rename_axis("date")


def read_macro(
    path: str | os.PathLike[str], **settings: Any
) -> tuple[pd.DataFrame, dict[str, Transform]]:
    """Macro series in levels, and their transformations if the file or `transforms` has them.

    Parameters
    ----------
    path : any file that `macroterm read` knows.
    settings : the keys of a table under `data.macro_panels` in the config.

    Examples
    --------
    >>> _ = (folder / "cpi.csv").write_text("date,CPI\\n2024-01,308.4\\n2024-02,310.3")
    >>> macro, transforms = api.read_macro(folder / "cpi.csv")
    >>> macro["CPI"].tolist()
    [308.4, 310.3]
    """
    reading = read_file(path, "macro", **settings)
    return reading.monthly, reading.codes


def read_vintages(*paths: str | os.PathLike[str], **settings: Any) -> Vintages:
    """A macro panel as it was published month after month, which `known` takes as `macro`.

    Parameters
    ----------
    paths : files with their vintage in the name, folders or zip files of them such as FRED-MD's
        archives, one table with a column of vintages, or tables with a column for each vintage.
    settings : the keys of an entry under `data.macro_vintages` in the config.

    Examples
    --------
    >>> rows = "vintage,date,CPI\\n2024-02,2024-01,308.4\\n2024-03,2024-01,308.6"
    >>> _ = (folder / "releases.csv").write_text(rows)
    >>> vintages = api.read_vintages(folder / "releases.csv")
    >>> curve = pd.DataFrame({120: 4.0}, pd.period_range("2024-01", "2024-03", freq="M"))
    >>> float(api.known(curve, vintages).at("2024-02").macro.levels.loc["2024-01", "CPI"])
    308.4
    """
    if not paths:
        raise InputError("Give `read_vintages` at least one file or folder.")
    options = checked(VintageFiles, {**settings, "file": os.fspath(paths[0])})
    return read_vintage_files(list(map(Path, paths)), options)


def bundled_data() -> tuple[pd.DataFrame, pd.DataFrame, dict[str, Transform]]:
    """The bundled curve, macro series (real GDP included) and transformations, for `known`.

    Examples
    --------
    >>> yields, macro, transforms = api.bundled_data()
    >>> transforms["INDPRO"]
    5
    """
    yields, macro = bundled_panels()
    return yields, macro.levels, macro.codes


def known(
    yields: pd.DataFrame,
    macro: pd.DataFrame | Vintages | Mapping[Any, pd.DataFrame] | None = None,
    transforms: Mapping[str, Transform] | None = None,
    units: Units | None = None,
    surveys: pd.DataFrame | None = None,
    **sample: Any,
) -> Known:
    """What was known at the end of a sample, which every fit and the race take.

    Parameters
    ----------
    yields : a row a month and a column a maturity in months, in percent a year.
    macro : a row a month and a column a series, in levels. For real time, the result of
        `read_vintages`, or such a frame for each month in which a vintage came out.
    transforms : by series, its transformation, for the models that use a whole panel.
    units : `percent`, `decimal` or `basis_points`. Without it, `yields` must look like percent.
        Say `percent` for a true curve that stays within -0.05% and 0.3%, or mostly above 40%.
    surveys : for the model `survey_anchored`, a row for each answer: its `date` of publication,
        its `variable` (`short_rate`, `bill_rate` or `inflation`), the `first` and `last` month
        ahead that it averages, and its `value` in percent.
    sample : `start`, `end`, `macro_lag`, `vintage_delay` and `outliers`, as in the config.

    Examples
    --------
    >>> data = api.known(*api.bundled_data(), start="1985-01", end="2019-12")
    >>> str(data.origin)
    '2019-12'
    """
    curve = checks.monthly_curve(yields, "yields", units)
    codes = dict(transforms or {})
    panel = MacroPanel(curve[[]], codes) if macro is None else checks.macro_data(macro, codes)
    answers = None if surveys is None else checked_surveys(pd.DataFrame(surveys), "`surveys`")
    return known_at(None, curve, panel, checked(Sample, sample), answers)
