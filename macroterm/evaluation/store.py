"""Results kept between runs, each beside a hash of what it was made from."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from macroterm import storage
from macroterm.errors import InputError

T = TypeVar("T")

LIBRARIES = ("numpy", "scipy", "pandas", "numba")


@dataclass(frozen=True)
class Store:
    """A name has one file, which a newer result replaces, so stale ones never pile up.

    It is only a cache: any of its files may be deleted. Without a `folder` nothing is kept.
    """

    folder: Path | None = None

    def fetch(self, kind: type[T], name: str, made_from: Any, make: Callable[[], T]) -> T:
        """The record `name` if it was made from the same plain values, or else a new one."""
        if self.folder is None:
            return make()
        file = self.folder / f"{name}.json"
        key = hashlib.sha256(json.dumps([made_from, _versions()]).encode()).hexdigest()
        try:
            kept_key, kept = storage.read_record(tuple[str, kind], file)  # type: ignore[valid-type]
            if kept_key == key:
                return kept
        except (OSError, ValueError, LookupError, TypeError, AttributeError, InputError):
            pass  # not there, damaged, or of another release
        made = make()
        storage.write_record((key, made), file)
        return made


@cache
def _versions() -> list[str]:
    return [version(name) for name in LIBRARIES]
