"""Users' names for files, series and keys: all work, and none steers the terminal."""

import contextlib
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from macroterm import storage
from macroterm.cli import run
from macroterm.cli.main import main

CONTROL = "\x1b]0;x\x07\x9b"
AWKWARD = ["m<b>", "a{b}", "a{", "[a] (b)*?", 'it\'s "a" $b; `c` \\d %s', f"a{CONTROL}\nb"]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_table(file, headings, level=4.0):
    months = pd.period_range("2008-01", periods=150, freq="M", name="date")
    steps = np.random.default_rng(0).normal(0, 0.05, (len(months), len(headings)))
    pd.DataFrame(level + steps.cumsum(axis=0), months, headings).to_csv(file)


@pytest.mark.parametrize(
    "words",
    [
        ["read", f"m{CONTROL}.csv"],
        ["read", f"absent{CONTROL}.csv"],
        ["read", "c.csv", f"--{CONTROL}"],
        ["init", f"{CONTROL}.yaml"],
        ["outlook", "c.csv", "--macro", f"m{CONTROL}.csv", "--price-index", "CPI"],
        ["outlook", "c.csv", "--market", CONTROL],
        ["outlook", "c.csv", "--config", f"race.a{CONTROL}=1"],
        ["outlook", "c.csv", "--config", f"race.extra_models.a{CONTROL}.forecaster=acm"],
        ["outlook", "c.csv", "--config", f"scenarios.a{CONTROL}.from_baseline=true"],
    ],
)
def test_control_characters_are_spelt_out(words, capfd, monkeypatch):
    monkeypatch.setattr(run, "start", lambda *_: 0)
    write_table("c.csv", ["3m", "1y", "2y", "5y", "10y"])
    write_table(f"m{CONTROL}.csv", ["CPI", f"a{CONTROL}"], level=100)
    with contextlib.suppress(SystemExit):
        main(words)
    shown = "".join(capfd.readouterr())
    assert r"\x1b]0;x\x07\x9b" in shown and not set("\x1b\x07\x9b") & set(shown)


@pytest.mark.slow
def test_files_of_any_name_become_panels_and_their_changes_are_seen():
    files = {f"p{number}": {"file": f"{name}.csv"} for number, name in enumerate(AWKWARD)}
    Path("v<b>").mkdir()
    write_table("v<b>/{x} 2020-08.csv", ["3m"])
    data = {"curves": files, "macro_panels": files, "macro_vintages": {"v": {"file": "v<b>"}}}
    Path("mine.yaml").write_text(yaml.safe_dump({"results_dir": "out", "data": data}))
    panels = [f"out/panels/{kind}_{name}.parquet" for kind in ("yields", "macro") for name in files]
    command = [sys.executable, "-m", "macroterm", "run", *panels, "out/panels/macro_v.parquet"]
    for level in (4.0, 6.0):
        for table in files.values():
            write_table(table["file"], ["3m", "1y"], level)
        done = subprocess.run(
            [*command, "--cores=1", "--configfile=mine.yaml"], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        assert not set("\x1b\x07\x9b") & set(done.stdout + done.stderr)
        for panel in panels:
            assert storage.read_frame(panel).iloc[0, 2] == pytest.approx(level, abs=0.1)
