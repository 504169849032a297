"""The scorecard for the page: the claims, the counts, then each paper's tables with reasons."""

from dataclasses import dataclass

import pandas as pd

from macroterm.exhibits import Table
from macroterm.replication.verdicts import RULES, VERDICTS
from macroterm.report.names import label
from macroterm.report.render.grid import csv_text

KINDS = {
    "primary": "Primary",
    "standard_error": "Standard error",
    "derived": "Derived",
    "calibrated": "Calibrated",
}
_HEADINGS = dict(zip(VERDICTS, ("Replicate", "Close", "Differ"), strict=True))
_CAUSES = {"variant": "a variant agrees", "stated": "stated cause", "unknown": "cause unknown"}


@dataclass(frozen=True)
class ClaimLine:
    """A paper's claim as it is printed. `holds` is None if the run could not check it."""

    claim: str
    check: str
    published: str
    ours: str
    holds: bool | None
    note: str


@dataclass(frozen=True)
class FigureLine:
    """A published figure beside ours, as it is printed."""

    item: str
    kind: str
    published: str
    ours: str
    variant: str
    verdict: str
    note: str  # the reason's number


@dataclass(frozen=True)
class PaperTable:
    """One of a paper's tables: its figures, their count by verdict, and the numbered reasons."""

    table: str
    tally: dict[str, int]
    lines: list[FigureLine]
    reasons: list[str]


@dataclass(frozen=True)
class Scorecard:
    """What scorecard.html prints. `claims` and `tables` are by paper, and `files` are CSV texts."""

    sentence: str
    claims: dict[str, list[ClaimLine]]
    counts: tuple[Table, ...]
    tables: dict[str, list[PaperTable]]
    files: dict[str, str]
    rules: tuple[str, ...] = tuple(RULES.values())


def scorecard_of(rows: pd.DataFrame, claims: pd.DataFrame) -> Scorecard:
    """The scorecard's section, from the rows of replication.csv and claims.csv."""
    lines = {
        label(study): [_claim(row) for _, row in own.iterrows()]
        for study, own in claims.groupby("study", sort=False)
    }
    tables = {
        label(study): [
            _paper_table(table, part) for table, part in own.groupby("table", sort=False)
        ]
        for study, own in rows.groupby("study", sort=False)
    }
    files = {"claims.csv": csv_text(claims), "replication.csv": csv_text(rows)}
    counts = (_by_paper(rows), _by_kind(rows))
    return Scorecard(_sentence(rows, claims), lines, counts, tables, files)


def _sentence(rows: pd.DataFrame, claims: pd.DataFrame) -> str:
    outcomes, primary = claims["holds"].dropna(), rows[rows["kind"] == "primary"]
    total, causes = _tally(primary), primary["cause"].value_counts()
    sentence = (
        f"Of the papers' {len(claims)} main claims, {int(outcomes.sum())} hold. Of their "
        f"{len(primary):,} primary figures, {total['replicates']:,} replicate, {total['close']:,} "
        f"are close and {total['differs']:,} differ, {causes.get('unknown', 0):,} of them for an "
        "unknown cause."
    )
    unchecked, missing = len(claims) - len(outcomes), causes.get("not_computed", 0)
    if unchecked or missing:
        sentence += (
            f" This run could not check {unchecked} of the claims, and did not compute "
            f"{missing:,} of the figures, which count as differing."
        )
    return sentence


def _by_paper(rows: pd.DataFrame) -> Table:
    primary = rows[rows["kind"] == "primary"]
    groups = {**dict(list(primary.groupby("study", sort=False))), "All": primary}
    counts = {
        name: {
            ("", "Figures"): len(own),
            **{("Verdict", _HEADINGS[key]): count for key, count in _tally(own).items()},
            **{("Of those that differ", _CAUSES[c]): (own["cause"] == c).sum() for c in _CAUSES},
        }
        for name, own in groups.items()
    }
    note = (
        "A variant is another reading of the paper, computed beside ours and never in its place. "
        "A stated cause is a misprint or a difference of data that no variant can undo."
    )
    frame = pd.DataFrame(counts).T.rename_axis("Paper")
    return Table("replication_counts", "The primary figures", frame, note, digits=0)


def _by_kind(rows: pd.DataFrame) -> Table:
    groups = {words: rows[rows["kind"] == kind] for kind, words in KINDS.items()} | {"All": rows}
    columns = {"verdict": "By the rules above", "tolerance_verdict": "By the 5% tolerance alone"}
    counts = {
        name: {("", "Figures"): len(own)}
        | {
            (heading, _HEADINGS[key]): count
            for column, heading in columns.items()
            for key, count in _tally(own, column).items()
        }
        for name, own in groups.items()
    }
    note = (
        "Standard errors, figures that are derived from other rows or scored a second time, and "
        "those of simulations that we calibrated to the paper are no separate evidence. The "
        "last columns show how much of the count is owed to the rules."
    )
    frame = pd.DataFrame(counts).T.rename_axis("Kind")
    return Table("replication_kinds", "All figures, by kind and by rule", frame, note, digits=0)


def _tally(rows: pd.DataFrame, column: str = "verdict") -> dict[str, int]:
    return {verdict: int((rows[column] == verdict).sum()) for verdict in VERDICTS}


def _claim(row: pd.Series) -> ClaimLine:
    holds = None if pd.isna(row["holds"]) else bool(row["holds"])
    numbers = _number(row["published"], 10), _number(row["ours"], 3)
    return ClaimLine(row["claim"], row["check"], *numbers, holds, row["note"])


def _paper_table(table: str, rows: pd.DataFrame) -> PaperTable:
    reasons = list(dict.fromkeys(filter(None, rows["reason"])))
    lines = [
        FigureLine(
            row.item,
            "" if row.kind == "primary" else KINDS[row.kind].lower(),
            _number(row.published, 10)
            + (f" ({_number(row.published_error, 2)})" if pd.notna(row.published_error) else ""),
            _number(row.ours, 4),
            _number(row.variant_value, 4),
            row.verdict,
            str(reasons.index(row.reason) + 1) if row.reason else "",
        )
        for row in rows.itertuples()
    ]
    return PaperTable(table, _tally(rows), lines, reasons)


def _number(value: float, significant: int) -> str:
    if pd.isna(value):
        return ""
    text = f"{value:.{max(significant, len(f'{abs(value):.0f}'))}g}"
    return text.replace("-", "\N{MINUS SIGN}")
