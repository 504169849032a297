"""The full report's section on each macro model in real time, beside itself on today's data."""

import math

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.report.names import counted, in_order, label, spoken
from macroterm.report.results import RaceResults
from macroterm.scoring.revisions import scores

TITLE = "What revisions were worth"
SIDES = {"real_time": "In real time", "revised": "On today's data"}
TARGETS = {"yield": "Yields", "excess_return": "Excess returns"}
NOTE = (
    "In real time a model sees the vintage of its origin. On today's data it sees the newest "
    "vintage, cut at that origin: later revisions, and series that were added since. A score is "
    "the geometric mean, over horizons and maturities, of the mean squared error relative to the "
    "random walk's (for excess returns, the historical mean's), on the origins that both runs have."
)


def revisions_findings(race: RaceResults) -> Findings | None:
    """Each macro model's score on vintages and on today's data; None if the run has no vintages."""
    if race.revisions is None:
        return None
    pairs, left_out = race.revisions.pairs, race.revisions.left_out
    omitted = tuple(Omission(f"{label(m)} on today's data", why) for m, why in left_out.items())
    if pairs.empty:
        sentence = "No forecast with a known outcome differs between the vintages and today's data."
        return Findings(TITLE, "", (sentence,), omitted=omitted, gist=(sentence,))
    overall = scores(pairs, ["target", "model"])
    blocks = {
        target: overall.loc[target].pipe(lambda rows: rows.loc[in_order(rows.index)])
        for target in TARGETS
        if target in overall.index
    }
    shown = pd.concat(
        {TARGETS[target]: _shown(rows) for target, rows in blocks.items()},
        names=["Target", "Model"],
    )
    note = (
        f"{NOTE} The last columns say how far the two forecasts lie apart, and on how many origins."
    )
    tables = (
        Table("revisions", "Scores in real time and on today's data", shown, note),
        Table("revisions_all", "The same at every horizon and maturity", pairs),
    )
    if "yield" not in blocks:
        return Findings(TITLE, "", (), tables, omitted=omitted)
    lead, others = _sentences(blocks["yield"])
    summary = (lead, others) if others else (lead,)
    return Findings(TITLE, "", summary, tables, (_chart(pairs),), omitted, gist=(lead,))


def _shown(rows: pd.DataFrame) -> pd.DataFrame:
    table = rows[list(SIDES)].rename(columns=SIDES).rename_axis(index=None)
    return table.assign(
        **{
            "Difference": rows["real_time"] - rows["revised"],
            "Apart, basis points": (100 * rows["moved"]).round().astype(int),
            "Origins": rows["n"],
        }
    )


def _sentences(rows: pd.DataFrame) -> tuple[str, str]:
    """One on the pool or the best model, and one on the others, which is empty without any."""
    lead = "pool" if "pool" in rows.index else str(rows["real_time"].idxmin())
    first = (
        f"With the data as they were first published, {spoken(lead)} scores "
        f"{rows.loc[lead, 'real_time']:.3f} on yields. With today's revised data it would have "
        f"scored {rows.loc[lead, 'revised']:.3f}. Below 1 beats the random walk."
    )
    others = rows.drop(lead)
    if others.empty:
        return first, ""
    gains = (others["real_time"] / others["revised"]).map(math.log)
    most = str(gains.abs().idxmax())
    better, count = (gains > 0).sum(), counted(len(others), "other model")
    return first, (
        f"Today's data improve {better} of the {count}. "
        f"They matter most to {spoken(most)}: {rows.loc[most, 'real_time']:.3f} in real time, "
        f"against {rows.loc[most, 'revised']:.3f}."
    )


def _chart(pairs: pd.DataFrame) -> Chart:
    by_horizon = scores(pairs[pairs["target"] == "yield"], ["model", "horizon"])
    models = in_order(by_horizon.index.get_level_values("model"))
    panels = tuple(
        Panel(
            label(model),
            "relative MSFE",
            by_horizon.loc[model][list(SIDES)].rename(columns=SIDES),
            x_label="months ahead",
            horizontal_lines=(1,),
        )
        for model in sorted(models, key=lambda model: model != "pool")
    )
    title = "Yield forecasts in real time and on today's data"
    alt = "Line charts of each macro model's score by horizon, in real time and on today's data."
    return Chart("revisions", title, alt, panels, min(len(panels), 3), NOTE)
