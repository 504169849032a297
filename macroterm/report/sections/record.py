"""The pool's track record against the random walk, in a few sentences and one figure."""

import numpy as np
import pandas as pd

from macroterm.exhibits import Chart, Findings, Panel
from macroterm.race.pool import pool
from macroterm.report.names import built_in, counted, listed, month_name, term
from macroterm.report.results import Outlook
from macroterm.scoring.fixed_b import diebold_mariano, origins_needed
from macroterm.scoring.joint import joint_test
from macroterm.scoring.losses import relative_msfe, score
from macroterm.settings.race import POOLED

LEVEL = 0.05
ZERO_BOUND_YEARS = (2008, 2015)


def record_findings(outlook: Outlook) -> Findings:
    """The first sentence stands alone as a summary."""
    rows = outlook.yield_forecasts
    rows = rows[rows["model"].isin(["pool", "random_walk"]) & rows["actual"].notna()]
    if outlook.lead != "pool":
        return Findings("Track record", "", ())
    if rows.empty:
        return Findings("Track record", "", ("No forecast can be judged yet.", _chosen(outlook)))
    errors = rows.assign(error=rows["actual"] - rows["forecast"]).pivot(
        index=["horizon", "maturity", "origin"], columns="model", values="error"
    )
    errors = errors.dropna().sort_index()
    ratios = relative_msfe(rows)["pool"].dropna()
    sentences = [" ".join(filter(None, [_bands(outlook), _chosen(outlook), _restarts(outlook)]))]
    if len(ratios):
        overall = float(score(ratios))
        sentences = [
            _overall(rows, ratios),
            _significance(rows, errors, outlook.settings.tests.block_months or 1),
            f"{_bad_years(rows, outlook)} {_macro_data(outlook, overall)}".strip(),
            *sentences,
        ]
    charts = _chart(errors, outlook)
    return Findings("Track record", "", tuple(filter(None, sentences)), charts=charts)


def _overall(rows: pd.DataFrame, ratios: pd.Series) -> str:
    first = month_name(rows.loc[rows["model"] == "pool", "origin"].min())
    return (
        f"Since {first} the pool's mean squared error has been {score(ratios):.2f} times that of "
        f"the random walk, which predicts no change. It was the smaller in {(ratios < 1).sum()} of "
        f"{counted(len(ratios), 'pair')} of horizon and maturity."
    )


def _significance(rows: pd.DataFrame, errors: pd.DataFrame, overlap: int) -> str:
    """By the tests of evaluation.csv, in which losses overlap for `overlap` months or more."""
    joint = joint_test(rows, "pool", least_horizon=overlap)
    if pd.isna(joint.p_value):
        return "The forecasts are too few to test whether that is more than luck."
    p_value = "p < 0.001" if joint.p_value < 0.001 else f"p = {joint.p_value:.3f}"
    verdict = "the gain is significant" if joint.p_value < LEVEL else "it has no significant gain"
    pairs = errors.groupby(["horizon", "maturity"])
    tested = f"the {counted(joint.pairs, 'pair')} with enough forecasts for a test"
    tested = tested if joint.pairs < len(pairs) else "all pairs together"
    sentence = f"Over {tested}, {verdict} ({p_value})."
    tests = {
        pair: diebold_mariano(own["random_walk"].to_numpy(), own["pool"].to_numpy(), months)
        for pair, own in pairs
        if len(own) >= origins_needed(months := max(pair[0], overlap))
    }
    wins = pd.Series(tests, dtype=float).dropna() < LEVEL
    if wins.empty:
        return sentence
    if not wins.any():
        return f"{sentence} No single pair has a significant gain at the 5% level."
    somewhere = wins.groupby(level=1).any()
    sentence += (
        f" Pair by pair, {wins.sum()} of {len(wins)} have a significant gain at the 5% level"
    )
    if somewhere.all():
        return f"{sentence}."
    have, lack = (_yields(somewhere[somewhere == side].index, somewhere.index) for side in (1, 0))
    return f"{sentence}, all at maturities of {have}. None is at {lack}."


def _yields(chosen: pd.Index, raced: pd.Index) -> str:
    """Maturities in words, as a range if they are three or more in a row."""
    words = [counted(n // 12, "year") if n % 12 == 0 else counted(n, "month") for n in chosen]
    in_a_row = len(words) > 2 and (np.diff(raced.get_indexer(chosen)) == 1).all()
    return f"{words[0]} to {words[-1]}" if in_a_row else listed(words, "or")


def _bad_years(rows: pd.DataFrame, outlook: Outlook) -> str:
    """The United States' years at the zero bound; otherwise the worst of the subperiods."""
    years = rows["origin"].dt.year
    if outlook.market.united_states and years.between(*ZERO_BOUND_YEARS).any():
        parts = [rows[years.between(*ZERO_BOUND_YEARS)]]
    else:
        starts = pd.PeriodIndex(sorted(outlook.settings.subperiod_starts), freq="M")
        parts = [part for _, part in rows.groupby(starts.searchsorted(rows["origin"], "right"))]
    scores = {
        (part["origin"].min().year, part["origin"].max().year): score(relative_msfe(part)["pool"])
        for part in parts
        if len(part) < len(rows) and (part["model"] == "pool").any()
    }
    if not scores:
        return ""
    (first, last), worst = max(scores.items(), key=lambda item: item[1])
    span = f"{first}\N{EN DASH}{last}" if first < last else first
    if worst > 1:
        return f"It lost to the random walk in {span}, with {worst:.2f} times its error."
    return f"In {span} the ratio was {worst:.2f}."


def _macro_data(outlook: Outlook, overall: float) -> str:
    rows = outlook.yield_forecasts
    members = set(outlook.recipe.members) & set(rows["model"].unique())
    needs = {name: entry.needs for name in sorted(members) if (entry := built_in(name))}
    plain = tuple(name for name in needs if needs[name] == "yields")
    if len(plain) == len(members):
        return "No member uses macro data here, and a pool of yields alone gains little."
    if not plain or len(needs) < len(members):  # what a user's model reads is not known
        return ""
    rows = rows[rows["model"].isin([*plain, "random_walk"])]
    alone = pool(rows, outlook.yields, outlook.recipe.model_copy(update={"members": plain}))
    without = score(relative_msfe(pd.concat([rows, alone]))["pool"])
    figure = f"the members that use yields alone reach {without:.2f}"
    if overall < 1 and 1 - without < (1 - overall) / 2:
        return f"The gain needs macro data: {figure}."
    return f"Without macro data, {figure}."


def _bands(outlook: Outlook) -> str:
    scores = outlook.uncertainty.scores
    held = scores[scores["model"] == "pool"].groupby("horizon")["coverage_90"].mean()
    shown = sorted({outlook.horizon, held.index.max()} & set(held.index))
    shares = [f"{held[ahead]:.0%} of outcomes {counted(ahead, 'month')} ahead" for ahead in shown]
    return f"Its 90% bands held {listed(shares)}." if shares else ""


def _chosen(outlook: Outlook) -> str:
    recipe, usual = outlook.recipe, set(filter(built_in, POOLED))
    if set(recipe.members) != usual or recipe.floor != "lowest_yield":
        return "The config sets this pool. If its record guided that choice, it flatters the pool."
    chosen = "The recipe and its bands were chosen with US data for 1990\N{EN DASH}2025 in view"
    if outlook.market.united_states:
        return f"{chosen}, so this record flatters them. Later months are the clean test."
    return f"{chosen}, and with no other market's."


def _restarts(outlook: Outlook) -> str:
    if not outlook.restarts:
        return ""
    return (
        f"At {counted(outlook.restarts, 'origin')} a member was refitted, by a rule that its "
        "forecast errors prompted."
    )


def _chart(errors: pd.DataFrame, outlook: Outlook) -> tuple[Chart, ...]:
    gains = {}
    for maturity in outlook.maturities:
        if (outlook.horizon, maturity) in errors.index:
            losses = errors.loc[(outlook.horizon, maturity)] ** 2
            saved = (losses["random_walk"] - losses["pool"]).cumsum()
            gains[f"{term(maturity)}"] = 100 * saved / losses["random_walk"].sum()
    if not gains:
        return ()
    ahead = f"{counted(outlook.horizon, 'month')} ahead"
    panel = Panel(
        f"Squared error saved by the pool, {ahead}",
        "running sum, in percent of the random walk's total",
        pd.DataFrame(gains).sort_index(),
        horizontal_lines=(0,),
    )
    alt = f"Lines of the pool's cumulative gain over the random walk {ahead}, by yield."
    note = "A line rises while the pool is the more accurate."
    return (Chart("pool_record", "The pool against the random walk", alt, (panel,), note=note),)
