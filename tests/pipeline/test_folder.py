"""A results folder stays true to its config. One small study stands for the whole pipeline."""

import json
import os
import pty
import re
import shutil
import subprocess
import sys
from contextlib import suppress

import pytest

from macroterm.workflow.lock import locked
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
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "TERM": "xterm"}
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
    """Without .snakemake/, and with time stamps in the order of copying."""
    shutil.copytree(first_run[0] / "out", tmp_path / "out", copy_function=shutil.copy)
    (tmp_path / "small.yaml").write_text(SMALL)
    return tmp_path


def test_a_terminal_shows_progress_and_keeps_only_the_result(first_run):
    folder, status, drawn, lines = first_run
    assert status == 0, drawn[-4000:]
    assert re.search(r"Study favar.*jobs, about \d+ \w+ left", drawn)
    assert lines == [f"The report is {folder / 'out' / 'report.html'}"]
    assert json.loads((folder / "out" / "provenance.json").read_text())["format"] == 2


def test_a_copy_is_up_to_date_even_without_its_internal_files(copy):
    shutil.rmtree(copy / "out" / "work")
    assert "Nothing to be done" in run(copy)


def test_a_renamed_copy_notices_another_seed(copy):
    (copy / "out").rename(copy / "2024_01")
    jobs = jobs_in(run(copy, "-n --config results_dir=2024_01 --config seed=7"))
    assert jobs == {"study_favar", "record_provenance", *PAGE}


@pytest.mark.slow
def test_lost_and_edited_files_are_made_again_and_the_users_own_are_kept(copy):
    favar = copy / "out" / "favar"
    table = (favar / "table_2.tex").read_text()
    (favar / "table_1.csv").unlink()
    (favar / "table_2.tex").write_text("edited")
    (favar / "notes.txt").write_text("mine")
    assert jobs_in(run(copy)) == PAGE
    assert (favar / "table_1.csv").is_file()
    assert (favar / "table_2.tex").read_text() == table
    assert (favar / "notes.txt").read_text() == "mine"
    aside = [file for file in (copy / "out" / "set_aside").rglob("*") if file.is_file()]
    assert [file.read_text() for file in aside] == ["edited"]


@pytest.mark.slow
def test_a_study_that_the_sample_cannot_support_is_left_out_unless_it_is_the_target(copy):
    short = "--config favar.start=2008-01"
    assert re.search(r"macroterm: Left out: favar. .*too short", run(copy, short))
    assert "too short" in (copy / "out" / "favar" / "LEFT_OUT.txt").read_text()
    assert "too short" in (copy / "out" / "report.html").read_text()
    assert not (copy / "out" / "favar" / "table_1.csv").exists()

    status, _, lines = on_a_terminal(copy, f"favar {short}")
    [line] = lines
    assert status == 1
    assert line.startswith("macroterm: The sample is too short")


@pytest.mark.slow
def test_runs_exclude_each_other_only_in_one_folder(copy):
    with locked(copy / "out"):
        run(copy, "other/panels/yields_bundled.parquet --config results_dir=other")
        assert "out is locked by another run" in run(copy, status=2)
