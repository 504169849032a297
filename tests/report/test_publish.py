import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from macroterm.report.publish import publish
from macroterm.report.render import style


@pytest.fixture(scope="module")
def folder(study, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    publish(study, folder)
    return folder


def test_every_exhibit_has_its_files(folder):
    names = (
        "all_kinds.png all_kinds_data.csv fit.json fits.csv mixed.csv mixed.tex wide.csv wide.tex"
    )
    assert sorted(path.name for path in folder.iterdir()) == names.split()


def test_csv_keeps_every_digit_and_sets_marks_apart(study, folder):
    written, table = pd.read_csv(folder / "wide.csv"), study.tables[0]
    np.testing.assert_allclose(written.filter(regex=r"/ \d+$"), table.frame, rtol=1e-12)
    assert written.filter(like="mark").count().sum() == (table.marks != "").sum(axis=None)


def test_a_figures_csv_has_every_point_of_its_series_bands_and_second_axis(study, folder, hostile):
    rows, panels = pd.read_csv(folder / "all_kinds_data.csv"), study.charts[0].panels
    assert set(rows["panel"]) == set(range(1, len(panels) + 1)) and f"'{hostile}" in set(
        rows["title"]
    )
    drawn = {
        (1, "favar"): panels[0].series["favar"],
        (1, "2 s.e., upper"): panels[0].bands[1].upper,
        (2, "Observed, right axis"): panels[1].right["Observed"],
        (3, "b"): panels[2].series["b"],
    }
    found = rows.groupby(["panel", "series"])
    for key, values in drawn.items():
        np.testing.assert_allclose(found.get_group(key)["value"], values, rtol=1e-12)
    assert [found.get_group(key)["x"].iloc[1] for key in drawn] == [*["1985-02-28"] * 3, "Series B"]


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


def test_two_exhibits_cannot_share_a_file(study, tmp_path):
    with pytest.raises(ValueError, match=r"fits\.csv"):
        publish(replace(study, tables=(replace(study.tables[0], name="fits"),)), tmp_path)


def test_the_image_shows_the_models_colour_and_recessions(folder):
    pixels = np.asarray(Image.open(folder / "all_kinds.png").convert("RGB"), dtype=int)
    for colour in (style.MODEL_PENS["favar"].colour, style.RECESSION):
        distance = np.abs(pixels - 255 * np.array(to_rgb(colour))).max(axis=2)
        assert (distance < 6).sum() > 1000
