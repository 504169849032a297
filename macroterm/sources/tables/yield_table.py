"""Any table of yields, wide or long, or of a curve's parameters, as a zero curve."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.panels.curves import bootstrapped, continuously_compounded
from macroterm.settings.tables import CurveFile, Quotes, TableFile
from macroterm.sources.publishers.conventions import Rate, conventions_in
from macroterm.sources.tables.curve_series import bare_label, curve_series, told_months
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.header import is_date_heading
from macroterm.sources.tables.maturities import (
    bare_number,
    in_use,
    names_maturities,
    spelled_months,
)
from macroterm.sources.tables.monthly import DatedNumbers, MonthlyTable, by_month
from macroterm.sources.tables.parameters import NELSON_SIEGEL, parameter_series, parametric_yields
from macroterm.sources.tables.rates import speaks_of_yields
from macroterm.sources.tables.series import Series, numbers_of, series_of, shape_of
from macroterm.sources.tables.units import (
    from_discount_factors,
    in_percent,
    shape_notes,
    slip_notes,
)

_BASIS_POINTS = re.compile(r"\b(bps?|basis points?)\b", re.IGNORECASE)
_PERCENT = re.compile(r"%|per ?cent|prozent", re.IGNORECASE)
_NO_YIELDS = re.compile(r"\b(spreads?|premi(um|a)|volatilit\w+|returns|cds)\b", re.IGNORECASE)
_PERIODS_A_YEAR = {"annual": 1, "semiannual": 2}
_IN_WORDS = {
    "annual": "annually compounded zero-coupon yields",
    "par_annual": "par yields with yearly coupons",
    "par_semiannual": "par yields with half-yearly coupons",
}


def looks_like_curve(tables: Sequence[DatedTable], options: TableFile) -> bool:
    """Whether most series have a maturity, or they are a curve's parameters."""
    series = [item for item in series_of(tables, options, True) if not is_date_heading(item.name)]
    plain = [
        item
        for item in series
        if (spelled_months(item.name) or bare_number(item.name))
        and item.rows is None
        and not re.fullmatch(r"M[0-4]", item.name)  # money, more likely
    ]
    if 2 * len(plain) >= len(series) or any(
        item.rows and names_maturities(item.labels[0].caption) for item in series
    ):
        return True
    parameters = parameter_series(series)
    if len(set(parameters.values())) >= len(NELSON_SIEGEL) - 1:
        return True
    series = [item for item in series if item.has_numbers and item not in parameters]
    told = [item for item in series if _tells_of_a_yield(item)]
    several = len(told) > 1 or any(item.rows and spelled_months(item.name) for item in told)
    return several and 4 * len(told) >= 3 * len(series)


def has_maturities(tables: Sequence[DatedTable], options: TableFile) -> bool:
    """Whether several maturities stand among the series, so that some may make a curve."""
    months = {in_use(told_months(item) or 0) for item in series_of(tables, options, False)}
    return len(months - {None}) > 1


def read_yield_tables(tables: Sequence[DatedTable], options: CurveFile) -> MonthlyTable:
    """The zero curve in one table or a folder's: from its yields, or else its parameters."""
    name = tables[0].name if len(tables) == 1 else Path(options.file).name
    if options.units is None and any(_BASIS_POINTS.search(h) for t in tables for h in t.headings):
        raise InputError(f"{name}: a heading speaks of basis points. Set `units`.")
    series = series_of(tables, options, curve=True)
    parameters = parameter_series(series)
    curve = curve_series(name, [item for item in series if not parameters.get(item)], options)
    used = list(curve.months or parameters)
    if not used:
        raise InputError(
            f"{name} has no maturity among {first_few([item.name for item in series])}. Write them "
            "as 3m or 10y, or give each heading's months in `maturities`."
        )
    texts = [text for item in used for text in item.texts]
    texts += [
        text for table in tables for text in (*table.titles, table.sheet, ", ".join(table.headings))
    ]
    if curve.months:
        dated = numbers_of(curve.months, options, small=options.units != "basis_points")
        dated = _as_yields(dated, curve.rate, texts, options)
        monthly, notes = by_month(dated, options.monthly, same_day=True)
        notes += [*curve.notes, *slip_notes(dated), *shape_notes(dated)]
        notes += _title_notes(name, used[0].table, texts, options)
        if parameters:
            unread = first_few([item.name for item in parameters])
            notes.append(f"Not read from {name}, which has the yields themselves: {unread}.")
        kind = f"{shape_of(series)} of yields"
    else:
        formula, dated, notes = parametric_yields(name, parameters, series, options)
        # The parameters of one day offset each other, so yields are averaged, never parameters.
        monthly, _ = by_month(dated, options.monthly, same_day=True)
        kind = f"{shape_of(series)} of {formula} parameters"
    conventions = conventions_in(*dict.fromkeys(texts))
    quotes = _quotes(name, options.quotes, curve.rate, list(dict.fromkeys(texts)), notes)
    monthly = _zero_curve(name, monthly.sort_index(axis=1), quotes, notes)
    market = next((row.market for row in conventions if row.market), None)

    def by_date() -> pd.DataFrame:
        return _zero_curve(name, dated.frame.sort_index(axis=1), quotes, [])

    table = MonthlyTable(kind, True, monthly, dated.last_date, tuple(notes), {}, market, by_date)
    return replace(table, coupons_a_year=1) if quotes == "par_annual" else table


def _as_yields(
    dated: DatedNumbers, rate: Rate | None, texts: list[str], options: CurveFile
) -> DatedNumbers:
    """The numbers as yields in percent, converted if they are discount factors."""
    if converted := from_discount_factors(dated, rate == "discount", options):
        return converted
    if rate == "discount" and not options.quotes:
        note = f"{dated.name} speaks of discount factors, but its numbers can only be yields."
        dated = replace(dated, notes=(*dated.notes, note))
    return replace(dated, frame=in_percent(dated, options.units, any(map(_PERCENT.search, texts))))


def _title_notes(name: str, table: DatedTable, texts: list[str], options: CurveFile) -> list[str]:
    """Notes on what a table says of itself, where that is not yields in percent."""
    notes, title = [], " ".join([*table.titles, table.sheet])
    if (other := _NO_YIELDS.search(title)) and not re.search("(?i)yield|zero|spot", title):
        notes.append(f"{name} is read as yields, though its title speaks of {other[0]!r}.")
    if options.units is None and any(map(_BASIS_POINTS.search, texts)):
        notes.append(f"{name} mentions basis points. It is read as percent unless you set `units`.")
    return notes


def _tells_of_a_yield(item: Series) -> bool:
    if bare_label(item):
        return bare_number(item.name, digits=5) is None
    plain = any(spelled_months(text) and not re.fullmatch(r"M\d+", text) for text in item.texts)
    in_words = speaks_of_yields([*item.texts, *item.table.titles])
    return plain or (in_words and told_months(item) is not None)


def _quotes(
    name: str, stated: Quotes | None, rate: Rate | None, texts: list[str], notes: list[str]
) -> Quotes:
    """How the yields are quoted: as `stated`, or else as the file says. Appends to `notes`."""
    par, conventions = rate == "par", conventions_in(*texts)
    # A title's 'zero-coupon' settles a word such as 'swap', but not a publisher's code.
    likely = (row for row in conventions if row.likely and (row.market or not rate))
    known = (
        row.quotes for row in conventions if row.quotes and row.quotes.startswith("par") == par
    )
    said = next(known, None)
    if stated and par and not stated.startswith("par_"):
        notes.append(f"{name} speaks of par yields, and is read as `quotes` says: as zero yields.")
    elif said and not stated:
        notes.append(f"By its publisher's codes, {name} holds {_IN_WORDS[said]}.")
    elif par and not stated:
        said = "par_semiannual"
        notes.append(
            f"{name} says that it holds par yields. Their coupons are taken to be half-yearly: "
            "if they are yearly, set `quotes` to par_annual."
        )
    elif not stated and rate != "discount" and (row := next(likely, None)):
        sign = next(filter(None, map(row.found_in, texts)))[0]
        notes.append(
            f"{name} is read as zero-coupon yields, but {sign!r} suggests par rates, as those of "
            f"swaps and constant-maturity bonds are. If so, set `quotes` to {row.likely}."
        )
    return stated or said or "continuous"


def _zero_curve(name: str, quoted: pd.DataFrame, quotes: Quotes, notes: list[str]) -> pd.DataFrame:
    if quotes in ("continuous", "discount_factors"):  # these were converted as they were read
        return quoted
    periods = _PERIODS_A_YEAR[quotes.removeprefix("par_")]
    if not quotes.startswith("par_"):
        return continuously_compounded(quoted, periods)
    notes.append(f"Bootstrapped from par yields at {first_few(list(quoted), 20)} months.")
    try:
        return bootstrapped(quoted, periods)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
