import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib import style as matplotlib_style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from PIL import Image

from macroterm.exhibits import Table
from macroterm.report.publish import publish
from macroterm.report.render import style
from macroterm.report.render.charts import build_figure
from macroterm.report.render.grid import grid_of
from macroterm.report.render.latex import to_latex
from macroterm.settings.register import REGISTER


@pytest.fixture(scope="module")
def folder(study, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    publish(study, folder)
    return folder


def test_every_exhibit_has_its_files(folder):
    names = "all_kinds.png fit.json fits.csv mixed.csv mixed.tex wide.csv wide.tex"
    assert sorted(path.name for path in folder.iterdir()) == names.split()


def test_csv_keeps_every_digit_and_sets_marks_apart(study, folder):
    written, table = pd.read_csv(folder / "wide.csv"), study.tables[0]
    np.testing.assert_allclose(written.filter(regex=r"/ \d+$"), table.frame, rtol=1e-12)
    assert written.filter(like="mark").count().sum() == (table.marks != "").sum(axis=None)


def test_a_users_text_is_no_formula_and_no_latex_command(folder, hostile):
    written = pd.read_csv(folder / "mixed.csv")
    assert written.columns[0] == written.iloc[0, 0] == f"'{hostile}"
    for name in ("mixed.tex", "wide.tex"):
        latex = (folder / name).read_text()
        assert r"\textbackslash{}input\{f\} 5\% \& a\_b" in latex
        assert not re.search(r"\\input|\\frac|(?<!\\)%", latex)


def test_latex_rows_fill_their_columns(folder):
    rows = [
        line for line in (folder / "wide.tex").read_text().splitlines() if line.endswith("\\\\")
    ]
    assert rows[0].count(r"\multicolumn{12}") == 2
    assert {len(re.split(r"(?<!\\)&", row)) for row in rows[1:]} == {26}


def test_counts_have_no_decimals_and_zero_no_sign(study):
    rows = [[cell.text for cell in row.cells[1:]] for row in grid_of(study.tables[1]).body]
    assert rows == [["468", "0.000"], ["12", ""]]


def test_two_exhibits_cannot_share_a_file(study, tmp_path):
    with pytest.raises(ValueError, match=r"fits\.csv"):
        publish(replace(study, tables=(replace(study.tables[0], name="fits"),)), tmp_path)


def test_every_model_has_a_name_and_a_colour_of_its_own():
    pens = style.pens([*REGISTER, "mine", "yours"], own_models=["mine", "yours"])
    assert len({pen.colour for pen in pens.values()}) == len(pens)
    assert style.pens(["yours"], own_models=["mine", "yours"])["yours"] == pens["yours"]


def test_the_image_shows_the_models_colour_and_recessions(folder):
    pixels = np.asarray(Image.open(folder / "all_kinds.png").convert("RGB"), dtype=int)
    for colour in (style.MODEL_PENS["favar"].colour, style.RECESSION):
        distance = np.abs(pixels - 255 * np.array(to_rgb(colour))).max(axis=2)
        assert (distance < 6).sum() > 1000


def test_headings_and_legends_stay_on_the_figure_and_apart(study):
    with matplotlib_style.context(style.PARAMETERS):
        figure = build_figure(study.charts[0])
        FigureCanvasAgg(figure).draw()
        boxes = [item.get_window_extent() for item in [*figure.texts, *figure.legends]]
        boxes += [axes.yaxis.get_tightbbox() for axes in figure.axes]
    for number, box in enumerate(boxes):
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)
        assert not box.count_overlaps([*boxes[:number], *(axes.bbox for axes in figure.axes)])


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
