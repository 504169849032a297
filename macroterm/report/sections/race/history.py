"""The race over time: subperiods and cumulative squared-error differences."""

from collections.abc import Sequence

import pandas as pd

from macroterm.exhibits import Chart, Panel, Table
from macroterm.report.names import counted, in_order, label, listed, term
from macroterm.report.results import RaceResults
from macroterm.report.sections.race.scores import by_model
from macroterm.scoring.contests import KEYS, Contest
from macroterm.scoring.losses import cumulative_gains, subperiods
from macroterm.settings.evaluation import nearest


def subperiod_tables(race: RaceResults, contests: Sequence[Contest]) -> list[Table]:
    """Relative errors by subperiod: at the headline horizon, and for every contest as data."""
    starts = race.settings.subperiod_starts
    rows = pd.concat(
        subperiods(contest, starts).assign(**{key: getattr(contest, key) for key in KEYS})
        for contest in contests
    )
    rows = rows[["model", *KEYS, "first_origin", "last_origin", *rows.columns[1:6]]]
    blocks = {}
    for contest in _headline(race, contests, "yield"):
        own = rows[(rows[KEYS] == [getattr(contest, key) for key in KEYS]).all(axis=1)]
        periods = own.assign(period=own["first_origin"].astype(str) + " on")
        table = by_model(periods, "relative_msfe", "period").drop(contest.benchmark).astype(object)
        table.loc["Common origins"] = periods.groupby("period")["n"].first().astype(object)
        blocks[term(contest.maturity)] = table
    everything = Table(
        "subperiods_all", "Subperiods at every horizon and maturity", rows.reset_index(drop=True)
    )
    if not blocks:
        return [everything]
    headline = pd.concat(blocks, names=["Yield"]).sort_index(axis=1).rename_axis(columns="Origins")
    title = f"MSFE relative to the random walk by subperiod, {counted(race.horizon, 'month')} ahead"
    return [Table("subperiods", title, headline, "Below 1 beats the random walk.", 2), everything]


def cumulative_exhibits(
    race: RaceResults, contests: Sequence[Contest], target: str
) -> tuple[Chart, Table] | None:
    """Each model's running gain over the benchmark of `target`; None if there is no contest."""
    chosen = _headline(race, contests, target)
    if not chosen:
        return None
    gains = {contest.maturity: cumulative_gains(contest) for contest in chosen}
    noun, rival = target.replace("_", " "), label(chosen[0].benchmark).lower()
    name = f"cumulative_{target}s"
    title = f"Cumulative gain over the {rival}: {noun}s {counted(chosen[0].horizon, 'month')} ahead"
    note = (
        f"The running sum, by origin, of the {rival}'s squared error less the model's, in squared "
        "percentage points. A line rises while its model is the more accurate."
    )
    panels = tuple(
        Panel(
            f"{term(maturity)} {noun}",
            "squared percentage points",
            table[in_order(table.columns)],
            horizontal_lines=(0,),
        )
        for maturity, table in gains.items()
    )
    alt = (
        f"Line charts of each model's cumulative squared-error gain over the {rival} for the "
        f"{listed(map(term, gains))} {noun}."
    )
    frame = pd.concat(gains, axis=1).sort_index().rename_axis(index="origin")
    return Chart(name, title, alt, panels, note=note), Table(name, f"{title}, as data", frame, note)


def _headline(race: RaceResults, contests: Sequence[Contest], target: str) -> list[Contest]:
    horizon, maturities = race.horizon, race.maturities
    chosen = {
        contest.maturity: contest
        for contest in contests
        if contest.target == target
        and contest.benchmark in contest.errors
        and contest.errors.shape[1] > 1
        and (target != "yield" or contest.horizon == horizon)
    }
    wanted = {nearest(maturity, chosen) for maturity in maturities} if chosen else set()
    return [chosen[maturity] for maturity in sorted(wanted)]
