"""Timing that every benchmark shares."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Comparison:
    """Our CPU seconds and a baseline's for one task, and how far their answers are apart.

    A baseline that was not run on the whole task has None for its seconds, and gives no ratio.
    """

    task: str
    baseline: str
    our_seconds: float
    baseline_seconds: float | None
    difference: float
    tolerance: float

    @property
    def ratio(self) -> float | None:
        seconds = self.baseline_seconds
        return seconds / self.our_seconds if seconds and self.ran else None

    @property
    def agrees(self) -> bool:
        return not self.ran or self.difference <= self.tolerance

    @property
    def ran(self) -> bool:
        """A baseline that is not installed has NaN seconds."""
        return not math.isnan(self.baseline_seconds or 0)


def timed(task: Callable[[], T], repeats: int = 5, warm_up: bool = True) -> tuple[float, T]:
    """The least CPU time of `repeats` calls, and the answer. A first call loads the kernels."""
    if warm_up:
        task()
    best = float("inf")
    for _ in range(repeats):
        began = time.process_time()
        answer = task()
        best = min(best, time.process_time() - began)
    return best, answer
