"""The tutorial, block by block as its reader would type it, with the output that it shows."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.pipeline.project import ROOT

BLOCK = re.compile(r"^(?:<!-- ([^\n]*) -->\n)?```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
# The forecast does not depend on the first origin. Its bands do, so that line goes unchecked.
QUICKER = " --cores 1 --config race.first_origin=2026-01 race.premium_draws=0"
BANDS = "The likely range"


def typed(commands):
    commands = re.sub(r"(?m)^macroterm outlook.*", lambda line: line[0] + QUICKER, commands)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-efc", commands],
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-6000:]
    return done.stdout + done.stderr


@pytest.mark.slow
def test_the_tutorial_runs_and_prints_what_it_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names, printed = {}, ""
    for mark, language, text in BLOCK.findall((ROOT / "docs" / "tutorial.md").read_text()):
        if mark == "output":
            # The page may break a long line, and marks an omission with three dots.
            for passage in re.split(r"\.\.\.|\n(?=[A-Z])", text):
                if not passage.startswith(BANDS):
                    assert " ".join(passage.split()) in " ".join(printed.split())
        elif mark.startswith("file: "):
            Path(mark.removeprefix("file: ")).write_text(text)
        elif language == "python":
            exec(text, names)
            printed = capsys.readouterr().out
        elif mark != "not run":
            assert language == "sh"
            printed = typed(text)

    assert "deep_cuts" in Path("results/bundled/outlook.html").read_text()
    assert "practice yields" in Path("results/my_curve/outlook.html").read_text()
    assert Path("results/my_curve/outlook.yaml").is_file()
    assert Path("fit.png").is_file()
