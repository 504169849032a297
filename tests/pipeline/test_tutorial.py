"""The tutorial, block by block as its reader would type it, with the output that it shows."""

import html
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.pipeline.project import ROOT

BLOCK = re.compile(r"^(?:<!-- ([^\n]*) -->\n)?```(\w+)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
# The forecast does not depend on the first origin. Its bands do, so that line goes unchecked.
QUICKER = " --cores 1 --config race.first_origin=2026-01 race.premium_draws=0"
BANDS = "The likely range"
# Nor does it depend on the models outside the pool. A user's own curve gets its own choice of them.
POOL_ONLY = " race.models=[expectations,trend_cycle,macro_yields,favar_anchored]"
DECIMAL = r"\d+\.\d+"
RESULTS = Path("results/bundled")


def shows(text, passage):
    """Whether `text` has the passage. Another processor may round a last decimal the other way."""
    words = re.split(DECIMAL, " ".join(passage.split()))
    found = re.search(f"({DECIMAL})".join(map(re.escape, words)), " ".join(text.split()))
    return found is not None and all(
        abs(float(ours) - float(shown)) < 1.5 * 10 ** -len(shown.partition(".")[2])
        for ours, shown in zip(found.groups(), re.findall(DECIMAL, passage), strict=True)
    )


def typed(commands):
    commands = re.sub(
        r"(?m)^macroterm (outlook|archive).*",
        lambda line: line[0] + QUICKER + ("" if ".csv" in line[0] else POOL_ONLY),
        commands,
    )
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
                    assert shows(printed, passage), (passage, printed[-2000:])
        elif mark == "page":
            assert shows(html.unescape((RESULTS / "outlook.html").read_text()), text)
        elif mark.startswith("file: "):
            Path(mark.removeprefix("file: ")).write_text(text)
        elif language == "python":
            exec(text, names)
            printed = capsys.readouterr().out
        elif mark != "not run":
            assert language == "sh"
            printed = typed(text)

    issued = Path("archive/bundled/2026-06-30")
    assert "deep_cuts" in (issued / "outlook.html").read_text()
    assert "outlook_forecasts" in load_workbook(issued / "outlook.xlsx").sheetnames
    assert (RESULTS / "figures" / "scenarios.svg").is_file()
    assert "practice yields" in Path("results/my_curve/outlook.html").read_text()
    assert Path("results/my_curve/outlook.yaml").is_file()
    assert Path("fit.png").is_file()
