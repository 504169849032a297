"""Snakemake as a child of the `macroterm` command: its signals, and what is shown of its log."""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from typing import Any

from macroterm.workflow.console import LISTENER, events_in, show

LAST_LINES = 25
WHERE_RAISED = re.compile(r'\A\w+ in file ".*", line \d+:')
BAD_OPTION = re.compile(r"\S+: error: (.*)")


class Transcript:
    """Sorts a run's lines into its words for the user, its errors and the rest of its log.

    With `echo`, the log is printed as it comes. `on_event` gets the events of the progress line.
    """

    def __init__(self, echo: bool, on_event: Callable[[str, Any], None] | None = None) -> None:
        self.echo, self.on_event = echo, on_event
        self.words: list[str] = []
        self.errors: list[str] = []
        self.log: list[str] = []
        self.began = False

    def read(self, lines: Iterable[str]) -> None:
        if_idle, in_usage = "", False
        for kind, value in events_in(lines):
            if kind == "text":
                # Snakemake answers a mistyped option with a hundred lines of its usage.
                in_usage |= not self.log and value.startswith("usage: ")
                self.log.append(value.rstrip("\n"))
                if in_usage and (fault := BAD_OPTION.match(value)):
                    self.words.append(f"macroterm: {fault[1]}. Try `--help`.")
                elif self.echo and not in_usage:
                    show(self.log[-1], sys.stderr)
            elif kind == "say":
                self.words.append(value)
            elif kind == "if_idle":
                if_idle = value
            elif kind == "idle" and if_idle:
                self.words.append(if_idle)
            elif kind == "error":
                self.errors.append(f"macroterm: {WHERE_RAISED.sub('', value).strip()}")
            elif self.on_event:
                self.began |= kind == "started"
                self.on_event(kind, value)

    def ending(self, failed: bool) -> list[str]:
        """Without words of ours, Snakemake's: the end of a broken run, a refusal or a listing."""
        if self.words or self.echo:
            return self.words
        return self.log[-LAST_LINES:] if failed and self.began else self.errors or self.log


def supervise(command: Sequence[str], verbose: bool) -> int:
    """Run Snakemake and return its exit code. A terminal gets a line of progress, not the log."""
    echo = verbose or not (sys.stdout.isatty() and sys.stderr.isatty())
    progress = None
    if not echo:
        from macroterm.cli.display import Progress  # its library takes a while to load

        progress = Progress()
    transcript = Transcript(echo, progress.note if progress else None)
    process = subprocess.Popen(
        command,
        stdout=None if echo else subprocess.PIPE,
        stderr=subprocess.PIPE if echo else subprocess.STDOUT,
        errors="replace",
        env=os.environ | {LISTENER: str(os.getpid()), "PYTHONUNBUFFERED": "1"},
    )
    with process, _passing_signals(process) as received:
        with progress.live() if progress else nullcontext():
            transcript.read(process.stderr or process.stdout or ())
        status = process.wait()
    if received and status:
        show("macroterm: stopped. The same command goes on from here.", sys.stderr)
        return 128 + received[0]
    if status < 0:
        transcript.words.append("macroterm: Snakemake was killed. The same command goes on.")
    for text in transcript.ending(failed=bool(status)):
        show(text, sys.stderr if status or echo else sys.stdout)
    return status if status >= 0 else 128 - status


@contextmanager
def _passing_signals(process: subprocess.Popen[str]) -> Iterator[list[int]]:
    received: list[int] = []

    def pass_on(number: int, _: object) -> None:
        received.append(number)
        if number != signal.SIGINT or not _in_foreground():  # a terminal sends Ctrl-C to both
            process.send_signal(number)

    before = {n: signal.signal(n, pass_on) for n in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _in_foreground() -> bool:
    with suppress(OSError):
        return os.tcgetpgrp(0) == os.getpgrp()
    return False
