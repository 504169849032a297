import os
import subprocess
import sys
from contextlib import ExitStack

import pytest

from macroterm.layout import PACKAGE
from macroterm.workflow import fork_server

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked only on Linux")

OPENING = "import macroterm.workflow.warm\nimport os, sys\n"


def test_a_job_runs_in_a_fork_that_leaves_nothing_behind(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(PACKAGE.parent))
    monkeypatch.setenv("OMP_NUM_THREADS", "1")

    def job(source, **options):
        (tmp_path / "my script.py").write_text(OPENING + source)
        command = [sys.executable, "my script.py"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)
        return done.returncode, done.stdout.strip()

    is_our_child = f"print(os.getppid() == {os.getpid()})"
    with ExitStack() as run:
        fork_server.start(sys.executable, run)
        assert job(is_our_child) == (0, "False")
        assert job(is_our_child, start_new_session=True) == (0, "True")  # as on a cluster
        assert job("sys.spoilt = True; print(os.getcwd())") == (0, str(tmp_path))
        assert job("sys.exit(hasattr(sys, 'spoilt'))") == (0, "")
        assert job("raise ValueError")[0] == job("os.kill(os.getpid(), 9)")[0] == 1
    assert job(is_our_child) == (0, "True")
