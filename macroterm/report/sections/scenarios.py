"""The briefing's section on what would follow if some paths came true."""

from collections.abc import Mapping, Sequence

import pandas as pd

from macroterm.exhibits import Band, Chart, Findings, Omission, Panel, Table
from macroterm.fitted.condition import Condition
from macroterm.outlook.scenarios import Outcome
from macroterm.report.names import capitalised, listed, month_name, percent, spoken, term
from macroterm.report.results import Outlook

TITLE = "What if"
SPOKEN, DRAWN = 2, 4  # scenarios in the printed sentences and chart
NO_MODEL = Omission(
    "Scenarios", "Neither `macro_yields` nor `only_yields` has a fit to this month."
)


def scenario_findings(outlook: Outlook) -> Findings:
    """Each scenario beside the baseline. The sentences are about the longest headline yield."""
    scenarios, horizon, maturities = outlook.scenarios, outlook.horizon, outlook.maturities
    if not scenarios.outcomes:
        return Findings(TITLE, omitted=() if scenarios.model else (NO_MODEL,))
    # In quotes, a scenario called pool or Baseline is not taken for one of those.
    quoted = {f"\u201c{key}\u201d": each for key, each in scenarios.outcomes.items()}
    origin, longest = outlook.yields.index[-1], maturities[-1]
    model = spoken(scenarios.model)
    summary = [
        _sentence(key, each, origin + horizon, horizon, longest)
        for key, each in [*quoted.items()][:SPOKEN]
    ]
    caveat = (
        f"These are conditional forecasts of {model}, whose baseline is not the pool's. "
        "They say what tends to go with a path, not what a policy would cause."
    )
    if scenarios.warning:
        summary.insert(0, f"Warning: these rest on {model}, and {scenarios.warning}.")
    paths = {key: _path(each, longest, origin) for key, each in [*quoted.items()][:DRAWN]}
    panel = _panel(longest, paths)
    alt = f"The {term(longest)} yield under each scenario, beside the baseline."
    charts = [Chart("scenarios", TITLE, alt, (panel,))]
    for number, (key, each) in enumerate(quoted.items(), 1):
        charts.append(_chart(number, key, each, maturities, origin))
    tables = (_returns(quoted), _conditions(quoted, scenarios.units, origin))
    return Findings(TITLE, "", (*summary, caveat), tables, tuple(charts))


def _sentence(name: str, outcome: Outcome, month: pd.Period, horizon: int, maturity: int) -> str:
    row = outcome.rows.set_index(["horizon", "maturity"]).loc[(horizon, maturity)]
    bond = outcome.returns.iloc[-1]
    return (
        f"Under {name}, the {term(maturity)} yield is {percent(row['forecast'])} in "
        f"{month_name(month)}, against a baseline of {percent(row['baseline'])}, and a "
        f"{term(bond.name)} bond returns {percent(bond['forecast'], 1)} in a year, against "
        f"{percent(bond['baseline'], 1)}. The model strays at least this far {_often(outcome)} of "
        "the time."
    )


def _often(outcome: Outcome) -> str:
    if outcome.chance < 0.001:
        return "under 0.1%"
    return percent(100 * outcome.chance, 0 if outcome.chance >= 0.01 else 1)


def _path(outcome: Outcome, maturity: int, origin: pd.Period) -> pd.DataFrame:
    rows = outcome.rows[outcome.rows["maturity"] == maturity]
    return rows.set_axis(pd.PeriodIndex([origin + ahead for ahead in rows["horizon"]]))


def _panel(maturity: int, paths: Mapping[str, pd.DataFrame]) -> Panel:
    """The baseline and each path, with a band around the first."""
    name, first = next(iter(paths.items()))
    lines = {"Baseline": first["baseline"]} | {key: path["forecast"] for key, path in paths.items()}
    band = Band(f"{name}, 90% band", first["lower_90"], first["upper_90"])
    return Panel(f"{term(maturity)} yield", "percent", pd.DataFrame(lines), bands=(band,))


def _chart(
    number: int, name: str, outcome: Outcome, maturities: Sequence[int], origin: pd.Period
) -> Chart:
    panels = (_panel(each, {"Scenario": _path(outcome, each, origin)}) for each in maturities)
    return Chart(
        f"scenario_{number}",
        f"The curve under {name}",
        f"The {listed(map(term, maturities))} yields under {name}, with 90% bands.",
        tuple(panels),
        note="The bands take the model's parameters as known and its shocks as normal.",
    )


def _returns(quoted: Mapping[str, Outcome]) -> Table:
    rows = {"Baseline": next(iter(quoted.values())).returns["baseline"]}
    rows |= {name: each.returns["forecast"] for name, each in quoted.items()}
    table = pd.DataFrame(rows).T.rename(columns=lambda bond: f"{term(bond)} bond")
    table["Chance"] = pd.Series({name: 100 * each.chance for name, each in quoted.items()})
    note = (
        "In percent. Returns are in logarithms, on zero-coupon bonds held for 12 months. The "
        "chance is that of a path at least as far from the baseline, in any direction."
    )
    title = "Bond returns, and how unlikely each path is"
    return Table("scenario_returns", title, table.rename_axis("scenario"), note, 1)


def _conditions(
    quoted: Mapping[str, Outcome], units: Mapping[str, str], origin: pd.Period
) -> Table:
    def key(name: str, each: Condition) -> tuple[str, ...]:
        series, month = each.series, str(origin + each.horizon)
        if isinstance(series, int):
            return name, f"{term(series)} yield", "Percent", month
        return name, str(series), capitalised(units.get(str(series), "the factor's units")), month

    rows = {
        key(name, each): (each.value, each.baseline, (each.value - each.baseline) / each.spread)
        for name, outcome in quoted.items()
        for each in outcome.conditions
    }
    index = pd.MultiIndex.from_tuples(rows, names=["scenario", "series", "unit", "month"])
    table = pd.DataFrame([*rows.values()], index, ["assumed", "expected", "distance"])
    note = "The distance is in standard deviations of the model's forecast, before the floor."
    return Table("scenario_paths", "What each scenario assumes, and in which units", table, note, 2)
