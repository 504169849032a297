"""Results kept between runs, each beside a hash of what it was made from."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, Protocol, TypeVar
from uuid import uuid4

from macroterm import storage
from macroterm.errors import InputError
from macroterm.settings.entrant import Entrant

LIBRARIES = ("numpy", "scipy", "pandas", "numba")


class Result(Protocol):
    @property
    def interrupted(self) -> bool:
        """Whether a passing fault, such as too little memory, has left its mark on it."""


T = TypeVar("T", bound=Result)


@dataclass(frozen=True)
class Store:
    """A cache with one file for each model and name, which a newer result replaces.

    folder: any of its files may be deleted. Without it nothing is kept.
    retries: where a model's file asks the next run to start that model's jobs again.
    read_only: a new result is not kept, since the folder belongs to other jobs.
    """

    folder: Path | None = None
    retries: Path | None = None
    read_only: bool = False

    def fetch(
        self, kind: type[T], entrant: Entrant, name: str, made_from: Any, make: Callable[[], T]
    ) -> T:
        """The entrant's record `name` if it was made from the same plain values, or a new one."""
        if self.folder is None:
            return make()
        file = self.folder / entrant.name / f"{name}.json"
        sources = [vars(replace(entrant, retry="")), made_from, _versions()]
        key = hashlib.sha256(json.dumps(sources).encode()).hexdigest()
        try:
            kept_key, kept = storage.read_record(tuple[str, kind], file)  # type: ignore[valid-type]
            if kept_key == key:
                return kept
        except (OSError, ValueError, LookupError, TypeError, AttributeError, InputError):
            pass  # not there, damaged, or of another release
        made = make()
        if made.interrupted:
            self.ask_for_retry(entrant)
        elif not self.read_only:
            storage.write_record((key, made), file)
        return made

    def ask_for_retry(self, entrant: Entrant) -> None:
        """Write a new token, which the rules read into `Entrant.retry`."""
        if self.retries is not None:
            storage.write_record(uuid4().hex, self.retries / f"{entrant.name}.json")


NO_STORE = Store()


@cache
def _versions() -> list[str]:
    return [version(name) for name in LIBRARIES]
