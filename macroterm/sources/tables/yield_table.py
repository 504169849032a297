"""Any table of yields, wide or long: Fama-Bliss, Liu-Wu, or the user's own."""

import re
from collections.abc import Collection
from dataclasses import replace

from macroterm.errors import InputError
from macroterm.panels.curves import bootstrapped, continuously_compounded
from macroterm.panels.gaps import listed
from macroterm.settings.tables import CurveFile
from macroterm.sources.cells.sheet import quoted, text_of
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.maturities import maturities_of, spelled_months, stated_unit
from macroterm.sources.tables.monthly import Dated, MonthlyTable, by_month, from_long, from_wide
from macroterm.sources.tables.units import in_percent

_MATURITY_HEADINGS = [
    f"{word}{unit}"
    for word in ("maturity", "tenor", "term", "")
    for unit in ("", "months", "years", "inmonths", "inyears", "yrs")
    if word or unit
]
_YIELD_HEADINGS = ("yield", "yields", "zero yield", "rate", "spot rate", "value", "obs value")
_TREASURY = re.compile(r"\d+ Yr|D?GS\d+")
_BASIS_POINTS = re.compile(r"\b(bps?|basis points?)\b", re.IGNORECASE)
_PERIODS_A_YEAR = {"annual": 1, "semiannual": 2}


def maturity_column(table: DatedTable, stated: Collection[str] = ()) -> int | None:
    """The column of maturities, if the table is long: by its heading, or else by its cells."""
    column = table.find(*_MATURITY_HEADINGS)
    if column is not None or table.find(*_YIELD_HEADINGS) is None:
        return column
    for column in table.value_columns:
        texts = set(map(text_of, table.cells(column)))
        # M1 or M01 is more likely money, or a month of the year.
        spelled = all(spelled_months(text) and not re.fullmatch(r"M\d+", text) for text in texts)
        if spelled or texts & set(stated):
            return column
    return None


def read_yield_table(table: DatedTable, options: CurveFile) -> MonthlyTable:
    if options.units is None and any(map(_BASIS_POINTS.search, table.headings)):
        raise InputError(f"{table.name}: a heading speaks of basis points. Set `units`.")
    column = maturity_column(table, options.maturities)
    label = table.headings[table.date_column if column is None else column]
    if not options.maturity_unit and (unit := stated_unit(label)):
        options = options.model_copy(update={"maturity_unit": unit})
    if column is None:
        dated, ignored = _wide(table, options)
    else:
        dated, ignored = _long(table, column, options)
    monthly, notes = by_month(
        replace(dated, frame=in_percent(dated, options.units)), options.monthly, same_day=True
    )
    if ignored:
        notes.append(f"Not read from {table.name}, being no maturity in use: {listed(ignored)}.")
    if options.quotes == "continuous" and any(map(_TREASURY.fullmatch, table.headings)):
        notes.append(
            f"{table.name} is read as zero-coupon yields. If they are the Treasury's constant "
            "maturities, as the headings suggest, set `quotes` to par_semiannual."
        )
    if periods := _PERIODS_A_YEAR.get(options.quotes.removeprefix("par_")):
        par = options.quotes.startswith("par_")
        monthly = (bootstrapped if par else continuously_compounded)(monthly, periods)
        if par:
            notes.append(
                f"Bootstrapped from par yields at {listed(sorted(dated.frame), 20)} months."
            )
    kind = f"a {'wide' if column is None else 'long'} table of yields"
    return MonthlyTable(kind, True, monthly.sort_index(axis=1), dated.last_date, tuple(notes))


def _wide(table: DatedTable, options: CurveFile) -> tuple[Dated, list[str]]:
    headings = table.headings_in_use()
    months = _maturities(table, headings, options)
    labels = {
        i: months[table.headings[i]] for i in table.value_columns if table.headings[i] in months
    }
    ignored = [heading for heading in headings if heading not in months]
    return from_wide(table, labels, options, small=_is_small(options)), ignored


def _long(table: DatedTable, column: int, options: CurveFile) -> tuple[Dated, list[str]]:
    others = [other for other in table.value_columns if other != column]
    values = others[0] if len(others) == 1 else table.find(*_YIELD_HEADINGS)
    if values is None:
        raise table.lacks("'yield'", "a table with the columns date, maturity and yield")
    texts = [text_of(cell) for cell in table.cells(column)]
    months = _maturities(table, texts, options)
    for row, text in enumerate(texts):
        if not (options.maturities or text in months or any(map(str.isdigit, text))):
            raise InputError(
                f"{table.where(row, column)}: {quoted(text)} is not a maturity. Write one such as "
                "3m or 10y, or list those to use in `maturities`."
            )
    kept = [row for row, text in enumerate(texts) if text in months]
    labels = [months[texts[row]] for row in kept]
    ignored = [text for text in dict.fromkeys(texts) if text not in months]
    return from_long(table.only(kept), labels, values, options, _is_small(options)), ignored


def _maturities(table: DatedTable, headings: list[str], options: CurveFile) -> dict[str, int]:
    months = maturities_of(table.name, headings, options)
    if not months:
        raise InputError(
            f"{table.name} has no maturity among {listed(list(dict.fromkeys(headings)))}. Write "
            "them as 3m or 10y, or give each heading's months in `maturities`."
        )
    return months


def _is_small(options: CurveFile) -> bool:
    return options.units != "basis_points"
