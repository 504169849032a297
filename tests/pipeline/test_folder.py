"""A results folder stays true to its config. One small study stands for the whole pipeline."""

import json
import os
import pty
import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress

import pandas as pd
import pytest

from macroterm.workflow import lock
from tests.pipeline.project import ROOT, jobs_in

SMALL = """
results_dir: out
end: 2008-12
race: {enabled: false}
inflation_factor: {enabled: false}
macro_yields: {enabled: false}
canonical: {enabled: false}
macro_risks: {enabled: false}
favar: {reality_check_draws: 100, holdout_months: 6, horizons: [1]}
"""
COMMAND = [sys.executable, "-m", "macroterm", "run", "--configfile", "small.yaml", "--cores", "1"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "TERM": "xterm", "COLUMNS": "60"}
PAGE = {"publish_study:favar", "write_report"}


def run(folder, words="", status=0):
    done = subprocess.run(
        [*COMMAND, *words.split()], cwd=folder, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert done.returncode == status, done.stderr[-4000:]
    return done.stdout + done.stderr


def on_a_terminal(folder, words=""):
    """The exit code, all that was drawn, and the lines that stay on the screen."""
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, *words.split()], cwd=folder, env=ENVIRONMENT, stdout=terminal, stderr=terminal
    )
    os.close(terminal)
    drawn = b""
    with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as output:
        while piece := output.read(4096):
            drawn += piece
    after_last_erasure = drawn.decode().rpartition("\x1b[2K")[2]
    return process.wait(), drawn.decode(), after_last_erasure.splitlines()


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    (folder / "small.yaml").write_text(SMALL)
    return folder, *on_a_terminal(folder)


@pytest.fixture
def copy(first_run, tmp_path):
    """The whole working folder, with Snakemake's records and the files' times."""
    return shutil.copytree(first_run[0], tmp_path / "copy")


def last_month(folder):
    return str(pd.read_parquet(folder / "out" / "favar" / "term_premia.parquet").month.max())[:7]


def test_a_terminal_shows_progress_and_keeps_only_the_result(first_run):
    folder, status, drawn, lines = first_run
    assert status == 0, drawn[-4000:]
    assert re.search(r"Study favar.*jobs", drawn)
    assert " ".join(lines) == f"The report is {folder / 'out' / 'report.html'}"
    assert json.loads((folder / "out" / "provenance.json").read_text())["format"] == 3


@pytest.mark.slow
def test_with_nothing_to_do_the_report_is_still_named(copy):
    output = run(copy)
    assert "Nothing to be done" in output
    assert output.endswith(f"The report is {copy / 'out' / 'report.html'}\n")


@pytest.mark.slow
def test_a_renamed_copy_from_the_future_notices_another_seed(copy):
    (copy / "out").rename(copy / "2024_01")
    for file in (copy / "2024_01").rglob("*"):
        os.utime(file, (time.time() + 3600,) * 2)
    assert "study_favar" in jobs_in(run(copy, "-n --config results_dir=2024_01 --config seed=7"))


def test_a_mistyped_option_gets_one_line(copy):
    [line] = run(copy, "--forcal", status=2).splitlines()
    assert "--forcal" in line


@pytest.mark.slow
def test_a_restored_folder_is_made_again_once_even_after_a_smaller_target(copy):
    shutil.copytree(copy / "out", copy / "backup")
    run(copy, "--config end=2007-12")
    shutil.rmtree(copy / "out")
    shutil.copytree(copy / "backup", copy / "out", copy_function=shutil.copy)
    assert last_month(copy) == "2008-12"
    run(copy, "panels --config end=2007-12")
    run(copy, "--config end=2007-12")
    assert last_month(copy) == "2007-12"
    assert "Nothing to be done" in run(copy, "--config end=2007-12")


@pytest.mark.slow
def test_snakemakes_flags_decide_what_runs_again(copy):
    assert "Nothing to be done" in run(copy, "-n --rerun-triggers mtime --config seed=7")
    run(copy, "--touch --config seed=7")
    assert "Nothing to be done" in run(copy, "-n --config seed=7")
    assert "study_favar" in jobs_in(run(copy, "-n --config seed=8"))
    run(copy, "--cleanup-metadata out/work/favar/findings.json")
    assert "study_favar" not in jobs_in(run(copy, "-n --config seed=8"))


@pytest.mark.slow
def test_lost_and_edited_files_are_made_again_and_the_users_own_are_kept(copy):
    favar = copy / "out" / "favar"
    table = (favar / "table_2.tex").read_text()
    (favar / "table_1.csv").unlink()
    (favar / "table_2.tex").write_text("edited")
    (favar / "notes.txt").write_text("mine")
    output = run(copy)
    assert jobs_in(output) == PAGE and "set_aside" in output
    assert (favar / "table_1.csv").is_file()
    assert (favar / "table_2.tex").read_text() == table
    aside = [file for file in (copy / "out" / "set_aside").rglob("*") if file.is_file()]
    assert [file.read_text() for file in aside] == ["edited"]

    run(copy, "out/favar --force")
    run(copy, "out/favar --delete-all-output", status=1)
    run(copy, "--delete-all-output")
    assert not (copy / "out" / "report.html").exists()
    assert (favar / "notes.txt").read_text() == "mine"


@pytest.mark.slow
def test_a_study_that_the_sample_cannot_support_is_left_out_unless_it_is_the_target(copy):
    short = "--config favar.start=2008-01"
    assert re.search(r"macroterm: Left out: favar. .*too short", run(copy, short))
    assert "too short" in (copy / "out" / "favar" / "LEFT_OUT.txt").read_text()
    assert "too short" in (copy / "out" / "report.html").read_text()
    assert not (copy / "out" / "favar" / "table_1.csv").exists()

    message = run(copy, f"out/favar {short}", status=1).splitlines()[-1]
    assert message.startswith("macroterm: The sample is too short")
    status, _, lines = on_a_terminal(copy, f"favar {short}")
    assert status == 1 and len(lines) > 1 and max(map(len, lines)) <= 60
    assert " ".join(lines) == message


@pytest.mark.slow
def test_runs_exclude_each_other_only_in_one_folder(copy):
    lock.take(copy / "out")
    try:
        run(copy, "other/panels/yields_bundled.parquet --config results_dir=other")
        assert "out is locked by another run" in run(copy, "--config seed=7", status=1)
    finally:
        lock.release(copy / "out")
    assert "Nothing to be done" in run(copy, "-n")


@pytest.mark.slow
def test_a_copy_from_the_future_is_made_again_even_after_a_smaller_target(copy):
    (copy / "out").rename(copy / "moved")
    for file in (copy / "moved").rglob("*"):
        os.utime(file, (time.time() + 3600,) * 2)
    run(copy, "panels --config results_dir=moved seed=7")
    assert "record_provenance" in jobs_in(run(copy, "-n --config results_dir=moved seed=7"))
