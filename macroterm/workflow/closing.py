"""What a run says at its end."""

from collections.abc import Collection, Iterator
from pathlib import Path

from macroterm.workflow.folder import ASIDE, NOTICE
from macroterm.workflow.ledger import Ledger


def remarks(
    ledger: Ledger, current: Collection[str], moved: int, outdated: Collection[str]
) -> Iterator[str]:
    """On the parts that are left out, and on files that are set aside or outdated."""
    left_out = {k: v for job in current for k, v in ledger.receipts[job].left_out.items()}
    parts_by_reason: dict[str, list[str]] = {}
    for part, reason in left_out.items():
        parts_by_reason.setdefault(reason, []).append(part)
    for reason, parts in parts_by_reason.items():
        yield f"Left out: {', '.join(parts)}. {reason}"
    if moved:
        yield (
            f"{_files(moved)} from other settings, an earlier release or your own hand went to "
            f"{ledger.results / ASIDE}, which you may delete."
        )
    if outdated:
        yield f"{ledger.results / NOTICE} lists {_files(len(outdated))} that may be outdated."


def outcome(ledger: Ledger, current: Collection[str]) -> Iterator[str]:
    """The outlook in a few lines and the pages, as far as they were this run's targets."""
    made = {name for job in current for name in ledger.receipts[job].files}
    if "outlook.txt" in made:
        yield (ledger.results / "outlook.txt").read_text(encoding="utf-8").strip() + "\n"
    pages = {"outlook.html": "The briefing is", "report.html": "The report is"}
    lines = [f"{words} {ledger.results / page}" for page, words in pages.items() if page in made]
    yield from lines or [f"The results are in {ledger.results}"]


def count_set_aside(results: Path) -> int:
    return sum(file.is_file() for file in (results / ASIDE).rglob("*"))


def _files(count: int) -> str:
    return f"{count} file{'s' * (count != 1)}"
