"""One run at a time in a results folder."""

import fcntl
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from macroterm.errors import InputError


@contextmanager
def locked(results: Path) -> Iterator[bool]:
    """Hold the folder; False if its file system has no locks. A run that dies lets go by itself."""
    try:
        results.mkdir(parents=True, exist_ok=True)
        file = (results / ".lock").open("a+", encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"`results_dir` ({results}) cannot be written: {error.strerror}."
        ) from None
    with file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            file.seek(0)
            raise InputError(
                f"{results} is locked by another run ({file.read() or 'just started'}). Wait for "
                "it or end it, or choose another `results_dir`."
            ) from None
        except OSError:
            held = False
        else:
            held = True
            file.truncate(0)
            print(f"process {os.getpid()} on {socket.gethostname()}", end="", file=file, flush=True)
        yield held
