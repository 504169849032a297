import zipfile
from dataclasses import replace
from datetime import datetime

import numpy as np
import openpyxl
import pandas as pd
import pytest

from macroterm.exhibits import Table
from macroterm.report.render.workbook import save_workbook

ODD = ["=SUM(A1)", "#N/A", "bell\x07\uffff", "+1"]


@pytest.fixture(scope="module")
def file(study, hostile, tmp_path_factory):
    path = tmp_path_factory.mktemp("workbook") / "book.xlsx"
    frame = pd.DataFrame({"text": ODD, "value": [1 / 3, np.nan, np.inf, -2.0]})
    odd = Table(
        "a/b:[c]" * 9, "=1", frame.set_index(pd.period_range("2020-01", periods=4, freq="M"))
    )
    exhibits = [*study.tables, odd, replace(odd), *study.charts, replace(study.charts[0], name="b")]
    save_workbook(path, hostile, [hostile], exhibits, ["all_kinds"])
    return path


@pytest.fixture(scope="module")
def book(file):
    return openpyxl.load_workbook(file)


def test_numbers_keep_their_digits_and_months_are_dates(book, study):
    wide = np.array([row[2::2] for row in book["wide"].iter_rows(5, values_only=True)])
    np.testing.assert_allclose(wide, study.tables[0].frame, rtol=1e-14)
    month, text, value = zip(*book.worksheets[3].iter_rows(5, values_only=True), strict=True)
    assert month[1] == datetime(2020, 2, 29) and value == (pytest.approx(1 / 3), None, "inf", -2)
    assert text == ("=SUM(A1)", "#N/A", "bell\\x07\ufffd", "+1")


def test_no_text_is_a_formula_or_an_error_and_every_sheet_has_a_legal_name(book, hostile):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n", "d"}
    assert book["Contents"]["A1"].value == hostile
    assert len(set(book.sheetnames)) == 7 and max(map(len, book.sheetnames)) <= 31


def test_a_charts_sheet_has_its_data_and_the_main_one_native_charts(file, book, study):
    panel = study.charts[0].panels[0]
    heading, *rows = book["b chart"].iter_rows(5, max_col=7, values_only=True)
    found = pd.DataFrame(rows, columns=heading)
    np.testing.assert_allclose(found["Observed"], panel.series["Observed"])
    np.testing.assert_allclose(found["1 s.e., lower"], panel.bands[0].lower)
    charts = [name for name in zipfile.ZipFile(file).namelist() if name.startswith("xl/charts/")]
    assert len(charts) == 5  # all panels but the histogram
