"""What the users of each release have on disk. The README of each folder says how it was made."""

import shutil
import tarfile

import pytest

from tests.released.frozen import FORMATS, HERE


@pytest.fixture(scope="session")
def folders(tmp_path_factory):
    """By format, a working folder with the user's data, configs, code and results. Only read it."""
    root = tmp_path_factory.mktemp("released")
    for name in FORMATS:
        shutil.copytree(HERE / name, root / name, ignore=shutil.ignore_patterns("*.xz"))
        with tarfile.open(HERE / name / "files.tar.xz") as archive:
            archive.extractall(root / name, filter="data")
    for name in FORMATS[1:]:
        for file in ("curve.csv", "macro.csv", "gdp.csv"):
            shutil.copy(root / "format_1" / file, root / name)
    return {name: root / name for name in FORMATS}


@pytest.fixture(params=FORMATS)
def released(request, folders, monkeypatch):
    """The folder of each format in turn, which is also the working directory."""
    monkeypatch.chdir(folders[request.param])
    return folders[request.param]
