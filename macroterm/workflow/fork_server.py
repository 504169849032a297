"""Local jobs as forks of a Python that has its libraries loaded, which saves about a second each.

Snakemake starts a script as usual. The script passes its path, environment and streams to the
server, and waits for a fork to run it. Each job is still a process of its own, and ends if the
script that waits for it is killed.
"""

import importlib
import json
import os
import re
import runpy
import select
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NoReturn

_SERVER = "MACROTERM_FORK_SERVER"  # in the jobs' environment: its socket, and whom it serves
# Forecasters are loaded by name, so a script's own imports do not show these.
_LIBRARIES = ("pyarrow.parquet", "pyarrow.dataset", "scipy.linalg", "scipy.special", "numba")
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")}
# Else glibc returns each large array to the system, and a search pays to fetch the next one.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**24), "MALLOC_TRIM_THRESHOLD_": str(2**25)}


def start(python: str, until: ExitStack) -> None:
    """Serve this process's jobs until the stack is closed. Only on Linux is forking safe."""
    if sys.platform != "linux":
        return
    with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:  # else jobs start afresh
        address = f"{tempfile.mkdtemp(prefix='macroterm-')}/socket"  # which only its owner can open
        listener.bind(address)
        listener.listen()
        command, env = (
            [python, "-P", "-m", __name__, str(listener.fileno())],
            os.environ | _ONE_THREAD | _KEEP_MEMORY,
        )
        server = subprocess.Popen(
            command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], env=env
        )
        os.environ[_SERVER] = json.dumps([address, _place()])
        until.callback(server.communicate)
        until.callback(os.environ.pop, _SERVER)


def hand_over() -> None:
    """Have the server run this script, and exit with it. Returns if no server suits the job."""
    address, place = json.loads(os.environ.pop(_SERVER, "[null, null]"))
    script = str(Path(sys.argv[0]).absolute())  # a copy, with the job in its first lines
    if place != _place() or os.environ.get("OMP_NUM_THREADS") != "1":
        return
    with socket.socket(socket.AF_UNIX) as server:
        if server.connect_ex(address) == 0:
            socket.send_fds(server, [b"."], [1, 2])
            server.sendall(json.dumps([script, str(Path.cwd()), dict(os.environ)]).encode() + b"\n")
            os._exit(0 if server.recv(1) == b"0" else 1)


def _place() -> list[object]:
    """Differs for a job on a cluster, in a container or under conda."""
    return [socket.gethostname(), os.getsid(0), sys.prefix]


def _serve(listener: socket.socket) -> None:
    libraries = list(_LIBRARIES)
    while True:
        ready = select.select([listener, sys.stdin], [], [], 0 if libraries else None)[0]
        if sys.stdin in ready:  # the run has ended
            return
        _reap()
        if not ready:
            if (library := importlib.import_module(libraries.pop(0))).__name__ == "numba":
                library.core.registry.cpu_target.target_context.refresh()  # ahead of any kernel
            continue
        with listener.accept()[0] as client, suppress(OSError, ValueError):
            streams = socket.recv_fds(client, 1, 2)[1]
            script, folder, environment = json.loads(client.makefile("rb").readline())
            for name in re.findall(
                r"^from (macroterm[\w.]*) import", Path(script).read_text(), re.M
            ):
                with suppress(Exception):  # the job will meet the fault again, and report it
                    importlib.import_module(name)
            if not os.fork():
                listener.close()
                _run(script, folder, environment, streams, client)
            for stream in streams:
                os.close(stream)


def _reap() -> None:
    """Collect the forks that have ended, whose CPU time then counts as the run's."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _run(
    script: str, folder: str, environment: dict[str, str], streams: list[int], client: socket.socket
) -> NoReturn:
    def end_with_client() -> None:
        client.recv(1)
        os._exit(1)

    status = b"1"
    try:
        for stream, number in zip(
            [os.open(os.devnull, os.O_RDONLY), *streams], range(3), strict=True
        ):
            os.dup2(stream, number)
        os.chdir(folder)
        os.environ.update(environment)
        threading.Thread(target=end_with_client, daemon=True).start()
        runpy.run_path(script, run_name="__main__")
        status = b"0"
    except SystemExit as ending:
        status = b"1" if ending.code else b"0"
    except Exception:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            client.sendall(status)
        os._exit(0)  # taking the interpreter apart would cost as much as a short job


if __name__ == "__main__":
    with socket.socket(fileno=int(sys.argv[1])) as listening, suppress(KeyboardInterrupt):
        try:
            _serve(listening)
        finally:
            shutil.rmtree(Path(listening.getsockname()).parent, ignore_errors=True)
    _reap()
    os._exit(0)
