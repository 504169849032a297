"""What the long yield is made of, and where the short rate is expected to go and to settle."""

import pandas as pd

from macroterm.exhibits import Band, Chart, Findings, Omission, Panel, Table
from macroterm.report.names import built_in, month_name, number, percent, short_term, term
from macroterm.report.premia import SURVEY_MODEL
from macroterm.report.results import Outlook

TITLE = "What the yield is made of"
MONTHS = 30 * 12
STALE_MONTHS = 6
HEADINGS = {
    "expected_real_rate": "Real rate",
    "expected_inflation": "Inflation",
    "term_premium": "Premium",
    "real_premium": "Real premium",
    "inflation_premium": "Inflation premium",
}


def components_findings(outlook: Outlook) -> Findings:
    """The briefing's block on the survey-anchored model, or the reason for its absence."""
    rows = outlook.parts.components
    if rows.empty:
        reason = outlook.left_out.get(SURVEY_MODEL) if built_in(SURVEY_MODEL) else None
        return Findings(TITLE, omitted=(Omission(TITLE, reason),) if reason else ())
    maturity, month = int(rows["maturity"].max()), rows["month"].max()
    parts = rows[rows["maturity"] == maturity].set_index("month")[list(HEADINGS)]
    parts = parts.reindex(pd.period_range(parts.index[0], month, freq="M"))
    now, trends = parts.loc[month], outlook.parts.trends.set_index("month")
    real, inflation, premium = now.iloc[:3]
    summary = (
        f"In the survey-anchored model, the {term(maturity)} zero-coupon yield of "
        f"{percent(real + inflation + premium)} is an expected real rate of {number(real)}, "
        f"expected inflation of {number(inflation)} and a premium of {number(premium)}, measured "
        "against what forecasters expected. Its short rate settles at a neutral "
        f"{percent(trends.at[month, 'neutral_rate'], 1)}."
    )
    note = "In percent. The 90% band is for the expectation, not the outcome."
    last = month if outlook.surveys is None else outlook.surveys["month"].max()
    if last < month - STALE_MONTHS:
        note += f" The last survey is of {month_name(last)}."
    if parts["real_premium"].notna().any():
        note += " The breakeven, from TIPS, holds a liquidity premium."
    chart = Chart(
        "components",
        TITLE,
        f"Line charts of the {term(maturity)} yield's parts, of the expected short rate beside "
        "forward rates, and of the neutral rate.",
        (_parts(parts[-MONTHS:], maturity), _path(outlook), _trends(trends[-MONTHS:])),
        columns=3,
        note=note,
    )
    return Findings(TITLE, summary=(summary,), charts=(chart,), tables=(_latest(rows, month),))


def _parts(parts: pd.DataFrame, maturity: int) -> Panel:
    lines = parts.iloc[:, :3].rename(columns=HEADINGS)
    lines["Breakeven"] = parts["expected_inflation"] + parts["inflation_premium"]
    title = f"Parts of the {term(maturity)} yield"
    return Panel(title, "", lines.dropna(axis=1, how="all"), horizontal_lines=(0,))


def _path(outlook: Outlook) -> Panel:
    path = outlook.parts.policy_path.set_index("horizon")
    lines = path[["expected_short_rate", "forward"]].set_axis(["Expectation", "Forward"], axis=1)
    band = Band("Expectation's band", path["lower_90"], path["upper_90"])
    return Panel("Short rate, by months ahead", "", lines, bands=(band,))


def _trends(trends: pd.DataFrame) -> Panel:
    lines = trends.rename(columns={"neutral_rate": "Nominal", "trend_inflation": "Trend inflation"})
    return Panel("Neutral rate", "", lines)


def _latest(rows: pd.DataFrame, month: pd.Period) -> Table:
    table = rows[rows["month"] == month].set_index("maturity")[list(HEADINGS)]
    table = table.dropna(axis=1, how="all").rename(index=short_term, columns=HEADINGS)
    return Table(
        "components_latest",
        f"The parts of each yield in {month_name(month)}",
        table.rename_axis(index="Maturity"),
        "In percent. The expected real rate, expected inflation and the premium add up to the zero "
        "yield. TIPS yields, where there are any, split the premium: the real premium includes "
        "what TIPS pay for being less liquid, and the inflation premium is lower by as much.",
        digits=2,
    )
