import subprocess
import sys

from macroterm.workflow.digest import PACKAGE, code_digest, imported_files, module_files


def test_the_files_found_are_those_that_python_loads():
    module = "macroterm.race.rows"
    program = f"""import sys, {module}
for name, module in sys.modules.items():
    if name.startswith("macroterm"):
        print(module.__file__)"""
    command = [sys.executable, "-c", program]
    loaded = subprocess.run(command, cwd=PACKAGE.parent, capture_output=True, text=True).stdout
    assert set(loaded.splitlines()) == set(map(str, imported_files(*module_files(module))))


def test_a_users_model_hangs_on_the_modules_beside_it(tmp_path):
    digests = []
    for version in ("one", "two"):
        folder = tmp_path / version
        folder.mkdir()
        (folder / "model.py").write_text("def f():\n    from helper import value\n")
        (folder / "helper.py").write_text(f"value = {version!r}\n")
        digests.append(code_digest(folder / "model.py"))
    assert digests[0] != digests[1]
