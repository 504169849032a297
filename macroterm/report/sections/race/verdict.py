"""What the race found, in sentences computed from evaluation.csv."""

import pandas as pd

from macroterm.report.names import (
    capitalised,
    counted,
    in_order,
    listed,
    month_name,
    short_term,
    spoken,
)
from macroterm.report.results import RaceResults
from macroterm.report.sections.race.scores import mean_ratio
from macroterm.scoring.contests import as_months

LEVEL = 0.05


def verdict(race: RaceResults) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The sentences that open the report, and those that stand in the race's own section."""
    scores, returns = race.scores("yield"), race.scores("excess_return")
    ahead = scores[scores["horizon"] == race.horizon]
    pairs = "pairs of horizon and maturity"
    kept, dropped = _confidence_set(ahead.dropna(subset="p_mcs"), race)
    gist = [_any_winner(scores, "the random walk", pairs), kept]
    sentences = [_significance(scores, "the random walk", pairs), dropped]
    if len(ahead):
        sentences += [_best(ahead), _against_forwards(scores[scores["model"] == race.lead])]
    if len(returns):
        winner = _any_winner(returns, "the historical mean of excess returns", "bonds")
        sentences += [f"{winner} {_best(returns)}".strip()]
    return tuple(filter(None, gist)), tuple(filter(None, sentences))


def _spa(scores: pd.DataFrame) -> pd.Series:
    return scores.groupby(["horizon", "maturity"])["p_spa"].first().dropna()


def _any_winner(scores: pd.DataFrame, benchmark: str, contests: str) -> str:
    tested = _spa(scores)
    if tested.empty:
        return f"There are too few common origins or models to test any against {benchmark}."
    won = (tested < LEVEL).sum()
    if not won:
        return (
            f"No model beats {benchmark} significantly for any of {len(tested)} {contests}, once "
            "the number of models tried is allowed for."
        )
    return (
        f"Some model beats {benchmark} significantly for {won} of {len(tested)} {contests}, after "
        "allowing for all the models tried."
    )


def _significance(scores: pd.DataFrame, benchmark: str, contests: str) -> str:
    tested = _spa(scores)
    if tested.empty:
        return ""
    smaller = (
        scores.groupby(["horizon", "maturity"])["relative_msfe"].min()[tested.index] < 1
    ).sum()
    opening = f"The best model has smaller errors than {benchmark}"
    sentence = f"{opening} for {smaller} of {len(tested)} {contests}."
    test = f"By the SPA test at {LEVEL:.0%}, which allows for all the models tried"
    where = [
        f"{listed(map(short_term, part.index.unique('maturity')))} at {counted(horizon, 'month')}"
        for horizon, part in tested[tested < LEVEL].groupby("horizon")
    ]
    if not where:
        return f"{sentence} {test}, each such gain could be luck." if smaller else sentence
    return (
        f"{sentence} {test}, the gain is significant for {'; '.join(where)}. The test does not "
        "allow for the number of pairs."
    )


def _confidence_set(tested: pd.DataFrame, race: RaceResults) -> tuple[str, str]:
    """Sentences on the models that stay in the set at the headline horizon, and on the rest."""
    if tested.empty:
        return "", ""
    share = race.in_set(tested["p_mcs"]).groupby(tested["model"]).mean()
    always, never = (in_order(share.index[share == end]) for end in (1, 0))
    sometimes = in_order(share.index.difference([*always, *never]))
    if len(always) == len(share):
        outcome = "no model can be ruled out as the best at any maturity"
    elif always:
        outcome = f"the tests cannot rule out {listed(map(spoken, always), 'or')} at any maturity"
    else:
        outcome = "every model is ruled out as the best at some maturity"
    horizon = counted(race.horizon, "month")
    details = [
        f"At {horizon} ahead the {race.settings.confidence:.0%} model confidence set compares the "
        f"models on {_origins(tested)}."
    ]
    for names, extent in ((never, "every maturity"), (sometimes, "some maturities")):
        if names:
            details.append(f"At {extent} it drops {listed(map(spoken, names))}.")
    return f"At {horizon} ahead, {outcome}.", " ".join(details)


def _origins(scores: pd.DataFrame) -> str:
    low, high = scores["n"].min(), scores["n"].max()
    count = f"{high}" if low == high else f"{low} to {high}"
    first, last = (as_months(scores[column]) for column in ("first_origin", "last_origin"))
    return f"{count} common origins from {month_name(first.min())} to {month_name(last.max())}"


def _best(scores: pd.DataFrame) -> str:
    benchmark = scores["benchmark"].iloc[0]
    ratios = mean_ratio(scores[scores["model"] != benchmark]).iloc[:, 0].dropna()
    if ratios.empty:
        return ""
    subject = "yields" if benchmark == "random_walk" else "returns"
    return (
        f"For {subject} {counted(scores['horizon'].iloc[0], 'month')} ahead, "
        f"{spoken(benchmark)}'s strongest rival is {spoken(ratios.idxmin())}, with "
        f"{ratios.min():.2f} times its mean squared error on average over maturities."
    )


def _against_forwards(scores: pd.DataFrame) -> str:
    ratios = scores["relative_msfe_forward"].dropna()
    if ratios.empty:
        return ""
    return (
        f"{capitalised(spoken(scores['model'].iloc[0]))} has smaller errors than the forward rate "
        f"in {(ratios < 1).sum()} of {counted(len(ratios), 'pair')} of horizon and maturity."
    )
