"""The briefing's tables of yields: at calendar dates, and by member of the pool."""

from dataclasses import dataclass

import pandas as pd

from macroterm.exhibits import Findings, Table
from macroterm.report.names import capitalised, month_name, number, percent, spoken, term
from macroterm.report.results import QUOTED, Outlook
from macroterm.settings.evaluation import nearest

BILL = 3  # the maturity that surveys of the short rate are shown with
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


def forecast_table(outlook: Outlook) -> Table:
    """The quoted yields today, at the coming quarter-ends and year-ends, and at the headline."""
    have = outlook.ahead.index.unique("maturity")
    maturities = sorted({*outlook.maturities, *(nearest(each, have) for each in QUOTED)})
    rows = outlook.ahead.loc[maturities, _horizons(outlook), :]
    columns = ["month", "forecast", "lower_90", "upper_90", "forward"]
    title, table = f"Forecasts from {month_name(outlook.origin)}", rows[columns]
    if len(survey := _survey(outlook)):
        table = table.assign(survey=pd.concat({BILL: survey["value"]}))
    note = _note(outlook, table, "Maturities and horizons are in months, and 0 is today.")
    return Table("outlook_forecasts", title, table, note, digits=2)


def forecast_grid(outlook: Outlook) -> ForecastGrid:
    """The table of forecasts as the page prints it."""
    table, horizons = forecast_table(outlook).frame, _horizons(outlook)
    rows = {}
    for maturity in table.index.unique("maturity"):
        own = table.loc[maturity]
        rows[term(maturity)] = [_cell(own.loc[horizon], horizon) for horizon in horizons]
        if maturity == BILL and "survey" in own:
            rows["Survey"] = [Cell(number(x) if pd.notna(x) else "") for x in own["survey"]]
    months = [outlook.origin + horizon for horizon in horizons[1:]]
    headings = [f"{capitalised(outlook.quote_name)} yield", "Now"]
    headings += [f"{month_name(month)[:3]} {month.year}" for month in months]
    banded = table["lower_90"].drop(0, level="horizon").notna().any()
    below = ", and below it the 90% band" if banded else ""
    note = _note(outlook, table, f"Beside each forecast is the forward rate, in italics{below}.")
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
    note = f"{capitalised(outlook.quote_name)} yields, in percent."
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


def _survey(outlook: Outlook) -> pd.DataFrame:
    """By horizon, the last survey's answer about the short rate in that month or its quarter."""
    if outlook.surveys is None or BILL not in outlook.ahead.index.unique("maturity"):
        return pd.DataFrame()
    rows = outlook.surveys.query("variable != 'inflation' and last - first < 3")
    answers = {
        horizon: row
        for _, row in rows[rows["month"] == rows["month"].max()].iterrows()
        for horizon in _horizons(outlook)[1:]
        if row["first"] <= (outlook.origin + horizon - row["month"]).n <= row["last"]
    }
    return pd.DataFrame.from_dict(answers, orient="index")


def _cell(row: pd.Series, horizon: int) -> Cell:
    if not horizon:
        return Cell(number(row["forecast"]))
    low, high = row["lower_90"], row["upper_90"]
    band = f"{number(low, 1)} to {number(high, 1)}" if pd.notna(low) else ""
    return Cell(number(row["forecast"]), number(row["forward"]), band)


def _note(outlook: Outlook, table: pd.DataFrame, layout: str) -> str:
    """The note of the table of forecasts, around the sentence on its `layout`."""
    coupons = "yearly" if outlook.view.coupons_a_year == 1 else "half-yearly"
    note = f"Par yields in percent, with {coupons} coupons. {layout}"
    if outlook.settings.quote == "zero":
        note = f"Zero-coupon yields in percent, continuously compounded. {layout}"
    longest, raced = table.index.unique("maturity").max(), outlook.view.longest_raced
    if longest > raced:
        note += (
            f" The {term(longest)} forecast only carries the {term(raced)} yield's change: take it "
            "as no better than a forecast of no change."
        )
    if "survey" in table:
        answer = _survey(outlook).iloc[0]
        note += (
            f" The survey is the {answer['variable'].replace('_', ' ')} that forecasters expected "
            f"in {month_name(answer['month'])}"
        )
        note += ", as a quarter's mean." if answer["last"] - answer["first"] == 2 else "."
    return note
