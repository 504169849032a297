"""Local jobs as forks of a Python that has its libraries loaded, which saves a second or two each.

A worker reads the path of a script, runs it in a fork of itself, and answers with the exit code. So
each job is still a process of its own, and leaves nothing behind for the next.
"""

import importlib
import os
import re
import runpy
import signal
import subprocess
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import NoReturn

# Forecasters are loaded by name, so a script's own imports do not show these.
LIBRARIES = ("pyarrow.parquet", "pyarrow.dataset", "scipy.linalg", "scipy.special", "numba")
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")}


class Workers:
    """As many workers as jobs run at once. They end with the process that started them."""

    def __init__(self, python: str) -> None:
        self._python = python
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()

    def run(self, script: str) -> int:
        try:
            worker = self._idle.get_nowait()
        except Empty:
            worker = subprocess.Popen(
                [self._python, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | ONE_THREAD,
            )
        assert worker.stdin and worker.stdout
        with suppress(BrokenPipeError):
            worker.stdin.write(os.fsencode(script) + b"\n")
            worker.stdin.flush()
        if answer := worker.stdout.readline():
            self._idle.put(worker)
            return int(answer)
        return worker.wait() or 1

    def close(self) -> None:
        """Waiting for them also counts their CPU time as the run's."""
        while not self._idle.empty():
            self._idle.get().communicate()


def serve() -> None:
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a job prints must not pass for an answer
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker without a traceback
    _load_libraries()
    for line in requests:
        script = os.fsdecode(line.removesuffix(b"\n"))
        _load_imports(script)
        if not (job := os.fork()):
            answers.close()
            signal.signal(signal.SIGINT, signal.default_int_handler)  # it may tidy up
            _run(script)
        with suppress(BrokenPipeError):
            answers.write(b"%d\n" % os.waitstatus_to_exitcode(os.waitpid(job, 0)[1]))
    os._exit(0)


def _load_libraries() -> None:
    for name in LIBRARIES:
        importlib.import_module(name)
    # numba does this before it loads the first kernel of a process.
    sys.modules["numba"].core.registry.cpu_target.target_context.refresh()


def _load_imports(script: str) -> None:
    source = Path(script).read_text(encoding="utf-8")
    for name in re.findall(r"^from (macroterm[\w.]*) import", source, re.MULTILINE):
        with suppress(Exception):  # the job will meet the fault again, and report it
            importlib.import_module(name)


def _run(script: str) -> NoReturn:
    status = 1
    try:
        runpy.run_path(script, run_name="__main__")
        status = 0
    except SystemExit as ending:
        status = int(bool(ending.code))
    except KeyboardInterrupt:
        pass
    except BaseException:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
        os._exit(status)  # taking the interpreter apart would cost as much as a short job


if __name__ == "__main__":
    serve()
