"""How many estimations failed or carry a note, in the race and in each study."""

import re
from collections.abc import Iterator, Mapping

import pandas as pd

from macroterm.exhibits import Findings, Table
from macroterm.report.names import counted, in_order, label, listed

# Kinds of note, the gravest first: a name, the words that mark it, and what it means to a reader.
KINDS = (
    (
        "Explosive dynamics",
        "explosive",
        "A root is above one, so distrust those fits' forecasts far ahead and their long bonds.",
    ),
    ("Other notes", "", "The table of that name quotes them."),
    (
        "Estimates on a bound",
        "bound|floor",
        "The usual standard errors do not hold for such a parameter.",
    ),
    (
        "Data extended",
        "held flat|filled in|extrapolated",
        "The curve was too short, or the latest macro data were not yet out.",
    ),
)
OTHER = 1  # the place in KINDS of a note that no words mark
RACE = "Race"


def fit_findings(fits: Mapping[str, pd.DataFrame]) -> Findings:
    """Counts of the failed and the flagged fits, from each part's rows of fits.csv by its name."""
    if not fits:
        nothing = ("No model was estimated.",)
        return Findings("Fits", "", nothing, gist=nothing)
    rows = pd.concat(fits, names=["Part"]).reset_index(level=0).rename(columns={"model": "Model"})
    rows = rows.reset_index(drop=True)
    rows = rows.assign(failed=~rows["converged"].astype(bool), note=rows["note"].fillna(""))
    # The paths of a simulation, named `design.0`, `design.1` and so on, count as one model.
    rows["Model"] = rows["Model"].str.replace(r"\.\d+$", "", regex=True)
    rows = rows.assign(flagged=~rows["failed"] & (rows["note"] != ""))
    counts = rows.groupby(["Part", "Model"], sort=False).agg(
        Fits=("failed", "size"), Failed=("failed", "sum"), Flagged=("flagged", "sum")
    )
    notes = _single_notes(rows[rows["flagged"]])
    tables = []
    if rows["failed"].any():
        failed = _by_note(rows[rows["failed"]])
        tables.append(Table("fits_failed", "Notes of the failed fits", failed, "See fits.csv."))
    for rank, own in notes.groupby("rank"):
        # A study has dozens of variants; one row a note keeps the table short.
        merged = own.assign(Model=own["Model"].where(own["Part"] == RACE, ""))
        table = _by_note(merged)
        name = KINDS[rank][0]
        tables.append(Table(f"fits_{name.lower().replace(' ', '_')}", name, table, "See fits.csv."))
    note = "A flagged fit converged and has a note, such as a bound or an explosive root."
    tables.append(Table("fit_counts", "Fits by model", counts, note))
    outcome = _outcome(rows, notes)
    return Findings("Fits", "", (outcome, *_by_kind(notes)), tuple(tables), gist=(outcome,))


def _single_notes(rows: pd.DataFrame) -> pd.DataFrame:
    """A row for each remark in a fit's note, under that fit's index, with its rank in KINDS."""
    notes = rows.assign(note=rows["note"].astype(str).str.split("; ")).explode("note")
    ranks = [
        next((n for n, kind in enumerate(KINDS) if kind[1] and re.search(kind[1], note)), OTHER)
        for note in notes["note"]
    ]
    return notes.assign(rank=ranks)


def _outcome(rows: pd.DataFrame, notes: pd.DataFrame) -> str:
    failed, explosive = rows["failed"].sum(), notes.index[notes["rank"] == 0].nunique()
    outcome = (
        f"{failed:,} of {len(rows):,} fits failed or did not converge, "
        f"and {'is' if failed == 1 else 'are'} left out"
        if failed
        else f"All {len(rows):,} fits converged"
    )
    verb = "has" if explosive == 1 else "have"
    return f"{outcome}; {explosive:,} {verb} explosive dynamics." if explosive else f"{outcome}."


def _by_kind(notes: pd.DataFrame) -> Iterator[str]:
    for rank, own in notes.groupby("rank"):
        name, _, meaning = KINDS[rank]
        places = [
            f"{counted(part.index.nunique(), 'fit')} {_place(title, part)}"
            for title, part in own.groupby("Part", sort=False)
        ]
        yield f"{name}: {listed(places)}. {meaning}"


def _place(title: str, notes: pd.DataFrame) -> str:
    if title != RACE:
        return f"in the {title} study"
    return f"in the race ({', '.join(map(label, in_order(notes['Model'])))})"


def _by_note(rows: pd.DataFrame) -> pd.DataFrame:
    """Counts by part, model and note. Notes that differ only in their numbers count as one."""
    alike = rows["note"].str.replace(r"\d[\d.]*(m\b,? ?)?", "", regex=True).to_numpy()
    table = rows.groupby(["Part", "Model", alike], sort=False).agg(
        Fits=("note", "size"),
        First=("origin", "min"),
        Last=("origin", "max"),
        Note=("note", "last"),
    )
    return table.droplevel(-1).rename(columns={"Note": "Latest such note"})
