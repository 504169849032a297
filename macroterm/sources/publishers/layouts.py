"""The layouts that have a reader of their own. To teach the readers another, add a row here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from macroterm.sources.cells.sheet import key_of
from macroterm.sources.publishers.crsp import read_crsp
from macroterm.sources.publishers.gsw import read_gsw, read_tips, yield_columns
from macroterm.sources.publishers.indicators import (
    is_survey,
    liquidity_columns,
    read_acm,
    read_liquidity,
    read_survey,
)
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.macro_table import is_fred, read_fred, read_fred_md
from macroterm.sources.tables.monthly import MonthlyTable
from macroterm.sources.tables.vintage_columns import read_as_series, vintage_columns


@dataclass(frozen=True)
class Layout:
    """A table that `fits` holds data of this `kind`, which `read(table, options)` gives.

    The general reader takes over if a setting in `unless` is given, or the heading `needs` is
    missing. With `sheets`, all of a workbook's tables must fit, and `read` gets the list of them.
    A layout that is not `sure` fits some curves too.
    """

    kind: Literal["yields", "macro"]
    fits: Callable[[DatedTable], object]
    read: Callable[..., MonthlyTable]
    unless: tuple[str, ...] = ()
    needs: str | None = None
    sheets: bool = False
    sure: bool = True


def _has(heading: str) -> Callable[[DatedTable], bool]:
    return lambda table: table.find(heading) is not None


def _is_fred_md(table: DatedTable) -> bool:
    return bool(table.transforms) and key_of(table.headings[table.date_column]) == "sasdate"


_RESTATED = ("maturities", "units", "quotes")
# The first row that fits counts. The keys are those of `Source.layout`.
LAYOUTS = {
    "vintages": Layout("macro", vintage_columns, read_as_series, ("series",), sheets=True),
    "survey": Layout("macro", is_survey, read_survey, ("series",), sheets=True, sure=False),
    "acm": Layout("macro", _has("ACMTP10"), read_acm, sheets=True),
    "liquidity": Layout("macro", liquidity_columns, read_liquidity, ("series",)),
    "fred_md": Layout("macro", _is_fred_md, read_fred_md),
    "fred": Layout("macro", is_fred, read_fred, ("series",)),
    "crsp": Layout("yields", _has("KYTREASNOX"), read_crsp),
    "gsw": Layout("yields", lambda t: yield_columns(t, "SVENY"), read_gsw, _RESTATED, "BETA0"),
    "tips": Layout("yields", lambda t: yield_columns(t, "TIPSY"), read_tips, _RESTATED, "BETA0"),
}
