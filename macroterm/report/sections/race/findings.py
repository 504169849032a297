"""The full report's section on the race: which model forecast best, and by how much."""

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.race.hindsight import restart_caveat, with_caveat
from macroterm.report.names import counted, described, in_order, label, listed
from macroterm.report.results import RaceResults
from macroterm.report.sections.race import scores
from macroterm.report.sections.race.history import cumulative_exhibits, subperiod_tables
from macroterm.report.sections.race.scores import by_model
from macroterm.report.sections.race.verdict import verdict
from macroterm.scoring.contests import BENCHMARKS
from macroterm.scoring.table import is_tested
from macroterm.settings.evaluation import nearest


def race_findings(race: RaceResults) -> Findings:
    """The verdict, then the standings, the tests and the race over time."""
    tables, charts = [], []
    if len(race.scores("yield")):
        held = [contest for contest in race.contests if len(contest.errors)]
        tables += [scores.standings(race), scores.floor_table(race)]
        tables += [scores.joint_tests(race), *scores.yield_tables(race)]
        tables += [scores.own_origins(race), scores.clark_west(race), scores.excess_returns(race)]
        tables += subperiod_tables(race, held)
        horizons = sorted(race.scores("yield")["horizon"].unique())
        charts.append(_accuracy_chart(race, "relative_rmse", [nearest(race.horizon, horizons)]))
        for target in BENCHMARKS:
            if exhibits := cumulative_exhibits(race, held, target):
                charts.append(exhibits[0])
                tables.append(exhibits[1])
        if len(horizons) > 1:
            charts.append(_accuracy_chart(race, "relative_rmse_all", horizons))
    gist, summary = verdict(race)
    if caveat := restart_caveat(race.fits):
        gist, summary = (*gist, caveat), (*summary, caveat)
        tables = [with_caveat(table, caveat) for table in tables]
        charts = [with_caveat(chart, caveat) for chart in charts]
    return Findings(
        title="The race",
        summary=summary,
        tables=(*(table for table in tables if not table.frame.empty), _entrants(race)),
        charts=tuple(charts),
        omitted=_omissions(race),
        gist=gist,
    )


def _accuracy_chart(race: RaceResults, name: str, horizons: list[int]) -> Chart:
    rows = race.scores("yield")
    panels = tuple(
        Panel(
            f"Yields {counted(horizon, 'month')} ahead",
            "RMSE over the random walk's",
            by_model(rows[rows["horizon"] == horizon], "relative_msfe").T ** 0.5,
            x_label="Maturity in months",
        )
        for horizon in horizons
    )
    title = "Root mean squared error relative to the random walk"
    return Chart(
        name,
        f"{title}, by horizon" if len(panels) > 1 else title,
        "Lines of each model's root mean squared error over the random walk's, by maturity, at "
        f"{listed(map(str, horizons))} months ahead.",
        panels,
        columns=2,
        note="Below 1 beats the random walk. The tables give the squares of these ratios.",
    )


def _entrants(race: RaceResults) -> Table:
    models = in_order(race.forecasts["model"].unique())
    table = pd.DataFrame(
        {
            "What it is": [described(name) for name in models],
            "Origins": race.forecasts.groupby("model")["origin"].nunique()[models].to_numpy(),
        },
        pd.Index(models, name="Model"),
    )
    note = "Every model is refitted at each origin on the data known by then."
    return Table("models", "The models", table, note)


def _omissions(race: RaceResults) -> tuple[Omission, ...]:
    omitted = []
    if untested := sum(not is_tested(contest, race.settings.tests) for contest in race.contests):
        part = f"Tests for {counted(untested, 'pair')} of horizon and maturity"
        omitted.append(Omission(part, "too few common origins or models; see evaluation.csv"))
    if absent := {model for contest in race.contests for model in contest.left_out}:
        part = f"{listed(map(label, in_order(absent)))} in some comparisons"
        omitted.append(Omission(part, "forecasts at fewer than half of the origins"))
    if gaps := [each for contest in race.contests if (each := contest.gaps).lost]:
        most, total = max((each.lost, each.total) for each in gaps)
        models = in_order(model for each in gaps for model in each.models)
        why = (
            f"no forecast there from {listed(map(label, models), 'or')}; the table of own origins "
            "scores each model on all that it has"
        )
        omitted.append(Omission(f"Up to {most} of {total} origins in the comparisons", why))
    return tuple(omitted)
