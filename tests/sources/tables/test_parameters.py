"""Curves from Nelson-Siegel and Svensson parameters, against their forward rates' integral."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from macroterm.api import read_yields
from macroterm.errors import InputError
from macroterm.settings.data import DataSettings
from macroterm.sources.describe import read_file
from macroterm.sources.fetching.locate import Locator

HEAD = "Date,BETA0,BETA1,BETA2,BETA3,TAU1,TAU2\n"
NAMES = [
    ["BETA0", "BETA1", "BETA2", "BETA3", "TAU1", "TAU2"],
    ["b0", "b1", "b2", "b3", "t1", "t2"],
    [f"Curve parameter {name}" for name in ("β1", "β2", "β3", "β4", "τ1", "τ2")],
]


def mean_forward(months, level, slope, hump, second, tau1, tau2):
    def forward(t):
        first = (slope + hump * t / tau1) * np.exp(-t / tau1)
        return level + first + second * t / tau2 * np.exp(-t / tau2)

    return quad(forward, 0, months / 12)[0] / (months / 12)


@settings(derandomize=True, database=None, deadline=None, max_examples=30)
@given(
    st.tuples(st.floats(5, 9), *[st.floats(-2, 2)] * 3, *[st.floats(0.3, 12)] * 2),
    st.sampled_from(NAMES),
    st.sampled_from(["wide", "long", "named columns", "named files"]),
)
def test_any_layout_of_the_parameters_gives_the_curve(tmp_path_factory, values, names, layout):
    values = [round(value, 4) for value in values]
    pairs = list(zip(names, values, strict=True))
    files = {
        "wide": {"a": f"Date,{','.join(names)}\n2020-01,{','.join(map(str, values))}\n"},
        "long": {"a": "Date,item,value\n" + "".join(f"2020-01,{n},{v}\n" for n, v in pairs)},
        "named columns": {f"f{i}": f"Date,{n}\n2020-01,{v}\n" for i, (n, v) in enumerate(pairs)},
        "named files": {n: f"Date,value\n2020-01,{v}\n" for n, v in pairs},
    }[layout]
    folder = tmp_path_factory.mktemp("parameters")
    for name, content in files.items():
        (folder / f"{name}.csv").write_text(content, encoding="utf-8")
    curve = read_file(folder).monthly.iloc[0]
    for months in (3, 120, 360):
        assert curve[months] == pytest.approx(mean_forward(months, *values), abs=1e-8)


def test_nelson_siegel_in_other_units(saved):
    path = saved("Date,beta0,beta1,beta2,tau\n2020-01,0.04,-0.02,0.01,18\n")
    with pytest.raises(InputError, match="looks like decimals"):
        read_file(path)
    curve = read_file(path, units="decimal", maturity_unit="months").monthly
    assert curve.iat[0, 59] == pytest.approx(mean_forward(60, 4, -2, 1, 0, 1.5, 1))


def test_yields_are_averaged_and_a_day_that_lacks_a_parameter_is_left_out(saved):
    rows = "2020-01-29,4,-2,0,0,1,-999.99\n2020-01-30,4,2,0,1,3,5\n2020-01-31,4,2,0,,3,5\n"
    days = [mean_forward(12, 4, -2, 0, 0, 1, 1), mean_forward(12, 4, 2, 0, 1, 3, 5)]
    path = saved(HEAD + rows)
    assert read_yields(path, monthly="mean").iat[0, 11] == pytest.approx(np.mean(days))
    assert read_yields(path, daily=True)[12].tolist() == pytest.approx(days)
    assert "lack a parameter" in read_file(path).notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,beta0,beta1,beta2,beta3,tau1\n2020-01,4,1,1,1,1", "but not TAU2"),
        ("Date,beta1,beta2,beta3,lambda\n2020-01,4,1,1,0.06", "lambda"),
        (f"{HEAD}2020-01,4,1,1,1,1,-999.99", "row 2, column 'TAU2': -999.99 is no time of decay"),
    ],
)
def test_parameters_that_make_no_curve_are_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_file(saved(text + "\n"))


def test_a_run_notices_a_changed_file_in_a_folder(saved, tmp_path):
    data = DataSettings(curves={"mine": {"file": str(tmp_path)}})
    locator = Locator(data, local_data=None, offline=True)
    saved("Date,b0\n2020-01,4\n", "b0.csv")
    [before] = locator.inputs("yields", "mine")
    saved("Date,b0\n2020-01,5\n", "b0.csv")
    assert locator.problem(before) is None and locator.inputs("yields", "mine") != [before]


def test_the_bundesbank_s_folder_gives_annually_compounded_yields(real_data):
    folder = real_data / "samples/germany"
    lines = [file.read_text(encoding="utf-8").split()[-1] for file in sorted(folder.iterdir())]
    annual = mean_forward(120, *(float(line.split(";")[1].replace(",", ".")) for line in lines))
    reading = read_file(folder)
    assert reading.monthly.iat[-1, 119] == pytest.approx(100 * np.log1p(annual / 100))
    assert reading.market.title == "German government bond yields"
