"""A run's one line of progress on a terminal."""

import time
from collections import Counter
from collections.abc import Callable
from typing import Any

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

START_UP = 1.5  # seconds that any job takes


class Progress:
    """The stage, the share done and the time left, from the events of a run."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self.clock, self.spinner = clock, Spinner("dots")
        self.seconds: dict[str, float] = {}  # by rule, beyond START_UP
        self.counts: dict[str, int] = {}
        self.started: dict[int, tuple[str, float]] = {}
        self.took: dict[int, float] = {}
        self.width = 1  # the most jobs that have run at once

    def note(self, kind: str, value: Any) -> None:
        """Take in an event. Each dict is replaced and never changed, since another thread reads."""
        if kind == "seconds":
            self.seconds = value
        elif kind == "counts":
            self.counts = {rule: count for rule, count in value.items() if rule != "total"}
        elif kind == "started":
            self.started = self.started | {value[0]: (value[1], self.clock())}
            self.width = max(self.width, len(self.started) - len(self.took))
        elif kind == "finished" and value in self.started:
            self.took = self.took | {value: self.clock() - self.started[value][1]}

    def stage(self) -> str:
        """The rule of the job that has been running longest."""
        running = (rule for job, (rule, _) in self.started.items() if job not in self.took)
        return next(running, "waiting").replace("_", " ").capitalize()

    def estimate(self) -> tuple[float, float]:
        """The share of the work that is done, and the seconds left."""
        now, took, started = self.clock(), self.took, self.started
        # Twenty seconds at the expected speed keep the first few jobs from deciding alone.
        expected = sum(self._expected(started[job][0]) for job in took)
        slowness = (20 + sum(took.values())) / (20 + expected)
        waiting = Counter(self.counts) - Counter(rule for rule, _ in started.values())
        left = [self._expected(rule) for rule in waiting.elements()]
        for rule, since in (started[job] for job in started.keys() - took.keys()):
            whole = self._expected(rule)
            left.append(max(whole - (now - since) / slowness, 0.1 * whole))
        total = sum(self._expected(rule) * count for rule, count in self.counts.items())
        return 1 - sum(left) / total, slowness * max([sum(left) / self.width, *left])

    def live(self) -> Live:
        """A context within which the line is drawn, and after which it is gone."""
        return Live(self, console=Console(stderr=True), transient=True, refresh_per_second=4)

    def __rich__(self) -> Table:
        line = Table.grid(padding=(0, 1))
        if not self.counts:
            line.add_row(self.spinner, "Finding what is to be done")
            return line
        share, left = self.estimate()
        time_left = f"{left:.0f} s" if left < 90 else f"{left / 60:.0f} min"
        jobs = f"{len(self.took)}/{sum(self.counts.values())} jobs"
        line.add_row(
            self.spinner,
            Text(f"{self.stage():<26}", no_wrap=True),
            ProgressBar(total=1, completed=share, width=16),
            Text(f"{jobs}, about {time_left} left", no_wrap=True),
        )
        return line

    def _expected(self, rule: str) -> float:
        return START_UP + self.seconds.get(rule, 0)
