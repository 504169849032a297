"""replication.csv for the page: counts first, then each paper's tables with numbered reasons."""

from dataclasses import dataclass

import pandas as pd

from macroterm.evaluation.verdicts import RULES
from macroterm.exhibits import Table
from macroterm.report.grid import csv_text
from macroterm.report.names import label

VERDICTS = ["replicates", "close", "differs"]


@dataclass(frozen=True)
class Line:
    item: str
    published: str
    ours: str
    verdict: str
    note: str  # the reason's number


@dataclass(frozen=True)
class Block:
    table: str
    tally: dict[str, int]
    lines: list[Line]
    reasons: list[str]


@dataclass(frozen=True)
class Scorecard:
    sentence: str
    counts: Table
    blocks: dict[str, list[Block]]
    csv: str
    rule: str = " ".join(RULES.values())


def scorecard_of(rows: pd.DataFrame) -> Scorecard:
    total = _tally(rows)
    sentence = (
        f"Of {len(rows):,} published figures, {total['replicates']:,} replicate, "
        f"{total['close']:,} are close and {total['differs']:,} differ."
    )
    if missing := rows["ours"].isna().sum():
        sentence += f" The last count includes {missing:,} that this run did not compute."
    studies = rows.groupby("study", sort=False)
    counts = pd.DataFrame({study: {"figures": len(own), **_tally(own)} for study, own in studies}).T
    counts = counts.assign(share=100 * (1 - counts["differs"] / counts["figures"]))
    counts.columns = ["Figures", "Replicate", "Close", "Differ", "Replicate or close, %"]
    blocks = {
        label(study): [_block(table, part) for table, part in own.groupby("table", sort=False)]
        for study, own in studies
    }
    table = Table("replication_counts", "Verdicts by study", counts.rename_axis("Study"), digits=0)
    return Scorecard(sentence, table, blocks, csv_text(rows))


def _tally(rows: pd.DataFrame) -> dict[str, int]:
    return {verdict: int((rows["verdict"] == verdict).sum()) for verdict in VERDICTS}


def _block(table: str, rows: pd.DataFrame) -> Block:
    reasons = list(dict.fromkeys(filter(None, rows["reason"])))
    lines = [
        Line(
            row.item,
            _number(row.published, 10),
            _number(row.ours, 4),
            row.verdict,
            str(reasons.index(row.reason) + 1) if row.reason else "",
        )
        for row in rows.itertuples()
    ]
    return Block(table, _tally(rows), lines, reasons)


def _number(value: float, significant: int) -> str:
    if pd.isna(value):
        return ""
    text = f"{value:.{max(significant, len(f'{abs(value):.0f}'))}g}"
    return text.replace("-", "\N{MINUS SIGN}")
