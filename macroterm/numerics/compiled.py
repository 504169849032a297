"""The decorator that compiles hot loops, and their cache on disk.

numba's own cache numbers its files through a shared index, so jobs that start together can load
each other's code, and it misses a change to a kernel called from another module. Here a file's name
is a digest of all that went into it: whoever writes it writes the same thing, in one rename.
numba still picks the folder: NUMBA_CACHE_DIR, else beside the source, else the user's cache.
"""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core.caching import IndexDataCacheFile
from numba.core.dispatcher import Dispatcher

P = ParamSpec("P")
R = TypeVar("R")

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compile `function` at its first call. Division by zero gives inf or nan, as in numpy."""
    compiled: Any = numba.njit(error_model="numpy")(function)
    if compiled is not function:  # NUMBA_DISABLE_JIT leaves it alone
        with suppress(RuntimeError):  # no folder can be written: each job compiles for itself
            compiled.enable_caching()
            compiled._cache._cache_file = _NamedByContent(compiled._cache.cache_path, function)
    return cast(Callable[P, R], compiled)


class _NamedByContent(IndexDataCacheFile):
    def __init__(self, folder: str, function: Callable[..., Any]) -> None:
        super().__init__(folder, function.__name__, source_stamp=None)
        self._function = function

    def save(self, key: Any, data: Any) -> None:
        content = self._dump(data)
        # A full or read-only disk costs time, never a result.
        with suppress(OSError), self._open_for_write(self._data_path(self._name(key))) as file:
            file.write(hashlib.sha256(content).digest() + content)

    def load(self, key: Any) -> Any:
        """None, so that it is compiled again, unless the file is there and whole."""
        try:
            stored = Path(self._data_path(self._name(key))).read_bytes()
        except OSError:
            return None
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return pickle.loads(content) if hashlib.sha256(content).digest() == checksum else None

    def _name(self, key: Any) -> str:
        """`key` holds the argument types, the processor's features and the bytecode."""
        sources = sorted(map(_source_digest, _modules_reached(self._function.__module__)))
        parts = (key, sources, numba.__version__, sys.version_info[:2])
        digest = hashlib.sha256(repr(parts).encode()).hexdigest()[:24]
        return f"{self._function.__name__}-{digest}.nbc"


def _modules_reached(name: str) -> set[str]:
    """This module, `name`, and the modules whose kernels `name` can call."""
    found, waiting = {__name__}, [name]
    while waiting:
        name = waiting.pop()
        if name in found:
            continue
        found.add(name)
        for value in vars(sys.modules[name]).values():
            if isinstance(value, Dispatcher):
                waiting.append(value.py_func.__module__)
            elif inspect.ismodule(value) and value.__name__.startswith("macroterm."):
                waiting.append(value.__name__)
    return found


@cache
def _source_digest(module: str) -> str:
    return hashlib.sha256(Path(inspect.getfile(sys.modules[module])).read_bytes()).hexdigest()
