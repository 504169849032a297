"""Small parts of rules that do not depend on the config."""

import math
from collections.abc import Callable
from typing import Any

from pydantic_core import to_jsonable_python

from macroterm.settings.base import MOST_JOBS

WRAPPER_MB = 400  # on a node, two Snakemake processes stand between SLURM and the script


def needs(mem_mb: int, minutes: int) -> dict[str, Callable[..., int]]:
    """A rule's resources on a cluster, doubled at each retry.

    Give at least one and a half times the memory in the rule's logs, and five times their time.
    """
    return {
        "mem_mb": lambda wildcards, attempt: (mem_mb + WRAPPER_MB) * 2 ** (attempt - 1),
        "runtime": lambda wildcards, attempt: minutes * 2 ** (attempt - 1),
    }


def path_batches(count: int, size: int) -> list[str]:
    """Values of the wildcard `paths`, such as 0-249. More paths leave the full batches alone."""
    size = max(size, math.ceil(count / MOST_JOBS))  # the config refuses more only if it is enabled
    return [f"{first}-{min(first + size, count) - 1}" for first in range(0, count, size)]


def origin_batches(count: int) -> list[str]:
    """Values of the wildcard `batch`, such as 1of2."""
    return [f"{number}of{count}" for number in range(1, count + 1)]


def plain(values: dict[str, Any]) -> dict[str, Any]:
    """Settings as text and numbers: Snakemake would ignore other types when it compares them."""
    return dict(to_jsonable_python(values))
