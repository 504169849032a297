"""What a run says at its end."""

import json
import os
from collections.abc import Collection, Iterator
from pathlib import Path

from macroterm.workflow.left_out import placeholder
from macroterm.workflow.study_folder import ASIDE

# How a job's log begins and ends.
BEGUN, DONE, PROBLEM, CRASH = (
    "started the rule",
    "finished in",
    "cannot go on: ",
    "failed unexpectedly",
)
ARCHIVING = "MACROTERM_ARCHIVING"  # in the environment of a run that `macroterm archive` began
PAGES = {"outlook.html": "The briefing is", "report.html": "The report is"}


def remarks(results: Path, wanted: Collection[Path], since: float) -> Iterator[str]:
    """Sentences on which `wanted` files are left out, and on mishaps after the time `since`."""
    reasons = {absent.part: absent.reason for absent in map(placeholder, wanted) if absent}
    models = results / "work" / "race" / "left_out.json"
    if models in wanted and models.is_file():
        reasons |= json.loads(models.read_bytes())["record"]
    for reason in dict.fromkeys(reasons.values()):
        yield f"Left out: {', '.join(p for p in reasons if reasons[p] == reason)}. {reason}"
    tokens = sorted((results / "work" / "retries").glob("[!.]*.json"))
    if unlucky := [token.stem for token in tokens if token.stat().st_mtime >= since]:
        yield (
            f"A passing fault, such as an unreadable file, cost {', '.join(unlucky)} a fit. "
            "fits.csv or the logs say which, and the same command tries it again."
        )
    moved = [file for file in (results / ASIDE).glob("*/*") if file.lstat().st_ctime >= since]
    if moved:
        yield (
            "Files that you or an earlier release wrote were in the way of new results. They "
            f"went to {results / ASIDE} ({len(moved)} in all), which you may delete."
        )


def outcome(results: Path, wanted: Collection[Path]) -> Iterator[str]:
    """The outlook in a few lines and the path of each `wanted` page, or else of the folder."""
    made = [page for page in PAGES if results / page in wanted and (results / page).is_file()]
    if "outlook.html" in made and (results / "outlook.txt").is_file():
        yield (results / "outlook.txt").read_text(encoding="utf-8").strip() + "\n"
        if ARCHIVING not in os.environ:
            yield "To keep this outlook on record, run `macroterm archive` with the same options."
    lines = [f"{PAGES[page]} {results.absolute() / page}" for page in made]
    yield from lines or [f"The results are in {results.absolute()}"]


def problems(logs: Path, since: float) -> list[str]:
    """One message for each distinct fault in the logs that were written after the time `since`."""
    messages: dict[str, str] = {}
    for log in sorted(log for log in logs.rglob("*.log") if log.stat().st_mtime >= since):
        text = log.read_text(encoding="utf-8", errors="replace")
        if problem := text.partition(PROBLEM)[2].strip():
            messages.setdefault(problem, problem)
        elif traceback := text.partition(CRASH)[2].strip():
            fault = traceback.splitlines()[-1]
            messages.setdefault(fault, f"A job failed with {fault}\nIts traceback is in {log}")
        elif BEGUN in text and DONE not in text:
            messages.setdefault("", f"The job of {log} was killed, perhaps for lack of memory.")
    return list(messages.values())
