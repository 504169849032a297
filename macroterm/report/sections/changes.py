"""The briefing's section on what moved the forecast since last month."""

from collections.abc import Sequence

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.models.interface import Release
from macroterm.outlook.changes import UNSPLIT
from macroterm.report.names import capitalised, counted, listed, month_name, signed, term
from macroterm.report.results import Outlook

TITLE = "What changed since last month"
WORDS = {
    "new_yields": "new yields",
    "new_releases": "new macro releases",
    "revisions": "revised data",
    "new_estimates": "new estimates",
    UNSPLIT: "not split",
}
NAMED = 3  # series in the sentence on releases


def changes_findings(outlook: Outlook) -> Findings:
    """The change at the headline horizon by source. The sentences are about the longest yield."""
    changes, origin, horizon = outlook.changes, outlook.yields.index[-1], outlook.horizon
    rows = changes[changes["horizon"] == horizon]
    points = 100 * rows.pivot(index="maturity", columns="source", values="change")
    shown = [maturity for maturity in outlook.maturities if maturity in points.index]
    if not shown:
        reason = "The pool has no forecast from this month or from the one before."
        return Findings(TITLE, omitted=(Omission(TITLE, reason),))
    moved = [key for key in WORDS if key in points and points[key].abs().max() > 1e-6]
    points = points[moved or ["new_yields"]].rename(columns=WORDS).rename_axis(columns=None)
    target, longest = month_name(origin + horizon), shown[-1]
    summary = [_sentence(points.loc[longest], longest, origin, target)]
    if warning := rows["warning"].iloc[0]:
        summary.append(f"Warning: this rests on an unreliable fit ({warning}).")
    whole = points.assign(total=points.sum(axis=1)).rename(index=term).rename_axis("yield")
    unit = f"Change in the pool's forecast for {target}, in basis points."
    tables = [Table("change_by_maturity", "The change at every maturity", whole, unit, 1)]
    if outlook.releases:
        news = _news(outlook.releases, horizon, longest)
        summary.append(_news_sentence(news))
        note = (
            f"The effect is on the macro-yields model's {term(longest)} yield for {target}, in "
            "basis points, before the floor and before averaging with the other members."
        )
        tables.append(Table("releases", "What each macro release did", news, note, 2))
    bars = points.loc[shown].rename(index=term).rename_axis(None)
    panel = Panel(f"Forecast for {target}", "basis points", bars, "bars", horizontal_lines=(0,))
    chart = Chart("changes", TITLE, f"Bars by maturity and source. {summary[0]}", (panel,))
    return Findings(TITLE, "", tuple(summary), tuple(tables), (chart,))


def _sentence(parts: pd.Series, maturity: int, origin: pd.Period, target: str) -> str:
    total = round(parts.sum())
    size = counted(abs(total), "basis point")
    verb = "is unchanged" if not total else f"has {'risen' if total > 0 else 'fallen'} by {size}"
    return (
        f"Since {month_name(origin - 1)}, the forecast of the {term(maturity)} yield for {target} "
        f"{verb}: {listed(f'{source} {signed(size, 1)}' for source, size in parts.items())}."
    )


def _news(releases: Sequence[Release], horizon: int, maturity: int) -> pd.DataFrame:
    rows = [
        {
            "series": each.series,
            "month": str(each.month),
            "unit": capitalised(each.unit),
            "released": each.value,
            "expected": each.expected,
            "effect": 100 * each.effect.loc[horizon, maturity],
        }
        for each in releases
    ]
    table = pd.DataFrame(rows).set_index(["series", "month", "unit"])
    return table.sort_values("effect", key=abs, ascending=False)


def _news_sentence(news: pd.DataFrame) -> str:
    effects = news["effect"].groupby("series").sum().sort_values(key=abs, ascending=False)
    named = (f"{series} ({signed(effect, 1)})" for series, effect in effects.head(NAMED).items())
    return f"For the macro-yields member, the releases that mattered most were {listed(named)}."
