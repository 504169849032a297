"""One run at a time in a results folder, and no job that outlives its run.

Snakemake's own lock sees only runs from the same working folder, and stays after a crash. This one
is a `flock` on a file in the results, which ends with the process that holds it.
"""

import fcntl
import json
import os
import socket
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from macroterm.errors import InputError

_RUN = "MACROTERM_RUN"  # in the jobs' environment: their run's lock file, and what it wrote there
_held: dict[Path, TextIO] = {}


def can_lock(results: Path) -> bool:
    """Whether the file system of this folder, which need not exist yet, has locks."""
    existing = next(folder for folder in (results, *results.absolute().parents) if folder.exists())
    with suppress(OSError):
        handle = os.open(existing, os.O_RDONLY)
        try:
            fcntl.flock(handle, fcntl.LOCK_SH | fcntl.LOCK_NB)
            return True
        finally:
            os.close(handle)
    return False


def take(results: Path) -> None:
    """Hold the folder until `release`, where its file system has locks."""
    release(results)
    path = results.absolute() / ".lock"
    try:
        results.mkdir(parents=True, exist_ok=True)
        file = path.open("a+", encoding="utf-8")
    except OSError as error:
        problem = f"`results_dir` ({results}) cannot be written: {error.strerror}."
        raise InputError(problem) from None
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        file.close()
        raise InputError(
            f"{results} is locked by another run ({_holder(path) or 'just started'}). Wait for it "
            "or end it, or choose another `results_dir`."
        ) from None
    except OSError:
        pass  # no locks here, so Snakemake's own is in force
    holder = f"process {os.getpid()} on {socket.gethostname()}, since {time.ctime()}"
    file.truncate(0)
    print(holder, end="", file=file, flush=True)
    os.fsync(file.fileno())  # a job on another node must not read the last run's
    _held[results.absolute()] = file
    os.environ[_RUN] = json.dumps([str(path), holder])


def release(results: Path) -> None:
    if file := _held.pop(results.absolute(), None):
        file.close()
        os.environ.pop(_RUN, None)


def end_with_run() -> None:
    """End this process as soon as its parent has died, or another run has taken the folder."""
    parent = os.getppid()
    path, holder = json.loads(os.environ.get(_RUN, '["", ""]'))

    def watch() -> None:
        while os.getppid() == parent and _holder(Path(path)) in (holder, ""):
            time.sleep(0.1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _holder(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8")
    except OSError:
        return ""
