"""What a run tells the progress display of `macroterm run`, as marked lines within its log."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

WANTED = "MACROTERM_EVENTS"
MARK = "\x1e"  # ASCII's record separator


def emit(kind: str, value: Any = None) -> None:
    if os.environ.get(WANTED):
        sys.stderr.write(f"{MARK}{json.dumps([kind, value])}\n")
        sys.stderr.flush()


def event_in(line: str) -> tuple[str, Any]:
    """A line that is no event is of the kind `text`."""
    text, mark, event = line.partition(MARK)
    if mark:
        try:
            kind, value = json.loads(event)
        except ValueError:
            return "text", line
        return kind, value
    return "text", text


@contextmanager
def for_the_user() -> Iterator[None]:
    """What the block prints to stderr is shown even where the log is not."""
    emit("show", True)
    try:
        yield
    finally:
        emit("show", False)
