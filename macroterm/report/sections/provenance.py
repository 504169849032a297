"""provenance.json in words and as a table."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from macroterm.exhibits import Table
from macroterm.report.names import built_in, counted, listed, month_name
from macroterm.report.results import Outlook

USUAL_DELAY = 2  # months by which a series may trail the newest without a remark
_PUBLIC_NAMES = {
    "gsw": "Gürkaynak-Sack-Wright",
    "gsw_extrapolated": "extrapolated Gürkaynak-Sack-Wright",
    "tips": "TIPS",
    "fama_bliss": "Fama-Bliss",
    "liu_wu": "Liu-Wu",
    "fred_md": "FRED-MD",
    "fred_md_vintages": "FRED-MD",
    "fred_md_2016": "2016 FRED-MD",
}


def basis_sentence(outlook: Outlook, provenance: Mapping[str, Any]) -> str:
    """The dates of the data that the last forecast used. The files may reach further."""
    curve = provenance["panels"][f"yields_{provenance['race_curve']}"]
    last = curve["inputs"][0]["last_date"]  # any further files are those of a short end
    day = f"{int(last[8:])} " if last.startswith(f"{outlook.origin}-") else ""
    used = [f"the yields of {day}{month_name(outlook.origin)}"]
    # A user's model has no entry, and may read any data.
    entries = map(built_in, outlook.members)
    on_macro = any(entry is None or entry.needs == "macro" for entry in entries)
    if on_macro and outlook.macro_until is not None:
        used.append(f"macro data up to {month_name(outlook.macro_until)}")
        if (most := outlook.most_macro_until) and most < outlook.macro_until - USUAL_DELAY:
            used[-1] += f", but most of the series end by {month_name(most)}"
    return f"The forecast rests on {listed(used)}."


def data_sentences(provenance: Mapping[str, Any]) -> tuple[str, ...]:
    """Sentences on the panels that the run used: their names, last months and notes."""
    panels, config = provenance["panels"], provenance["config"]
    if not provenance["race_curve"]:
        curves = [_name(panel) for stem, panel in panels.items() if stem.startswith("yields_")]
        sentence = (
            "Each study takes its own sample, with yields from the {} curve{}. The provenance "
            "lists every file and its last date."
        )
        return (sentence.format(listed(curves), "s" if len(curves) > 1 else ""),) if curves else ()
    curve = panels[f"yields_{provenance['race_curve']}"]
    macro = panels[f"macro_{config['race']['macro'] or config['data']['macro']}"]
    end = min(filter(None, [config["end"], config["race"]["end"]]), default=None)
    yields = f"Yields are the {_name(curve)} curve to {month_name(curve['last_month'])}"
    stops = f"; the race stops in {month_name(end)}." if end else "."
    if not macro["last_month"]:
        return (f"{yields}{stops} There are no macro data.", *curve["notes"])
    if macro.get("vintages"):
        origin = pd.Period(min(filter(None, [end, curve["last_month"]])), "M")
        in_real_time = _vintage_sentence(macro, origin - config["data"]["vintage_delay"])
        return (f"{yields}{stops}", in_real_time, *curve["notes"])
    return (
        f"{yields}, and macro data the {_name(macro)} panel to "
        f"{month_name(macro['last_month'])}{stops}",
        f"Forecasts use macro data with a lag of {counted(config['data']['macro_lag'], 'month')}, "
        "but as since revised, not as first released.",
        *curve["notes"],
    )


def _vintage_sentence(macro: Mapping[str, Any], due: pd.Period) -> str:
    used = min(due, pd.Period(macro["vintages"][-1], "M"))
    while str(used) in macro["missing_vintages"]:
        used -= 1
    late = f", since there is none of {month_name(due)}" if used < due else ""
    return (
        f"Each forecast uses the {_name(macro)} panel as it was published at the time, the latest "
        f"one its vintage of {month_name(used)}{late}."
    )


def _name(panel: Mapping[str, Any]) -> str:
    return str(_PUBLIC_NAMES.get(panel["name"], panel["name"]))


def data_notes(provenance: Mapping[str, Any]) -> list[str]:
    """A line for each panel that has notes on gaps or conversions."""
    return [
        f"{stem.replace('_', ' ', 1).capitalize()}: {' '.join(panel['notes'])}"
        for stem, panel in provenance["panels"].items()
        if panel["notes"]
    ]


def inputs_table(provenance: Mapping[str, Any]) -> Table:
    """Every input file, with its last date, its address and the start of its digest."""
    rows = [
        (stem, file["name"], file["last_date"], file["address"], file["sha256"][:12])
        for stem, panel in provenance["panels"].items()
        for file in panel["inputs"]
    ]
    table = pd.DataFrame(rows, columns=["Panel", "File", "Last date", "From", "SHA-256"])
    note = "provenance.json has the digests in full."
    return Table("inputs", "Input files", table.set_index(["Panel", "File"]), note)
