"""The briefing's section on the pool's track record against no change and forward rates."""

import numpy as np
import pandas as pd

from macroterm.exhibits import Chart, Findings, Panel, Table
from macroterm.outlook.track_record import TrackRecord
from macroterm.race.hindsight import restarts
from macroterm.report.names import built_in, counted, listed, month_name, term
from macroterm.report.results import QUOTED, Outlook
from macroterm.settings.race import FIXED, POOLED

TITLE = "Track record"
CAVEATS = "Read the briefing's caveats before you quote this."
LEVEL = 0.05
ZERO_BOUND_YEARS = (2008, 2015)


def record_findings(outlook: Outlook) -> Findings:
    """The pool's score, each headline yield's, its worst years and caveats.

    It is empty without a pool.
    """
    if outlook.lead != "pool":
        return Findings(TITLE)
    record = outlook.record
    if record.judged.empty:
        nothing = "No forecast can be judged yet."
        return Findings(TITLE, "", (nothing, _chosen(outlook)), gist=(f"{nothing} {CAVEATS}",))
    caveats = " ".join(filter(None, [_chosen(outlook), _restarts(outlook)]))
    if record.ratios.empty:
        return Findings(TITLE, "", (caveats,), charts=_chart(outlook))
    overall = (
        f"Since {month_name(record.first_origin)} the pool's mean squared error has been "
        f"{record.score:.2f} times that of the random walk, which predicts no change, on average "
        "over horizons and maturities."
    )
    sentences = [
        f"{overall} {_later(outlook)}".strip(),
        f"{_bad_years(outlook)} {_macro_data(outlook)}".strip(),
        caveats,
    ]
    summary, gist = tuple(filter(None, sentences)), (f"{sentences[0]} {CAVEATS}",)
    tables = (_by_yield(outlook), _by_pair(outlook))
    return Findings(TITLE, "", summary, tables, _chart(outlook), gist=gist)


def unbeaten_sentence(outlook: Outlook) -> str:
    """For the opening: the headline yields whose ratio to no change prints as 1.00 or more."""
    if outlook.lead != "pool":
        return ""
    ratios = outlook.record.against("random_walk", outlook.horizon).reindex(_headlined(outlook))
    lost = [term(maturity) for maturity in ratios.index[ratios.round(2) >= 1]]
    if not lost:
        return ""
    return (
        f"In this market, {counted(outlook.horizon, 'month')} ahead, the pool has not beaten a "
        f"forecast of no change for the {listed(lost, 'or')} yield."
    )


def _headlined(outlook: Outlook) -> list[int]:
    return sorted({*outlook.maturities, *set(QUOTED) & set(outlook.leading["maturity"])})


def _has_later(outlook: Outlook) -> bool:
    """Whether forecasts made after the usual recipe was fixed can be judged."""
    return _is_usual(outlook) and not outlook.record.later.errors.empty


def _later(outlook: Outlook) -> str:
    later = outlook.record.later
    if not _has_later(outlook) or later.ratios.empty:
        return ""
    months = later.errors.index.unique("origin")
    few = ", which proves little" if len(months) < 3 * outlook.horizon else ""
    return (
        f"In the {counted(len(months), 'month')} since the recipe was fixed it has been "
        f"{later.score:.2f} times{few}."
    )


def _by_yield(outlook: Outlook) -> Table:
    """The record of each headline yield, and beside it that of the months since `FIXED`."""
    record, bands, horizon = outlook.record, outlook.uncertainty, outlook.horizon
    parts = {f"{counted(horizon, 'month')} ahead": _columns(record, bands.scores, horizon)}
    if _has_later(outlook):
        since = f"Since {month_name(record.later.first_origin)}, all horizons"
        parts[since] = _columns(record.later, bands.later_scores)
    frame = pd.concat(parts, axis=1).reindex(_headlined(outlook)).rename(term)
    frame = frame.dropna(axis=1, how="all")
    note = "The pool's squared error in zero-coupon yields over each benchmark's; under 1 wins."
    if "Held" in frame.columns.unique(1):
        note += " Held is the percent of outcomes inside its 90% band."
    if len(parts) > 1:
        note += " The later columns sum errors over horizons; the text averages their ratios."
    title = "The pool's record for the headline yields"
    return Table("pool_by_yield", title, frame.rename_axis("Yield"), note, 2, printed=True)


def _columns(record: TrackRecord, scores: pd.DataFrame, horizon: int | None = None) -> pd.DataFrame:
    """`scores` are rows of band_scores.csv. Without a `horizon`, all count together."""
    own = scores[(scores["model"] == "pool") & (not horizon or scores["horizon"] == horizon)]
    totals = own.assign(held=own["n"] * own["coverage_90"]).groupby("maturity")[["held", "n"]].sum()
    return pd.DataFrame(
        {
            "No change": record.against("random_walk", horizon),
            "Forwards": record.against("forward_rate", horizon),
            "Held": (100 * totals["held"] / totals["n"]).round().astype("Int64"),
        }
    )


def _by_pair(outlook: Outlook) -> Table:
    record = outlook.record
    frame = pd.DataFrame({"ratio": record.ratios})
    frame["p"] = record.p_values.to_dict()
    note = (
        "The ratio is the pool's mean squared error over the random walk's, with horizons and "
        f"maturities in months. The pool's was the smaller in {(record.ratios < 1).sum()} of "
        f"{counted(len(record.ratios), 'pair')}. {_joint_significance(record)} "
        f"{_pairs_significance(record)}"
    )
    return Table("pool_by_pair", "Each horizon and maturity, with tests", frame, note.strip())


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
    if record.score > 1:
        return f"It has lost to the random walk overall. In {span} the ratio was {worst:.2f}."
    if worst > 1:
        return f"It lost to the random walk in {span}, with {worst:.2f} times its error."
    return f"In {span} the ratio was {worst:.2f}."


def _macro_data(outlook: Outlook) -> str:
    members = set(outlook.recipe.members) & set(outlook.yield_forecasts["model"].unique())
    needs = {name: entry.needs for name in sorted(members) if (entry := built_in(name))}
    plain = tuple(name for name in needs if needs[name] == "yields")
    if len(plain) == len(members):
        return "No member uses macro data here."
    if not plain or len(needs) < len(members):  # what a user's model reads is not known
        return ""
    return f"The members that use no macro data reach {outlook.record.score_with(plain):.2f} alone."


def _is_usual(outlook: Outlook) -> bool:
    recipe = outlook.recipe
    return set(recipe.members) == set(filter(built_in, POOLED)) and recipe.floor == "lowest_yield"


def _chosen(outlook: Outlook) -> str:
    """The caveat that the recipe may have been chosen with this record in view."""
    if not _is_usual(outlook):
        return "The config sets this pool. If its record guided that choice, it flatters the pool."
    chosen = f"The pool's recipe was chosen on US data for 1990\N{EN DASH}{FIXED[:4]}"
    if outlook.market.united_states:
        chosen += ", so this record flatters it. In other markets it has gained little or nothing"
    return f"{chosen}. The bands were chosen with several markets' records in view."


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
