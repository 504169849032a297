"""The Federal Reserve Board's nominal and TIPS curves (Gurkaynak, Sack and Wright)."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from macroterm.errors import InputError
from macroterm.panels.curves import SVENSSON, svensson_yields
from macroterm.settings.tables import CurveFile
from macroterm.sources.publishers.conventions import TREASURIES
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.maturities import LONGEST
from macroterm.sources.tables.monthly import DatedNumbers, MonthlyTable, by_month, from_wide

# Percentage points between a yield and its parameters. The file as published has a day with 0.07.
PARAMETER_TOLERANCE = 0.25


def yield_columns(table: DatedTable, prefix: str) -> dict[int, int]:
    """By column's position, the maturity in months of each heading such as SVENY05."""
    matches = (re.fullmatch(rf"{prefix}(\d\d)", text, re.IGNORECASE) for text in table.headings)
    return {column: 12 * int(match[1]) for column, match in enumerate(matches) if match}


def read_gsw(table: DatedTable, options: CurveFile, extrapolate: bool = False) -> MonthlyTable:
    """Zero yields in percent at every month of maturity, from each day's Svensson parameters.

    They end at the day's longest published maturity or, with `extrapolate`, at 30 years.
    """
    expected = "the Federal Reserve Board's feds200628.csv"
    published = yield_columns(table, "SVENY")
    if not published:
        raise table.lacks("SVENY01", expected)
    labels = {table.require(name, expected): name for name in SVENSSON}
    dated = from_wide(table, {**labels, **published}, options, small=False)
    days = dated.frame.reindex(columns=[*SVENSSON, *published.values()])
    days = days.dropna(subset=["BETA0", "BETA1", "BETA2", "TAU1"])
    if days.empty:
        raise InputError(f"{table.name} has no day with parameters. It should be {expected}.")
    dated = replace(dated, frame=days, notes=table.notes)
    _, notes = by_month(dated, options.monthly, same_day=True)
    # The parameters of one day offset each other, so yields are averaged, never parameters.
    if options.monthly == "last":
        days = days[~days.index.to_period("M").duplicated(keep="last")]
    maturities = np.array(list(published.values()))

    def longest(days: pd.DataFrame) -> np.ndarray:
        return (days[maturities].notna().to_numpy() * maturities).max(axis=1)

    def curve(days: pd.DataFrame) -> pd.DataFrame:
        yields = svensson_yields(days, range(1, max(LONGEST, *maturities) + 1))
        _check_parameters(dated, yields, days[maturities])
        if not extrapolate:
            yields = yields.where(yields.columns.to_numpy() <= longest(days)[:, None])
        return yields.loc[:, :LONGEST].dropna(axis=1, how="all")

    if extrapolate:
        notes.append(_extrapolation_note(days.index[longest(days) < LONGEST], longest(days)))
    notes.append("Yields below one year come from a curve that is fitted without Treasury bills.")
    monthly, _ = by_month(replace(dated, frame=curve(days)), options.monthly, same_day=True)
    kind, said = "the Gurkaynak-Sack-Wright nominal curve", tuple(filter(None, notes))
    by_date = partial(curve, dated.frame)
    return MonthlyTable(kind, True, monthly, dated.last_date, said, {}, TREASURIES, by_date)


def read_tips(table: DatedTable, options: CurveFile) -> MonthlyTable:
    """Real zero yields at the published whole years."""
    published = yield_columns(table, "TIPSY")
    if not published:
        raise table.lacks("TIPSY05", "the Federal Reserve Board's feds200805.csv")
    dated = from_wide(table, published, options, small=True)
    monthly, notes = by_month(dated, options.monthly, same_day=True)
    kind = "the Gurkaynak-Sack-Wright TIPS curve"
    monthly, by_date = monthly.sort_index(axis=1), partial(dated.frame.sort_index, axis=1)
    return MonthlyTable(kind, True, monthly, dated.last_date, tuple(notes), {}, TREASURIES, by_date)


def _check_parameters(dated: DatedNumbers, yields: pd.DataFrame, quoted: pd.DataFrame) -> None:
    """Catch parameters that a spreadsheet has rounded: they can be huge and offsetting."""
    implied = yields[quoted.columns]
    wrong = quoted.notna() & ~((implied - quoted).abs() <= PARAMETER_TOLERANCE)
    if wrong.any(axis=None):
        date = wrong.any(axis=1).idxmax()
        maturity = wrong.loc[date].idxmax()
        raise InputError(
            f"{dated.where(date, maturity)}: the yield is {quoted.at[date, maturity]:g}, and the "
            f"row's parameters give {implied.at[date, maturity]:.4f}. Use the file as published, "
            "with all its digits."
        )


def _extrapolation_note(dates: pd.DatetimeIndex, longest: np.ndarray) -> str:
    if dates.empty:
        return ""
    return (
        f"Until {dates[-1]:%Y-%m} the longest yields are extrapolated: the published curve "
        f"reaches {longest[0] // 12} years at first."
    )
