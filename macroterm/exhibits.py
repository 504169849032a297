"""Tables and charts as data. Studies say what to show; the report alone knows how to draw it."""

from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd


@dataclass(frozen=True)
class Table:
    """`name` is the file's stem, such as `table_5`. The title or the note states the units.

    `frame` is published with its index, and either axis may have several levels. Numbers stay
    numbers: `marks`, labelled like `frame`, holds text to print behind them, such as stars.
    The briefing shows a `printed` table in place of its section's first chart, and folds others.
    """

    name: str
    title: str
    frame: pd.DataFrame
    note: str = ""
    digits: int = 3
    marks: pd.DataFrame | None = None
    printed: bool = False


@dataclass(frozen=True)
class Band:
    """A shaded range along a panel's x-axis."""

    label: str
    lower: pd.Series
    upper: pd.Series


@dataclass(frozen=True)
class Panel:
    """One pair of axes. Each column of `series` is drawn against the index, in `unit`.

    A monthly or quarterly PeriodIndex gets shaded recessions. A column headed by a model's name
    gets that model's colour. A histogram's columns are the draws. `right` goes on a second axis.
    The first column's value is printed at each month of `labelled`.
    """

    title: str
    unit: str
    series: pd.DataFrame
    kind: Literal["lines", "points", "bars", "histogram"] = "lines"
    x_label: str = ""
    bands: tuple[Band, ...] = ()
    horizontal_lines: tuple[float, ...] = ()
    vertical_lines: tuple[float, ...] = ()
    right: pd.DataFrame | None = None
    right_unit: str = ""
    labelled: tuple[pd.Period, ...] = ()


@dataclass(frozen=True)
class Chart:
    """A grid of panels. `name` is the file's stem; `alt` says in words what it shows."""

    name: str
    title: str
    alt: str
    panels: tuple[Panel, ...]
    columns: int = 1
    note: str = ""


@dataclass(frozen=True)
class Omission:
    """A part that the data cannot support, or that runs at a reduced count, and why."""

    part: str
    reason: str


@dataclass(frozen=True)
class Reading:
    """The latest value of a risk measure, for the outlook, with its rank in its own history.

    `percentile_range` spans that rank over all the estimates that fit the data about as well.
    """

    label: str
    month: pd.Period
    value: float
    unit: str
    percentile: float
    percentile_range: tuple[float, float] | None = None


@dataclass(frozen=True)
class Findings:
    """All that a study found, or one of its exercises, or one section of a page.

    `summary` is a few sentences computed from the results. `gist` has those that speak for the
    whole elsewhere: in outlook.txt, or at the opening of the report. `figures` holds our numbers
    for the scorecard, by id without the study's name. The four frames have the columns of the
    race's files of the same names; `fits` has a row for every estimation, bootstrap draws and
    paths included. `estimates` holds fitted models by file stem.
    """

    title: str = ""
    citation: str = ""
    summary: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    charts: tuple[Chart, ...] = ()
    omitted: tuple[Omission, ...] = ()
    gist: tuple[str, ...] = ()
    latest: tuple[Reading, ...] = ()
    figures: dict[str, float] = field(default_factory=dict)
    forecasts: pd.DataFrame | None = None
    fits: pd.DataFrame | None = None
    evaluation: pd.DataFrame | None = None
    term_premia: pd.DataFrame | None = None
    estimates: dict[str, Any] = field(default_factory=dict)
