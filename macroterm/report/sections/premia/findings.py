"""The term premia's section of the briefing, and their longer one in the full report."""

from dataclasses import replace

import pandas as pd

from macroterm.exhibits import Findings, Omission
from macroterm.race.hindsight import with_caveat
from macroterm.report.names import in_order, label, listed, spoken, term
from macroterm.report.premia import MATURITIES, PUBLISHED, SURVEY, PremiaResults
from macroterm.report.results import Outlook
from macroterm.report.sections.premia import charts, sentences, tables

WHOLE_SAMPLE = ".term_premia"  # ends the name of a failed fit for premia in fits.csv
NO_MODEL = "no model in the race gives one; see `race.models` and `race.maturities`"


def premium_briefing(outlook: Outlook) -> Findings:
    """The briefing's section: the headline premium, and the other models' range.

    It leaves out `macro_risks`, so that it reads the same whether or not the studies ran.
    """
    rows, failed = outlook.premia.rows, _failed_fits(outlook.fits)
    premia = replace(outlook.premia, rows=rows[rows["model"] != "macro_risks"])
    if not premia.maturities:
        return Findings("Term premium", omitted=failed or (Omission("The term premium", NO_MODEL),))
    chart, caveat = charts.headline(premia, charts.BRIEFING_MONTHS), sentences.stand_in(premia)
    drawn = [
        with_caveat(chart, caveat) if chart else None,
        charts.by_model(premia, sentences.pandemic(premia)),
    ]
    gist = sentences.headline(premia)
    return Findings(
        title="Term premium",
        summary=(gist, *sentences.beside_headline(premia)),
        tables=(with_caveat(tables.latest(premia), caveat),),
        charts=tuple(filter(None, drawn)),
        omitted=failed,
        gist=(gist,),
    )


def premia_findings(outlook: Outlook) -> Findings:
    """The full report's section: every model's premia, their revisions, and the outside checks."""
    premia, omitted = outlook.premia, _omissions(outlook.premia)
    if not premia.maturities:
        return Findings("Term premia", omitted=omitted)
    first, *shorter = premia.maturities
    summary = [
        sentences.headline(premia),
        *sentences.beside_headline(premia),
        sentences.published(premia),
        *(sentences.range_alone(premia, maturity) for maturity in shorter),
        sentences.stand_in(premia),
        sentences.kept_out(premia),
        sentences.pandemic(premia),
    ]
    model, (then, today) = premia.headline_model, _then_and_today(premia, first)
    caveat = f"{sentences.unreliable_origins(premia)} {sentences.unreliable(premia)}".strip()
    shown = [
        tables.latest(premia),
        tables.moves(premia, model) if model else None,
        *(tables.history(premia, maturity) for maturity in sorted(premia.maturities)),
        None if then.empty else with_caveat(tables.revisions(first, then, today), caveat),
    ]
    drawn = [
        charts.headline(premia) if model else None,
        charts.by_model(premia, sentences.pandemic(premia)),
        charts.beside_published(premia),
        charts.beside_survey(premia),
        None if then.empty else with_caveat(charts.revisions(first, then, today), caveat),
        charts.shadow_rates(premia),
    ]
    return Findings(
        title="Term premia",
        summary=tuple(filter(None, summary)),
        tables=tuple(filter(None, shown)),
        charts=tuple(filter(None, drawn)),
        omitted=omitted,
    )


def _then_and_today(premia: PremiaResults, maturity: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Origins by models: each premium as estimated at its origin, and by the last fit."""
    rows, today = premia.by_origin[premia.by_origin["maturity"] == maturity], premia.table(maturity)
    then = rows.pivot(index="origin", columns="model", values="term_premium")
    then = then[in_order(then.columns.intersection(today.columns))]
    return then, today.reindex(then.index, columns=then.columns)


def _failed_fits(fits: pd.DataFrame) -> tuple[Omission, ...]:
    failed = fits[fits["model"].str.endswith(WHOLE_SAMPLE)]
    return tuple(
        Omission(
            f"The term premium of {spoken(name.removesuffix(WHOLE_SAMPLE))}",
            f"Its fit failed: {note}",
        )
        for name, note in failed[["model", "note"]].to_numpy()
    )


def _omissions(premia: PremiaResults) -> tuple[Omission, ...]:
    omitted = [
        Omission(f"The {term(maturity)} premium", NO_MODEL)
        for maturity in sorted(set(MATURITIES) - set(premia.maturities))
    ]
    unasked = [key for name, (key, _) in PUBLISHED.items() if name not in premia.asked]
    if unasked and premia.market.united_states:
        reason = (
            "The live preset downloads and shows them, as does any config that sets "
            "`evaluation.published_premia`."
        )
        omitted.append(Omission(f"The published premia ({listed(map(label, unasked))})", reason))
    if SURVEY in premia.published and premia.survey().empty:
        reason = "It needs the 10-year yield and the column BILL10 in the same months."
        omitted.append(Omission("The survey's premium", reason))
    return tuple(omitted)
