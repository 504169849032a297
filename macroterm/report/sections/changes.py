"""The briefing's section on what moved the forecast since an earlier one."""

from collections.abc import Sequence

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.models.interface import Release
from macroterm.outlook.changes import NEW_SETTINGS, UNSPLIT
from macroterm.report.names import (
    capitalised,
    counted,
    day_name,
    listed,
    month_name,
    series_name,
    signed,
    term,
)
from macroterm.report.results import Outlook
from macroterm.settings.evaluation import nearest

TITLE = "What changed"
WORDS = {
    "new_yields": "new yields",
    "new_releases": "new macro releases",
    "revisions": "revised data",
    "new_estimates": "new estimates",
    NEW_SETTINGS: "other settings or code",
    UNSPLIT: "not split",
}
NAMED = 2  # series in the sentence on releases
LEAST = 0.05  # basis points; a smaller change rounds to zero


def changes_findings(outlook: Outlook) -> Findings:
    """The change at the headline horizon by source. The sentences are about the longest yield."""
    changes, origin = outlook.changes, outlook.yields.index[-1]
    # An archived outlook may end before today's headline month.
    horizon = nearest(outlook.horizon, changes["horizon"]) if len(changes) else outlook.horizon
    day = outlook.standing.since if outlook.standing else ""
    title = f"{TITLE} since {day_name(day) if day else 'last month'}"
    since = f"the archived outlook of {day_name(day)}" if day else month_name(origin - 1)
    rows = changes[changes["horizon"] == horizon]
    points = 100 * rows.pivot(index="maturity", columns="source", values="change")
    shown = [maturity for maturity in outlook.maturities if maturity in points.index]
    if not shown:
        reason = "The pool has no forecast from this month or from the earlier one."
        return Findings(title, omitted=(Omission(title, reason),))
    moved = [key for key in WORDS if key in points and points[key].abs().max() >= LEAST]
    points = points[moved or ["new_yields"]].rename(columns=WORDS).rename_axis(columns=None)
    target, longest = month_name(origin + horizon), shown[-1]
    summary = [_sentence(points.loc[longest], longest, since, target)]
    if warning := rows["warning"].iloc[0]:
        summary.append(f"Warning: this rests on an unreliable fit ({warning}).")
    whole = points.assign(total=points.sum(axis=1)).rename(index=term).rename_axis("yield")
    unit = f"Change in the pool's forecast of zero-coupon yields for {target}, in basis points."
    tables = [Table("change_by_maturity", "The change at every maturity", whole, unit, 1)]
    if len(news := _news(outlook.releases, horizon, longest)):
        summary[0] += _news_sentence(news, points.loc[longest].get(WORDS["new_releases"], 0.0))
        note = (
            f"The effect is on the macro-yields model's {term(longest)} yield for {target}, in "
            "basis points, before the floor and before averaging with the other members."
        )
        tables.append(Table("releases", "What each macro release did", news, note, 1))
    if not day:
        summary[0] += f" With no archived outlook, this starts from the data at the end of {since}."
    bars = points.loc[shown].rename(index=term).rename_axis(None)
    panel = Panel(f"Forecast for {target}", "basis points", bars, "bars", horizontal_lines=(0,))
    chart = Chart("changes", title, f"Bars by maturity and source. {summary[0]}", (panel,))
    return Findings(title, "", tuple(summary), tuple(tables), (chart,))


def _sentence(parts: pd.Series, maturity: int, since: str, target: str) -> str:
    total = round(parts.sum())
    size = counted(abs(total), "basis point")
    verb = "is unchanged" if not total else f"has {'risen' if total > 0 else 'fallen'} by {size}"
    sources = [f"{name} {signed(part, 1)}" for name, part in parts.items() if abs(part) >= LEAST]
    return (
        f"Since {since}, the forecast of the {term(maturity)} zero-coupon yield "
        f"for {target} {verb}{f': {listed(sources)}' if sources else ''}."
    )


def _news(releases: Sequence[Release], horizon: int, maturity: int) -> pd.DataFrame:
    """The releases whose effect does not round to zero, the largest first."""
    labels = ["series", "month", "unit"]
    rows = [
        (
            *(series_name(each.series), each.month, capitalised(each.unit)),
            *(each.value, each.expected, 100 * each.effect.loc[horizon, maturity]),
        )
        for each in releases
    ]
    table = pd.DataFrame(rows, columns=[*labels, "released", "expected", "effect"])
    table = table[table["effect"].abs() >= LEAST].set_index(labels)
    return table.sort_values("effect", key=abs, ascending=False)


def _news_sentence(news: pd.DataFrame, pooled: float) -> str:
    """Names the releases that moved the macro-yields member the way all releases moved the pool.

    It is empty unless that member's whole response went the same way.
    """
    effects = news["effect"].groupby("series").sum() * (1 if pooled > 0 else -1)
    if abs(pooled) < LEAST or effects.sum() < LEAST:
        return ""
    named = listed(effects[effects > 0].nlargest(NAMED).index)
    way = "raise" if pooled > 0 else "lower"
    return f" In the macro-yields member, news of {named} did most to {way} it."
