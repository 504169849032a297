"""A user's model whose answer we control, to see that no run keeps an old one."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
import yaml

from tests.pipeline.project import ROOT

pytestmark = pytest.mark.slow

MODEL = """
import os, time
from pathlib import Path
import pandas as pd
from macroterm.api import Forecast
import lib.core

class Level:
    def __init__(self, level, waits=False):
        self.level, self.waits = level + lib.core.shift() + float(Path("unseen").read_text()), waits

    def forecast(self, known, request):
        if self.waits:
            Path("job").write_text(str(os.getpid()))
            time.sleep(300)
        return Forecast(pd.DataFrame(self.level, request.horizons, request.maturities))
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    Path("lib").mkdir()
    Path("lib/core.py").write_text("from . import params\ndef shift(): return params.SHIFT")
    Path("lib/params.py").write_text("SHIFT = 0.0")
    Path("unseen").write_text("0")
    Path("level.py").write_text(MODEL)


def start(*words, end="2006-01", **settings):
    race = {
        "first_origin": "2005-11",
        "horizons": [1, 3],
        "maturities": [3, 120],
        "models": [],
        "extra_models": {"level": {"forecaster": "level.py:Level", "settings": settings}},
        "pool": {"members": ["level"]},
        "batches": 1,
    }
    Path("mine.yaml").write_text(yaml.safe_dump({"results_dir": "out", "end": end, "race": race}))
    command = [sys.executable, "-m", "macroterm", "run", *words, "-c2", "--configfile", "mine.yaml"]
    return subprocess.Popen(command)


def levels():
    rows = pd.read_parquet("out/forecasts.parquet").query("model == 'level' and target == 'yield'")
    return set(rows.forecast)


def test_the_record_never_mixes_two_versions_of_a_model():
    assert start("out/changes.csv", level=5).wait() == 0
    Path("lib/params.py").write_text("SHIFT = 1.25")
    assert start("out/changes.csv", level=5, end="2006-02").wait() == 0
    assert levels() == {6.25}

    Path("unseen").write_text("2")
    assert start("out/changes.csv", "-R", "forecast_origins", level=5, end="2006-02").wait() == 0
    assert levels() == {8.25}
    latest = Path("out/work/outlook/latest.json")
    assert latest.stat().st_mtime > Path("unseen").stat().st_mtime


@pytest.mark.parametrize("victim", ["macroterm", "snakemake"])
def test_no_job_outlives_a_killed_run_and_the_same_command_works(victim):
    run = start("out/forecasts.parquet", level=5, waits=True)
    while not (Path("job").exists() and Path("job").read_text()):
        assert run.poll() is None
        time.sleep(0.1)
    snakemake = int(Path("out/.lock").read_text().split()[1])
    os.kill(run.pid if victim == "macroterm" else snakemake, signal.SIGKILL)

    assert start("out/forecasts.parquet", level=7).wait() == 0
    assert levels() == {7}
    assert run.wait() != 0
    state = subprocess.run(
        ["ps", "-o", "stat=", "-p", Path("job").read_text()], capture_output=True
    )
    assert state.stdout.strip()[:1] in (b"", b"Z")
