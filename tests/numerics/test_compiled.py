"""The compile cache, tried from separate processes as jobs would use it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
HEAD = "from macroterm.numerics.compiled import kernel\n"
CALL = "from outer import outer; print(outer({}), sum(outer.stats.cache_hits.values()))"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "inner.py").write_text(HEAD + "@kernel\ndef inner(x):\n    return x + 1\n")
    (tmp_path / "outer.py").write_text(
        HEAD + "from inner import inner\n@kernel\ndef outer(x):\n    return 2 * inner(x)\n"
    )
    return tmp_path


def start(folder, argument, **variables):
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    environment |= {"PYTHONPATH": str(ROOT), **variables}
    command = [sys.executable, "-B", "-c", CALL.format(argument)]
    return subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True)


def answer(process):
    return process.communicate()[0].split()


@pytest.mark.slow
def test_jobs_starting_together_fill_the_cache_and_a_changed_callee_is_noticed(folder):
    together = [start(folder, argument) for argument in (1, 1.5, 1)]
    assert [answer(process)[0] for process in together] == ["4", "5.0", "4"]
    assert answer(start(folder, 1)) == ["4", "1"]
    assert answer(start(folder, 1.5)) == ["5.0", "1"]

    (folder / "inner.py").write_text(HEAD + "@kernel\ndef inner(x):\n    return x + 10\n")
    assert answer(start(folder, 1)) == ["22", "0"]


def test_kernels_run_where_no_cache_can_be_written(folder):
    # A file in a folder's place stops root too, unlike permissions.
    blocked = folder / "__pycache__"
    blocked.touch()
    process = start(folder, 1, HOME=str(blocked), XDG_CACHE_HOME=str(blocked))
    assert answer(process) == ["4", "0"]


@pytest.mark.slow
def test_a_damaged_cache_file_is_compiled_again_and_replaced(folder):
    assert answer(start(folder, 1)) == ["4", "0"]
    outer, inner = (next(folder.rglob(f"{name}-*.nbc")) for name in ("outer", "inner"))
    whole = outer.read_bytes()
    middle = len(whole) // 2
    inner.write_bytes(b"")
    # Zeros inside the machine code would still unpickle.
    outer.write_bytes(whole[:middle] + bytes(64) + whole[middle + 64 :])
    assert answer(start(folder, 1)) == ["4", "0"]
    assert answer(start(folder, 1)) == ["4", "1"]
