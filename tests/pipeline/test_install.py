"""The package as users get it: from its wheel and from a git URL, into a clean environment."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.pipeline.project import REDUCED, ROOT
from tests.pipeline.test_folder import SMALL
from tests.pipeline.test_own_rules import check_a_module, check_a_users_rule

pytestmark = pytest.mark.skipif(
    not os.environ.get("MACROTERM_TEST_INSTALL"),
    reason="it needs the package index: set MACROTERM_TEST_INSTALL=1",
)
CLEAN = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def call(*command, folder=None):
    done = subprocess.run(command, cwd=folder, env=CLEAN, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-6000:]
    return done.stdout + done.stderr


def contents(package):
    files = (file for file in package.rglob("*") if "__pycache__" not in file.parts)
    return {file.relative_to(package): file.read_bytes() for file in files if file.is_file()}


def repository(parent):
    """The working tree as one commit of a new repository."""
    git = ["git", "--git-dir", parent / "project.git"]
    call(*git, "init", "--bare")
    git += ["--work-tree", ROOT, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    call(*git, "add", "--all", folder=ROOT)
    call(*git, "commit", "--no-gpg-sign", "--message", "The project", folder=ROOT)
    return parent / "project.git"


def test_an_installed_package_runs_anywhere_and_leaves_itself_alone(tmp_path):
    environment = tmp_path / "my environment"
    call(sys.executable, "-m", "venv", environment)
    pip, macroterm = (environment / "bin" / name for name in ("pip", "macroterm"))
    call(pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
    call(pip, "install", *tmp_path.glob("*.whl"))  # unpinned: every other test has the pins
    [package] = environment.glob("lib/*/site-packages/macroterm")
    before = contents(package)
    assert (package / "py.typed").is_file()

    folder = tmp_path / "an empty folder"
    folder.mkdir()
    assert call(macroterm, "--version").startswith("macroterm 0.")
    call(macroterm, "init", folder=folder)
    files = ["--configfile", "macroterm.yaml", REDUCED]
    printed = call(macroterm, "outlook", "--cores", "2", *files, folder=folder)
    assert re.search(r"pool of 5.*10-year yield", printed)
    assert (folder / "results" / "bundled" / "outlook.html").is_file()
    assert "The report is" in call(macroterm, "run", "--cores", "2", *files, folder=folder)
    assert (folder / "results" / "bundled" / "report.html").is_file()
    assert contents(package) == before

    # The same files from git need no second run.
    call(pip, "install", "--force-reinstall", "--no-deps", f"git+{repository(tmp_path).as_uri()}")
    assert contents(package) == before


@pytest.mark.parametrize("version", ["==9.0.0", "<10"], ids=["oldest", "newest"])
def test_a_small_pipeline_runs_on_any_snakemake_9(tmp_path, bundled_data, version):
    """The other libraries are this environment's, which saves installing and compiling again."""
    call(sys.executable, "-m", "venv", tmp_path / "environment")
    python = tmp_path / "environment" / "bin" / "python"
    call(python, "-m", "pip", "install", f"snakemake{version}")
    [site] = tmp_path.glob("environment/lib/*/site-packages")
    (site / "others.pth").write_text(f"{ROOT}\n{site / 'borrowed'}\n")
    (site / "borrowed").mkdir()
    for package in Path(sysconfig.get_path("purelib")).iterdir():
        if not package.name.startswith("snakemake"):
            (site / "borrowed" / package.name).symlink_to(package)

    for name in ("alone", "including", "importing"):
        (tmp_path / name).mkdir()
    (tmp_path / "alone" / "small.yaml").write_text(SMALL)
    command = [python, "-m", "macroterm", "run", "--cores", "2", "--configfile", "small.yaml"]
    assert "The report is" in call(*command, folder=tmp_path / "alone")
    again = call(*command, folder=tmp_path / "alone")
    assert "Nothing to be done" in again and "The report is" in again
    assert "study_favar" in call(*command, "-n", "--config", "seed=2", folder=tmp_path / "alone")
    (tmp_path / "alone/out/favar/notes.txt").write_text("mine")
    call(*command, "--force", "out/favar", folder=tmp_path / "alone")
    assert (tmp_path / "alone/out/favar/notes.txt").is_file()
    if version == "==9.0.0":  # which has to be told its own defaults
        with pytest.raises(AssertionError, match="add --rerun-triggers mtime params"):
            check_a_module(tmp_path / "importing", python)
        for name in ("including", "importing"):
            shutil.copytree(ROOT / "profiles", tmp_path / name / "profiles")
    check_a_users_rule(tmp_path / "including", bundled_data[0], python)
    check_a_module(tmp_path / "importing", python)
