"""Timing that every benchmark shares."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Comparison:
    """Our CPU seconds and a baseline's for one task, and how far their answers are apart."""

    task: str
    baseline: str
    our_seconds: float
    baseline_seconds: float
    difference: float
    tolerance: float

    @property
    def ratio(self) -> float:
        return self.baseline_seconds / self.our_seconds

    @property
    def agrees(self) -> bool:
        return not self.ran or self.difference <= self.tolerance

    @property
    def ran(self) -> bool:
        """A baseline that is not installed has NaN seconds."""
        return not math.isnan(self.baseline_seconds)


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
