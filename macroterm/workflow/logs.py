"""The messages that failed jobs left in their logs."""

from pathlib import Path

PROBLEM = "cannot go on: "
CRASH = "failed unexpectedly"


def note_killed(log: Path) -> None:
    """For a job that had no chance to say so itself."""
    with log.open("a", encoding="utf-8") as file:
        print(f"{PROBLEM}The job of {log} was killed, perhaps for lack of memory.", file=file)


def problems_since(folder: Path, since: float) -> list[str]:
    """One message for each distinct fault in the logs written after the time `since`."""
    messages: dict[str, str] = {}
    for log in sorted(log for log in folder.rglob("*.log") if log.stat().st_mtime >= since):
        text = log.read_text(encoding="utf-8", errors="replace")
        if problem := text.partition(PROBLEM)[2].strip():
            messages.setdefault(problem, problem)
        elif traceback := text.partition(CRASH)[2].strip():
            fault = traceback.splitlines()[-1]
            messages.setdefault(fault, f"A job failed with {fault}\nIts traceback is in {log}")
    return list(messages.values())
