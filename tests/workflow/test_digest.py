import subprocess
import sys
from importlib.machinery import PathFinder

import pytest

from macroterm.workflow.digest import PACKAGE, code_digest, imported_files


def test_the_files_found_are_those_that_python_loads():
    module = "macroterm.scoring.table"
    program = f"""import sys, {module}
for name, module in sys.modules.items():
    if name.startswith("macroterm"):
        print(module.__file__)"""
    command = [sys.executable, "-c", program]
    loaded = subprocess.run(command, cwd=PACKAGE.parent, capture_output=True, text=True).stdout
    assert set(loaded.splitlines()) == set(map(str, imported_files(module)))


@pytest.mark.parametrize(
    "core",
    [
        "import lib.params",
        "def f():\n    from lib import params",
        "from lib.params import *",
        "from . import params",
        "from .params import value",
        "from .inner.deep import value",
    ],
)
@pytest.mark.parametrize("target", ["model.py", "lib.core"])
def test_a_users_model_hangs_on_all_that_it_imports(tmp_path, monkeypatch, core, target):
    (tmp_path / "lib" / "inner").mkdir(parents=True)
    (tmp_path / "model.py").write_text("import lib.core")
    (tmp_path / "lib" / "core.py").write_text(core)
    (tmp_path / "lib" / "inner" / "deep.py").write_text("from ..params import value")
    (tmp_path / "lib" / "params.py").write_text("value = 1")
    if target.endswith(".py"):
        target = str(tmp_path / target)
    else:
        monkeypatch.syspath_prepend(tmp_path)
    before = code_digest(target)
    (tmp_path / "lib" / "unused.py").write_text("value = 3")
    assert code_digest(target) == before
    (tmp_path / "lib" / "params.py").write_text("value = 22")
    assert code_digest(target) != before


def test_a_package_that_an_editable_install_finds_is_followed(tmp_path, monkeypatch):
    (package := tmp_path / "elsewhere" / "desk").mkdir(parents=True)
    (package / "__init__.py").touch()
    (tmp_path / "model.py").write_text("import desk.params")
    (package / "params.py").write_text("value = 1")

    class Finder:  # `pip install -e` adds one, and leaves Python's path alone
        @staticmethod
        def find_spec(name, *_):
            return PathFinder.find_spec(name, [str(package.parent)])

    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path, Finder])
    for target in ("desk.params", str(tmp_path / "model.py")):
        assert package / "params.py" in imported_files(target)
