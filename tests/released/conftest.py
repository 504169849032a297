"""What a user of the first release has on disk. README.md in format_1/ says how it was made."""

import shutil
import tarfile
from pathlib import Path

import pytest

FROZEN = Path(__file__).with_name("format_1")


@pytest.fixture(scope="session")
def released(tmp_path_factory):
    """A working folder with the user's data, configs and code, and with results/. Only read it."""
    folder = tmp_path_factory.mktemp("released") / "format_1"
    shutil.copytree(FROZEN, folder, ignore=shutil.ignore_patterns("*.xz", "__pycache__"))
    with tarfile.open(FROZEN / "files.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder


@pytest.fixture
def in_released(released, monkeypatch):
    monkeypatch.chdir(released)
    return released
