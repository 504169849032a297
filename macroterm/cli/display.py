"""A run on a terminal: one line of progress, and then only what the user needs to read."""

import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from macroterm.workflow.events import WANTED, event_in

LAST_LINES = 25
WHERE_RAISED = re.compile(r'\A\w+ in file ".*", line \d+:')


class Pace:
    """The stage, the share done and the time left, from each job's expected seconds."""

    def __init__(self, plan: dict[str, Any], clock: Callable[[], float] = time.monotonic) -> None:
        self.clock, self.cores = clock, plan["cores"]
        self.rules = {job: rule for job, rule, _, _ in plan["jobs"]}
        self.seconds = {job: seconds for job, _, seconds, _ in plan["jobs"]}
        self.chains = {job: chain for job, _, _, chain in plan["jobs"]}
        self.started: dict[int, float] = {}
        self.took: dict[int, float] = {}

    def note(self, kind: str, job: int) -> None:
        if kind == "started" and job in self.rules:
            self.started = self.started | {job: self.clock()}  # a new dict: another thread reads
        elif job in self.started:
            self.took = self.took | {job: self.clock() - self.started[job]}

    @property
    def stage(self) -> str:
        """The rule of the job that has been running longest."""
        running = (self.rules[job] for job in self.started if job not in self.took)
        return next(running, "waiting").replace("_", " ").capitalize()

    def estimate(self) -> tuple[float, float]:
        """The share of the work that is done, and the seconds left."""
        now, took = self.clock(), self.took
        # Twenty seconds at the expected speed keep the first few jobs from deciding alone.
        slowness = (20 + sum(took.values())) / (20 + sum(self.seconds[job] for job in took))
        left, longest = 0.0, 0.0
        for job in self.seconds.keys() - took.keys():
            spent = min((now - self.started.get(job, now)) / slowness, 0.9 * self.seconds[job])
            left += self.seconds[job] - spent
            longest = max(longest, self.chains[job] - spent)
        return 1 - left / sum(self.seconds.values()), slowness * max(left / self.cores, longest)


class Transcript:
    """Sorts a run's lines into its progress, its words for the user, and the rest of its log."""

    def __init__(self) -> None:
        self.pace: Pace | None = None
        self.words: list[str] = []
        self.errors: list[str] = []
        self.log: list[str] = []
        self.spinner = Spinner("dots")

    def read(self, lines: Iterable[str]) -> None:
        shown = False
        for kind, value in map(event_in, lines):
            if kind == "text":
                (self.words if shown else self.log).append(value)
            elif kind == "show":
                shown = value
            elif kind == "error":
                self.errors.append(f"macroterm: {WHERE_RAISED.sub('', value).strip()}\n")
            elif kind == "plan":
                self.pace = Pace(value)
            elif self.pace:
                self.pace.note(kind, value)

    def ending(self) -> str:
        """Without words of ours, Snakemake's: the end of a broken run, a refusal or a listing."""
        theirs = self.log[-LAST_LINES:] if self.pace else self.errors or self.log
        return "".join(self.words or theirs)

    def __rich__(self) -> Table:
        line = Table.grid(padding=(0, 1))
        if (pace := self.pace) is None:
            line.add_row(self.spinner, "Finding what is to be done")
            return line
        share, left = pace.estimate()
        time_left = f"{left:.0f} s" if left < 90 else f"{left / 60:.0f} min"
        line.add_row(
            self.spinner,
            Text(f"{pace.stage:<26}", no_wrap=True),
            ProgressBar(total=1, completed=share, width=16),
            Text(f"{len(pace.took)}/{len(pace.rules)} jobs, about {time_left} left", no_wrap=True),
        )
        return line


def run_with_display(command: Sequence[str]) -> int:
    transcript = Transcript()
    process = subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        env=os.environ | {WANTED: "1", "PYTHONUNBUFFERED": "1"},
    )
    assert process.stdout
    received: list[int] = []

    def pass_on(number: int, _: object) -> None:
        received.append(number)
        if number != signal.SIGINT:  # the terminal sends Ctrl-C to Snakemake as well
            process.send_signal(number)

    before = {n: signal.signal(n, pass_on) for n in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)}
    with Live(transcript, console=Console(stderr=True), transient=True, refresh_per_second=4):
        transcript.read(process.stdout)
        status = process.wait()
    for number, handler in before.items():
        signal.signal(number, handler)
    if received and status:
        print("macroterm: stopped. The same command goes on from here.", file=sys.stderr)
        return 128 + received[0]
    print(transcript.ending(), end="", file=sys.stderr if status else sys.stdout)
    return status
