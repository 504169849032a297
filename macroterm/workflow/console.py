"""What a run says to its user, directly or through the `macroterm` command that started it.

That command reads Snakemake's standard error, in which events stand as marked lines of JSON.
"""

import json
import os
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any, NoReturn, TextIO

from macroterm.errors import printable

LISTENER = "MACROTERM_EVENTS"  # in the environment, the process number of the command
OPTIONS = "MACROTERM_OPTIONS"  # likewise its preset, files and settings, for advice to repeat
MARK = "\x1e"  # ASCII's record separator


def is_heard() -> bool:
    """Whether the `macroterm` command started this very process, and reads its events."""
    return os.environ.get(LISTENER) == str(os.getppid())


def emit(kind: str, value: Any = None) -> None:
    if is_heard():
        sys.stderr.write(f"{MARK}{json.dumps([kind, value])}\n")
        sys.stderr.flush()


def events_in(lines: Iterable[str]) -> Iterator[tuple[str, Any]]:
    """The kind and value of each event, and each line of the log as one of the kind `text`."""
    begun = ""  # another thread may write an event into the middle of a line
    for line in lines:
        text, _, event = line.partition(MARK)
        try:
            kind, value = json.loads(event)
            begun += text
        except (ValueError, TypeError):
            kind, value, begun = "text", begun + line, ""
        yield kind, value


def say(text: str) -> None:
    """Tell the user. The `macroterm` command prints it last, even where it hides the log."""
    if is_heard():
        emit("say", text)
    else:
        show(text, sys.stderr)


def stop(message: str) -> NoReturn:
    """End a run that has not begun, with one message.

    An exception will not do: Snakemake adds a traceback to it, and one that an input function
    raises makes it go on with the old output.
    """
    say(f"macroterm: {message}")
    os._exit(2)


def show(text: str, stream: TextIO) -> None:
    """Print text without control characters, and on a terminal break its lines between words."""
    for line in printable(text).split("\n"):
        if stream.isatty():
            width = shutil.get_terminal_size().columns
            line = textwrap.fill(line, width, break_long_words=False, break_on_hyphens=False)
        print(line, file=stream, flush=True)
