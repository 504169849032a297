import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from macroterm.exhibits import Table
from macroterm.report.render.grid import grid_of
from macroterm.report.render.latex import to_latex


def test_counts_have_no_decimals_and_zero_no_sign(study):
    rows = [[cell.text for cell in row.cells[1:]] for row in grid_of(study.tables[1]).body]
    assert rows == [["468", "0.000"], ["12", ""]]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="put pdflatex on PATH to typeset tables")
def test_wide_long_and_hostile_tables_typeset_within_the_margins(study, tmp_path):
    signs = "\N{GREEK SMALL LETTER LAMDA} \N{DAGGER} \N{MINUS SIGN}1 [a] *b ~^#"
    long = Table("long", "Long", pd.DataFrame({signs: np.arange(-50, 50) / 7}), note=signs)
    body = "".join(map(to_latex, [*study.tables, long]))
    packages = r"\documentclass{article}\usepackage{booktabs,graphicx,longtable}"
    (tmp_path / "a.tex").write_text(rf"{packages}\begin{{document}}{body}\end{{document}}", "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout and "too large" not in done.stdout
