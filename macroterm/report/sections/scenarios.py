"""The briefing's section on what would follow if some paths came true."""

from collections.abc import Mapping

import pandas as pd

from macroterm.exhibits import Band, Chart, Findings, Omission, Panel, Table
from macroterm.outlook.scenarios import Outcome
from macroterm.panels.transforms import unit_of
from macroterm.report.names import (
    capitalised,
    listed,
    month_name,
    percent,
    series_name,
    signed,
    spoken,
    term,
)
from macroterm.report.results import Outlook

TITLE = "What if"
SPOKEN, DRAWN = 3, 4  # scenarios in the printed sentences, and in the first chart
MOST_PRINTED = 6  # assumptions
SHARE = "% of paths"
NO_MODEL = Omission(
    "Scenarios", "Neither `macro_yields` nor `only_yields` has a fit to this month."
)


def scenario_findings(outlook: Outlook) -> Findings:
    """Each scenario beside the baseline. The sentences are about the longest headline yield."""
    scenarios, maturities = outlook.scenarios, outlook.maturities
    if not scenarios.outcomes:
        return Findings(TITLE, omitted=() if scenarios.model else (NO_MODEL,))
    # In quotes, a scenario called pool or Baseline is not taken for one of those.
    named = {f"\u201c{key}\u201d": each for key, each in scenarios.outcomes.items()}
    model, longest = spoken(scenarios.model), maturities[-1]
    start = f"{spoken(outlook.lead)}'s forecast"
    if outlook.settings.scenario_baseline == "model":
        start = "a baseline other than the headline's"
    summary = [
        f"{_sentence(outlook, dict([*named.items()][:SPOKEN]))} A scenario is {start}, plus the "
        f"response of {model}: what tends to go with a path, not what a policy would cause."
    ]
    if scenarios.warning:
        summary.insert(0, f"Warning: these rest on {model}, and {scenarios.warning}.")
    paths = {key: _path(outlook, each, longest) for key, each in [*named.items()][:DRAWN]}
    title = f"The {term(longest)} {outlook.quote_name} yield under each scenario"
    alt = f"{title}, beside the baseline."
    charts = [Chart("scenarios", title, alt, (_panel(longest, paths),))]
    for count, (key, each) in enumerate(named.items(), 1):
        charts.append(_chart(count, key, {m: _path(outlook, each, m) for m in maturities}))
    tables = (*_assumptions(outlook, named), _gains(named))
    return Findings(TITLE, "", tuple(summary), tables, tuple(charts))


def _sentence(outlook: Outlook, named: Mapping[str, Outcome]) -> str:
    month, maturity = outlook.origin + outlook.horizon, outlook.maturities[-1]
    rows = {name: _path(outlook, each, maturity).loc[month] for name, each in named.items()}
    values = listed(f"{percent(row['forecast'])} under {name}" for name, row in rows.items())
    sentence = (
        f"In {month_name(month)} the {term(maturity)} {outlook.quote_name} yield is {values}, "
        f"against a baseline of {percent(next(iter(rows.values()))['baseline'])}."
    )
    if maturity not in next(iter(named.values())).gains:
        return sentence
    gains = listed(signed(each.gains[maturity], 1) for each in named.values())
    return f"{sentence} That changes the bond's return over a year by {gains} points."


def _path(outlook: Outlook, outcome: Outcome, maturity: int) -> pd.DataFrame:
    rows = outcome.par if outlook.settings.quote == "par" else outcome.rows
    rows = rows[rows["maturity"] == maturity]
    return rows.set_axis(pd.PeriodIndex([outlook.origin + ahead for ahead in rows["horizon"]]))


def _panel(maturity: int, paths: Mapping[str, pd.DataFrame]) -> Panel:
    """The baseline and each path, with a band around the first."""
    name, first = next(iter(paths.items()))
    lines = {"Baseline": first["baseline"]} | {key: path["forecast"] for key, path in paths.items()}
    band = Band(f"{name}, 90% band", first["lower_90"], first["upper_90"])
    return Panel(f"{term(maturity)} yield", "percent", pd.DataFrame(lines), bands=(band,))


def _chart(count: int, name: str, paths: Mapping[int, pd.DataFrame]) -> Chart:
    return Chart(
        f"scenario_{count}",
        f"The curve under {name}",
        f"The {listed(map(term, paths))} yields under {name}, with 90% bands.",
        tuple(_panel(maturity, {"Scenario": path}) for maturity, path in paths.items()),
        columns=len(paths),
        note="The bands take the model's parameters as known and its shocks as normal.",
    )


def _gains(named: Mapping[str, Outcome]) -> Table:
    table = pd.DataFrame({name: each.gains for name, each in named.items()}).T
    table = table.rename(columns=lambda bond: f"{term(bond)} bond").rename_axis("scenario")
    note = "Percentage points that a par bond earns in 12 months beyond its baseline return."
    return Table("scenario_returns", "What each scenario does to bond returns", table, note, 1)


def _assumptions(outlook: Outlook, named: Mapping[str, Outcome]) -> list[Table]:
    """The table to print, and the whole one if that had to be cut."""
    rows = [
        (
            *(name, _series(each.series, outlook.scenarios.units), outlook.origin + each.horizon),
            *(each.value, each.baseline, 100 * share),
        )
        for name, outcome in named.items()
        for each, share in zip(outcome.conditions, outcome.shares, strict=True)
    ]
    labels = ["Scenario", "Series", "Month"]
    table = pd.DataFrame(rows, columns=[*labels, "Assumed", "Baseline", SHARE]).set_index(labels)
    table[SHARE] = table[SHARE].round().astype("Int64")
    note = "Zero-coupon yields in percent, and the share of paths that go at least as far."
    if any(isinstance(each.series, str) for one in named.values() for each in one.conditions):
        note += " The baseline of a macro series is the model's own path."
    title = "What each scenario assumes"
    whole = Table("scenario_paths", title, table, note, 2, printed=len(table) <= MOST_PRINTED)
    if whole.printed:
        return [whole]
    ends = table.sort_index(level="Month", sort_remaining=False).groupby(labels[:2]).tail(1)
    cut = table[table.index.isin(ends.index)].head(MOST_PRINTED)
    note += f" These are {len(cut)} of {len(table)} assumptions."
    return [Table("scenario_ends", f"{title}, in short", cut, note, 2, printed=True), whole]


def _series(series: object, units: Mapping[str, str]) -> str:
    if isinstance(series, int):
        return f"{term(series)} yield"
    name, unit = capitalised(series_name(series).removeprefix("the ")), units.get(str(series))
    return name if unit in (None, unit_of("level")) else f"{name}, {unit}"
