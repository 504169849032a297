"""One run at a time in a results folder."""

import fcntl
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from macroterm.errors import InputError

_NEW_FOLDERS: list[Path] = []  # those that were made for the lock, the innermost first


@contextmanager
def locked(results: Path) -> Iterator[bool]:
    """Hold the folder; False if its file system has no locks. A run that dies lets go by itself."""
    try:
        _NEW_FOLDERS[:] = [folder for folder in (results, *results.parents) if not folder.exists()]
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


def leave_no_trace() -> None:
    """For a run that is refused before any job: remove a folder that holds only its lock."""
    with suppress(OSError):
        if _NEW_FOLDERS and [file.name for file in _NEW_FOLDERS[0].iterdir()] == [".lock"]:
            (_NEW_FOLDERS[0] / ".lock").unlink()
            for folder in _NEW_FOLDERS:
                folder.rmdir()
