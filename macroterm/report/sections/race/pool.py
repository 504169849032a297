"""The pool in detail: its record pair by pair, its distributions' scores, and the floor."""

import pandas as pd

from macroterm.exhibits import Chart, Panel, Table
from macroterm.outlook.bands import LEVELS
from macroterm.race.pool import floor_of, floored
from macroterm.report.names import capitalised, counted, in_order, listed, spoken, term
from macroterm.report.results import Outlook, by_model
from macroterm.scoring.losses import relative_msfe, score

CRPS = (
    "The continuous ranked probability score (CRPS) is the mean absolute error of a whole "
    "distribution: it is small when the distribution is both narrow and in the right place."
)
EVENTS = {
    "short_lower": "The {short} yield is lower than now",
    "inverted": "The {long} yield is below the {short}",
    "long_moves": "The {long} yield has moved by more than a point",
    "long_rises": "It has risen by more than a point",
    "long_falls": "It has fallen by more than a point",
}


def floor_table(race: Outlook) -> Table:
    """What the floor alone does, which tells it apart from what averaging does."""
    rows = race.yield_forecasts.dropna(subset="actual")
    raised = floored(rows, race.yields, floor_of(race.yields, race.recipe))
    table = pd.DataFrame(
        {
            "As it is": score(relative_msfe(rows)),
            "With the floor": score(relative_msfe(raised, rows)),
            "Percent of forecasts raised": 100
            * (raised["forecast"] > rows["forecast"]).groupby(rows["model"]).mean(),
        }
    )
    return Table(
        "floor",
        "Each model's score, and what the floor alone does to it",
        table.loc[in_order(table.index)].rename_axis(index="Model"),
        "A score is the mean squared error over the random walk's, on the model's own origins, as "
        "a geometric mean over all pairs of horizon and maturity. Below 1 beats the random walk. "
        "The race itself leaves the models as their authors wrote them, without the pool's floor.",
        digits=2,
    )


def crps_sentence(race: Outlook) -> list[str]:
    scores = race.uncertainty.scores
    ratios = scores.groupby("model")["relative_crps"].agg(score)
    if race.lead not in ratios:
        return []
    sentence = (
        f"{capitalised(spoken(race.lead))}'s distributions have {ratios[race.lead]:.2f} times the "
        "CRPS of a random walk with a constant variance."
    )
    if race.lead != "random_walk" and "random_walk" in ratios:
        sentence += (
            f" The random walk with bands that follow volatility has {ratios['random_walk']:.2f}."
        )
    return [f"{sentence} {CRPS}"]


def band_score_table(race: Outlook) -> Table:
    pairs = race.uncertainty.scores.groupby(["model", "horizon"])
    columns = {"CRPS over the yardstick's": pairs["relative_crps"].agg(score)}
    columns |= {f"Held by the {n}% band": pairs[f"coverage_{n}"].mean() for n in LEVELS}
    means = pd.DataFrame(columns).reset_index()
    parts = {name: by_model(means, name, "horizon") for name in columns}
    return Table(
        "outlook_band_scores",
        "Scores of the predictive distributions",
        pd.concat(parts, names=["Measure"]).rename_axis(columns="Months ahead"),
        f"Out of sample, and averaged over maturities. {CRPS} The yardstick is the random walk "
        "with normal errors of constant variance. band_scores.csv has each maturity.",
        digits=2,
    )


def probability_table(race: Outlook) -> Table:
    rows = race.uncertainty.probabilities
    table = 100 * rows.pivot(index="event", columns="horizon", values="probability")
    ends = {"short": term(race.maturities[0]), "long": term(race.maturities[-1])}
    names = {event: text.format(**ends) for event, text in EVENTS.items() if event in table.index}
    return Table(
        "outlook_probabilities",
        "Probabilities at each horizon",
        table.loc[list(names)].rename(names).rename_axis(index="Event", columns="Months ahead"),
        f"In percent of {spoken(race.lead)}'s joint draws, which are in draws.parquet.",
        digits=0,
    )


def calibration_chart(race: Outlook) -> list[Chart]:
    held = race.uncertainty.calibration
    if held.empty:
        return []
    shown = held[sorted({held.columns[0], race.horizon, held.columns[-1]} & set(held.columns))]
    panels = tuple(
        Panel(
            f"{counted(horizon, 'month')} ahead",
            "percent of outcomes held",
            pd.DataFrame({race.lead: shares, "Perfect calibration": shares.index.to_series()}),
            x_label="Percent that the band should hold",
        )
        for horizon, shares in shown.items()
    )
    return [
        Chart(
            "outlook_calibration",
            f"Did {spoken(race.lead)}'s bands hold what they should?",
            "Lines of the share of outcomes inside each central band against the band's level, "
            f"{listed(map(str, shown.columns))} months ahead.",
            panels,
            columns=len(panels),
            note="Over all maturities, each band drawn from what was known at its origin. Above "
            "the diagonal a band was too wide, and below it too narrow.",
        )
    ]
