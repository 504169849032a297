"""The briefing's opening: where yields are expected to go, and how sure that is."""

import math
from dataclasses import dataclass

import pandas as pd

from macroterm.exhibits import Band, Chart, Findings, Omission, Panel, Table
from macroterm.outlook.bands import LEVELS
from macroterm.race.pool import floor_of
from macroterm.report.names import (
    label,
    listed,
    month_name,
    own_models,
    percent,
    spoken,
    term,
)
from macroterm.report.results import Outlook
from macroterm.report.sections.quotes import forecast_table
from macroterm.report.sections.record import unbeaten_sentence
from macroterm.settings.register import REGISTER

UNIT = "percent a year"


@dataclass(frozen=True)
class Odds:
    """An event at the headline horizon. `share` is its probability."""

    event: str
    share: float
    detail: str

    @property
    def figure(self) -> str:
        """The probability in words, such as 54% or <1%."""
        return _chance(self.share)


def forecast_findings(outlook: Outlook) -> Findings:
    """The opening as data: its gist, the forecasts and odds, the fans, and what is missing.

    The page has a layout of its own for these, so there is no `summary`.
    """
    lead = [headline(outlook), range_sentence(outlook), f"These are {outlook.quote_name} yields."]
    lead += [unbeaten_sentence(outlook), warning_sentence(outlook)]
    gist, tables = [" ".join(filter(None, lead))], [forecast_table(outlook)]
    if events := odds(outlook):
        chances = listed(f"{each.figure} that {each.event}" for each in events)
        gist.append(f"The chances then are {chances}.")
        tables.append(_odds_table(outlook, events))
    return Findings(
        title="Forecast",
        tables=tuple(tables),
        charts=(fan_chart(outlook),),
        omitted=tuple(_omissions(outlook)),
        gist=tuple(gist),
    )


def ends(outlook: Outlook) -> list[int]:
    """The longest and the shortest of the headline maturities."""
    return sorted({outlook.maturities[0], outlook.maturities[-1]}, reverse=True)


def headline(outlook: Outlook) -> str:
    """The sentence with the long and the short yield at the headline horizon."""
    ahead, today, clauses = _at(outlook, outlook.horizon), _today(outlook), []
    for maturity in ends(outlook):
        now = f" ({percent(today[maturity])} now)" if pd.notna(today[maturity]) else ""
        value = percent(ahead.loc[maturity, "forecast"])
        clauses.append(f"the {term(maturity)} yield at {value}{now}")
    when = month_name(outlook.origin + outlook.horizon)
    count = len(outlook.members)
    subject = f"a pool of {count} forecasts" if count > 1 else spoken(outlook.lead)
    return f"For {when}, {subject} puts {listed(clauses)}."


def range_sentence(outlook: Outlook) -> str:
    """The sentence with the headline's 90% bands. Empty if there are none."""
    rows = _at(outlook, outlook.horizon).loc[ends(outlook)].dropna(subset="lower_90")
    ranges = [
        f"{percent(low, 1)} to {percent(high, 1)} for the {term(maturity)} yield"
        for maturity, low, high in rows[["lower_90", "upper_90"]].itertuples()
    ]
    return f"The likely range, with a chance of 90%, is {listed(ranges)}." if ranges else ""


def warning_sentence(outlook: Outlook) -> str:
    """Names each member whose fit at the last origin is unreliable. Empty if there is none."""
    return " ".join(
        f"Warning: the pool includes {spoken(name)}, and {why}."
        for name, why in outlook.warnings.items()
        if outlook.lead == "pool" and name in outlook.members
    )


def recipe_sentence(outlook: Outlook) -> str:
    """The sentence that says what the leading forecast is made of."""
    if outlook.lead != "pool":
        return "The random walk is the forecast that every yield stays where it is."
    names = listed(map(spoken, outlook.members))
    made = "averages" if outlook.members[1:] else "is"
    floor = floor_of(outlook.yields, outlook.recipe)[outlook.origin]
    raised = f", held at or above a floor of {percent(floor)}" if math.isfinite(floor) else ""
    return f"The pool {made} {names}{raised}."


def fan_chart(outlook: Outlook) -> Chart:
    """A panel for each headline yield: its past, its forecast with bands, and the forward rate."""
    origin, longest, panels = outlook.origin, outlook.ahead.index.unique("horizon").max(), []
    for maturity in outlook.maturities:
        path = outlook.ahead.loc[maturity].set_index("month").rename_axis(None)
        lines = {outlook.lead: path["forecast"], "forward_rate": path["forward"]}
        lines["Observed"] = outlook.view.observed[outlook.settings.quote][maturity]
        panels.append(
            Panel(
                f"{term(maturity)} yield",
                UNIT,
                pd.DataFrame(lines).sort_index(),
                bands=bands_of(path),
                labelled=(origin + outlook.horizon,),
            )
        )
    return Chart(
        "outlook_paths",
        f"Yields and their forecasts from {month_name(origin)}",
        f"Fan charts of the {listed(map(term, outlook.maturities))} yields up to {origin}, "
        f"continued for {longest} months by {spoken(outlook.lead)} with its 68% and 90% bands, "
        "and by the forward rate.",
        tuple(panels),
        columns=len(panels) if len(panels) < 4 else 2,
        note=f"These are {outlook.quote_name} yields, interpolated between the raced horizons.",
    )


def bands_of(rows: pd.DataFrame) -> tuple[Band, ...]:
    """The 68% and 90% bands in the columns of `rows`, where they have two points or more."""
    return tuple(
        Band(f"{level}% band", rows[f"lower_{level}"], rows[f"upper_{level}"])
        for level in LEVELS
        if rows[f"lower_{level}"].count() > 1
    )


def odds(outlook: Outlook) -> list[Odds]:
    """The events whose chances the page shows. Empty if the forecast has no bands."""
    rows, today = outlook.view.probabilities, _today(outlook)
    rows = rows[(rows["horizon"] == outlook.horizon) & (rows["quote"] == outlook.settings.quote)]
    share = rows.set_index("event")["probability"]
    short, long = outlook.maturities[0], outlook.maturities[-1]
    if share.empty or today[[short, long]].isna().any():
        return []
    slope = today[long] - today[short]
    likelier, move = max((share["long_rises"], "rise"), (share["long_falls"], "fall"))
    events = {
        "short_lower": (
            f"the {term(short)} yield is lower",
            f"It is {percent(today[short])} now.",
        ),
        "inverted": (
            "the curve is inverted",
            f"That is, the {term(long)} yield lies below the {term(short)}. It is "
            f"{abs(slope):.2f} points {'below' if slope < 0 else 'above'} it now.",
        ),
        "long_moves": (
            f"the {term(long)} yield has moved by more than a point",
            f"A {move} of that size alone has a chance of {_chance(likelier)}.",
        ),
    }
    return [Odds(text, share[name], more) for name, (text, more) in events.items() if name in share]


def _omissions(outlook: Outlook) -> list[Omission]:
    """The members, quotes and bands that the forecast lacks, each with the reason."""
    omitted, present = [], set(outlook.latest["model"])
    if outlook.lead != "pool":
        reason = "None of its members has a forecast from the last month."
        if not outlook.recipe.members:
            reason = "Your own model has the name `pool`. Rename it to get the built-in pool too."
        omitted.append(Omission("The pool", f"{reason} The random walk stands in its place."))
    notes = outlook.fits[outlook.fits["origin"] == outlook.origin].set_index("model")["note"]
    for name in (name for name in outlook.recipe.members if name not in present):
        reason = "Not among `race.models`."
        if name in notes:
            reason = f"No forecast from the last month: {notes[name].rstrip('.')}."
        omitted.append(Omission(f"{label(name)} (in the pool)", outlook.left_out.get(name, reason)))
    today = outlook.yields.loc[outlook.origin, list(outlook.recipe.maturities)]
    if unquoted := today.index[today.isna()].tolist():
        part = f"The {listed(map(term, unquoted))} {'yields' if len(unquoted) > 1 else 'yield'}"
        reason = (
            "The curve's last month has no quote. A yield without one gets no probabilities, and "
            "forecasts from only some models."
        )
        omitted.append(Omission(f"{part} of {month_name(outlook.origin)}", reason))
    if outlook.leading["lower_90"].isna().any():
        some = "Some bands" if outlook.leading["lower_90"].notna().any() else "The bands"
        reason = (
            f"A band needs {outlook.settings.bands.min_errors} past errors. Set an earlier "
            "`race.first_origin`, or lower `evaluation.bands.min_errors`."
        )
        omitted.append(Omission(f"{some} and probabilities", reason))
    return omitted + [
        Omission(f"The built-in `{name}`", "Your own model has that name.")
        for name in own_models()
        if name in REGISTER and name != "pool"
    ]


def _odds_table(outlook: Outlook, events: list[Odds]) -> Table:
    percents = pd.DataFrame({"chance": {each.event: 100 * each.share for each in events}})
    title = f"The chance that in {month_name(outlook.origin + outlook.horizon)}"
    return Table("outlook_odds", title, percents.rename_axis("event"), "In percent.", digits=0)


def _today(outlook: Outlook) -> pd.Series:
    """The last month's yields in the page's quote; NaN for one that the curve lacks."""
    return outlook.view.observed[outlook.settings.quote].iloc[-1]


def _at(outlook: Outlook, horizon: int) -> pd.DataFrame:
    return outlook.ahead.xs(horizon, level="horizon")


def _chance(share: float) -> str:
    """The share in percent, but never 0% or 100%: a few hundred paths cannot show those."""
    whole = round(100 * share)
    return "<1%" if whole < 1 else ">99%" if whole > 99 else f"{whole}%"
