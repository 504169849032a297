"""The briefing's section on the pool's track record against the random walk."""

import numpy as np
import pandas as pd

from macroterm.exhibits import Chart, Findings, Panel
from macroterm.outlook.track_record import TrackRecord
from macroterm.race.hindsight import restarts
from macroterm.report.names import built_in, counted, listed, month_name, term
from macroterm.report.results import Outlook
from macroterm.settings.race import POOLED

TITLE = "Track record"
CAVEATS = "Read the briefing's caveats before you quote this."
LEVEL = 0.05
ZERO_BOUND_YEARS = (2008, 2015)


def record_findings(outlook: Outlook) -> Findings:
    """The pool's score, its significance, its worst years and its caveats; empty without a pool."""
    if outlook.lead != "pool":
        return Findings(TITLE)
    record = outlook.record
    if record.judged.empty:
        nothing = "No forecast can be judged yet."
        return Findings(TITLE, "", (nothing, _chosen(outlook)), gist=(f"{nothing} {CAVEATS}",))
    caveats = " ".join(filter(None, [_bands(outlook), _chosen(outlook), _restarts(outlook)]))
    if record.ratios.empty:
        return Findings(TITLE, "", (caveats,), charts=_chart(outlook))
    overall = (
        f"Since {month_name(record.first_origin)} the pool's mean squared error has been "
        f"{record.score:.2f} times that of the random walk, which predicts no change."
    )
    wins = (
        f"It was the smaller in {(record.ratios < 1).sum()} of "
        f"{counted(len(record.ratios), 'pair')} of horizon and maturity."
    )
    sentences = [
        f"{overall} {wins}",
        f"{_joint_significance(record)} {_pairs_significance(record)}".strip(),
        f"{_bad_years(outlook)} {_macro_data(outlook)}".strip(),
        caveats,
    ]
    summary, gist = tuple(filter(None, sentences)), (f"{overall} {CAVEATS}",)
    return Findings(TITLE, "", summary, charts=_chart(outlook), gist=gist)


def _joint_significance(record: TrackRecord) -> str:
    joint = record.joint
    if pd.isna(joint.p_value):
        return "The forecasts are too few to test whether that is more than luck."
    p_value = "p < 0.001" if joint.p_value < 0.001 else f"p = {joint.p_value:.3f}"
    verdict = "the gain is significant" if joint.p_value < LEVEL else "it has no significant gain"
    tested = "all pairs together"
    if joint.pairs < len(record.ratios):
        tested = f"the {counted(joint.pairs, 'pair')} with enough forecasts for a test"
    return f"Over {tested}, {verdict} ({p_value})."


def _pairs_significance(record: TrackRecord) -> str:
    wins = record.p_values < LEVEL
    if wins.empty:
        return ""
    if not wins.any():
        return "No single pair has a significant gain at the 5% level."
    sentence = f"Pair by pair, {wins.sum()} of {len(wins)} have a significant gain at the 5% level"
    somewhere = wins.groupby(level=1).any()
    if somewhere.all():
        return f"{sentence}."
    have, lack = (_yields(somewhere[somewhere == side].index, somewhere.index) for side in (1, 0))
    return f"{sentence}, all at maturities of {have}. None is at {lack}."


def _yields(chosen: pd.Index, raced: pd.Index) -> str:
    """Maturities in words, as a range if they are three or more in a row."""
    words = [counted(n // 12, "year") if n % 12 == 0 else counted(n, "month") for n in chosen]
    in_a_row = len(words) > 2 and (np.diff(raced.get_indexer(chosen)) == 1).all()
    return f"{words[0]} to {words[-1]}" if in_a_row else listed(words, "or")


def _bad_years(outlook: Outlook) -> str:
    """The score in the United States' years at the zero bound, or else in the worst subperiod."""
    record, (start, end) = outlook.record, ZERO_BOUND_YEARS
    if outlook.market.united_states and record.judged["origin"].dt.year.between(start, end).any():
        periods = record.by_period([f"{start}-01", f"{end + 1}-01"])
        scores = {years: each for years, each in periods.items() if start <= years[0] <= end}
    else:
        scores = record.by_period(outlook.settings.subperiod_starts)
    if not scores:
        return ""
    (first, last), worst = max(scores.items(), key=lambda item: item[1])
    span = f"{first}\N{EN DASH}{last}" if first < last else first
    if worst > 1:
        return f"It lost to the random walk in {span}, with {worst:.2f} times its error."
    return f"In {span} the ratio was {worst:.2f}."


def _macro_data(outlook: Outlook) -> str:
    members = set(outlook.recipe.members) & set(outlook.yield_forecasts["model"].unique())
    needs = {name: entry.needs for name in sorted(members) if (entry := built_in(name))}
    plain = tuple(name for name in needs if needs[name] == "yields")
    if len(plain) == len(members):
        return "No member uses macro data here, and a pool of yields alone gains little."
    if not plain or len(needs) < len(members):  # what a user's model reads is not known
        return ""
    overall, without = outlook.record.score, outlook.record.score_with(plain)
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
    """The caveat that the recipe may have been chosen with this record in view."""
    recipe, usual = outlook.recipe, set(filter(built_in, POOLED))
    if set(recipe.members) != usual or recipe.floor != "lowest_yield":
        return "The config sets this pool. If its record guided that choice, it flatters the pool."
    chosen = "The recipe and its bands were chosen with US data for 1990\N{EN DASH}2025 in view"
    if outlook.market.united_states:
        return f"{chosen}, so this record flatters them. Later months are the clean test."
    return f"{chosen}, and with no other market's."


def _restarts(outlook: Outlook) -> str:
    count = restarts(outlook.fits[outlook.fits["model"].isin(outlook.recipe.members)])
    if not count:
        return ""
    return (
        f"At {counted(count, 'origin')} a member was refitted, by a rule that its "
        "forecast errors prompted."
    )


def _chart(outlook: Outlook) -> tuple[Chart, ...]:
    gains = {
        term(maturity): outlook.record.saved(outlook.horizon, maturity)
        for maturity in outlook.maturities
        if (outlook.horizon, maturity) in outlook.record.errors.index
    }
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
