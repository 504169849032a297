"""What every search returns."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from macroterm.arrays import Array

T = TypeVar("T")


@dataclass(frozen=True)
class Optimum(Generic[T]):
    """Where a search ended, the objective's `value` there, and what else that search learnt."""

    point: Array
    value: float
    converged: bool
    iterations: int
    detail: T
