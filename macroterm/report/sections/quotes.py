"""The briefing's tables of yields: at calendar dates, and by member of the pool."""

from dataclasses import dataclass

import pandas as pd

from macroterm.exhibits import Findings, Table
from macroterm.report.names import capitalised, month_name, number, percent, spoken, term
from macroterm.report.results import Outlook
from macroterm.settings.evaluation import nearest

QUOTED = (3, 24, 60, 120, 360)  # the maturities that a desk quotes, in months
QUARTERS, MOST_DATES = 4, 6  # in the printed table


@dataclass(frozen=True)
class Cell:
    """A yield, its forward rate and its 90% band, as they are printed."""

    value: str
    forward: str = ""
    band: str = ""


@dataclass(frozen=True)
class ForecastGrid:
    """The printed table of forecasts.

    headings: that of the rows, and each column's month.
    rows: each yield, today and in those months.
    leading: the number of the column that is set bold.
    """

    headings: list[str]
    rows: dict[str, list[Cell]]
    leading: int
    note: str


def quote_name(outlook: Outlook) -> str:
    """The adjective for the page's yields: par or zero-coupon."""
    return "par" if outlook.settings.quote == "par" else "zero-coupon"


def forecast_table(outlook: Outlook) -> Table:
    """The quoted yields today, at the coming quarter-ends and year-ends, and at the headline."""
    have = outlook.ahead.index.unique("maturity")
    maturities = sorted({*outlook.maturities, *(nearest(each, have) for each in QUOTED)})
    rows = outlook.ahead.loc[maturities, _horizons(outlook), :]
    columns = ["month", "forecast", "lower_90", "upper_90", "forward"]
    note = f"{_convention(outlook)} Maturities and horizons are in months, and 0 is today."
    title = f"Forecasts from {month_name(outlook.origin)}"
    table, survey = rows[columns], _survey(outlook)
    if survey:
        table = table.assign(survey=pd.Series({(3, each): rate for each, rate in survey.items()}))
    return Table("outlook_forecasts", title, table, note, digits=2)


def forecast_grid(outlook: Outlook) -> ForecastGrid:
    """The table of forecasts as the page prints it."""
    table, horizons = forecast_table(outlook).frame, _horizons(outlook)
    rows = {
        term(maturity): [_cell(own.loc[maturity, horizon], horizon) for horizon in horizons]
        for maturity, own in table.groupby("maturity")
    }
    months = [outlook.origin + horizon for horizon in horizons[1:]]
    headings = [f"{capitalised(quote_name(outlook))} yield", "Now"]
    headings += [f"{month_name(month)[:3]} {month.year}" for month in months]
    banded = table["lower_90"].drop(0, level="horizon").notna().any()
    note = (
        f"{_convention(outlook)} Beside each forecast is the forward rate, in italics"
        f"{', and below it the 90% band' if banded else ''}. {_carried(outlook, table)}"
    )
    if survey := _survey(outlook):
        cells = [Cell(number(survey[each]) if each in survey else "") for each in horizons]
        rows = {term(3): rows.pop(term(3)), "Survey": cells, **rows}
        note += (
            f" The survey of {month_name(outlook.survey_month)} gives quarters' mean bill rates."
        )
    return ForecastGrid(headings, rows, horizons.index(outlook.horizon), note)


def members_findings(outlook: Outlook) -> Findings:
    """Each member's forecast of the headline yields. It is empty unless there are several."""
    title = f"The pool's members, for {month_name(outlook.origin + outlook.horizon)}"
    if outlook.lead != "pool" or len(outlook.members) < 2:
        return Findings(title)
    rows = outlook.view.members
    rows = rows[(rows["quote"] == outlook.settings.quote) & (rows["horizon"] == outlook.horizon)]
    table = rows.pivot(index="model", columns="maturity", values="forecast")
    table = table.reindex(outlook.members, columns=outlook.maturities).rename_axis(columns=None)
    note = f"{capitalised(quote_name(outlook))} yields, in percent."
    if len(longest := table.iloc[:, -1].dropna()) > 2:
        furthest = (longest - longest.mean()).abs().idxmax()
        note += (
            f" Without {spoken(furthest)}, which lies furthest from the rest, the "
            f"{term(outlook.maturities[-1])} forecast would be "
            f"{percent(longest.drop(furthest).mean())}."
        )
    table = table.rename(columns=term).rename_axis("Member")
    return Findings(title, tables=(Table("outlook_members", title, table, note, 2, printed=True),))


def _horizons(outlook: Outlook) -> list[int]:
    ahead = outlook.ahead.index.unique("horizon")[1:]
    quarters = [each for each in ahead if (outlook.origin + each).month % 3 == 0]
    years = [each for each in quarters if (outlook.origin + each).month == 12]
    # The last month is shown only if there is room.
    wanted = dict.fromkeys([outlook.horizon, *quarters[:QUARTERS], *years, *quarters[-1:]])
    return [0, *sorted([*wanted][:MOST_DATES])]


def _survey(outlook: Outlook) -> dict[int, float]:
    """By horizon, the short rate that the last survey expects in that month or its quarter."""
    if outlook.surveys is None or 3 not in outlook.ahead.index.unique("maturity"):
        return {}
    rows = outlook.surveys.query("variable != 'inflation' and last - first < 3")
    rows = rows[rows["month"] == outlook.survey_month]
    return {
        horizon: row.value
        for row in rows.itertuples()
        for horizon in _horizons(outlook)[1:]
        if row.month + row.first <= outlook.origin + horizon <= row.month + row.last
    }


def _cell(row: pd.Series, horizon: int) -> Cell:
    if not horizon:
        return Cell(number(row["forecast"]))
    low, high = row["lower_90"], row["upper_90"]
    band = f"{number(low, 1)} to {number(high, 1)}" if pd.notna(low) else ""
    return Cell(number(row["forecast"]), number(row["forward"]), band)


def _convention(outlook: Outlook) -> str:
    if outlook.settings.quote == "zero":
        return "Zero-coupon yields in percent, continuously compounded."
    coupons = "yearly" if outlook.view.coupons_a_year == 1 else "half-yearly"
    return f"Par yields in percent, with {coupons} coupons."


def _carried(outlook: Outlook, table: pd.DataFrame) -> str:
    longest, raced = table.index.unique("maturity").max(), outlook.view.longest_raced
    if longest <= raced:
        return ""
    return (
        f"The {term(longest)} forecast only carries the {term(raced)} yield's change: take it as "
        "no better than a forecast of no change."
    )
