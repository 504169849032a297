"""Tables that hold many vintages give each month what had been published by then."""

import pandas as pd
import pytest

from macroterm import api
from macroterm.cli.main import main
from macroterm.errors import InputError

JOBS = "2020-11-01,140.1,140.1\n2020-12-01,140.3,140.2\n2021-01-01,.,140.7\n"
GDP = "observation_date,GDP_20210128,GDP_20210225,GDP_20210429\n"
WHOLE = "2020-04-01,1,1,1\n2020-07-01,2,2,2\n2020-10-01,3,3.5,3.5\n2021-01-01,,,4\n"
CHANGES = "2020-04-01,1,,\n2020-07-01,2,,\n2020-10-01,3,3.5,\n2021-01-01,,,4\n"
PERIODS = """period_start_date,GDP,realtime_start_date,realtime_end_date
2020-04-01,1,2021-01-28,9999-12-31
2020-07-01,2,2021-01-28,
2020-10-01,3,2021-01-28,2021-02-24
2020-10-01,3.5,2021-02-25,
2021-01-01,4,2021-04-29,
"""


def known(vintages, month, name):
    return {str(m): x for m, x in vintages.panel(month).levels[name].dropna().items()}


def assert_gdp(vintages):
    first = {"2020-06": 1, "2020-09": 2, "2020-12": 3}
    assert known(vintages, "2021-01", "GDP") == first
    assert known(vintages, "2021-03", "GDP") == first | {"2020-12": 3.5}
    assert known(vintages, "2021-04", "GDP") == first | {"2020-12": 3.5, "2021-03": 4}


@pytest.mark.parametrize(
    ("headings", "name", "months"),
    [
        ("J_20210305,J_20210402", "J", ["2021-03", "2021-04"]),
        ("J 2021-03-05,J 2021-04-02", "J", ["2021-03", "2021-04"]),
        ("2021-03-05,2021-04-02", "table", ["2021-03", "2021-04"]),
        ("J21M9,J21M10", "J", ["2021-09", "2021-10"]),
        ("M121Q1,M121Q2", "M1", ["2021-02", "2021-05"]),
        ("J2021Q1,J2021Q2", "J", ["2021-02", "2021-05"]),
    ],
)
def test_a_heading_names_the_series_and_the_vintage(saved, headings, name, months):
    vintages = api.read_vintages(saved(f"DATE,{headings}\n{JOBS}"))
    assert list(map(str, vintages.months)) == months
    assert [known(vintages, month, name)["2020-12"] for month in months] == [140.3, 140.2]


def test_quarters_across_a_century_with_one_short_vintage(saved, workbook):
    rows = [["DATE", "OUT99Q3", "OUT99Q4", "OUT00Q1", "OUT00Q2"]]
    for quarter in pd.period_range("1995Q1", "1999Q2", freq="Q"):
        rows.append([quarter.strftime("%Y:Q%q"), 1, 2 if quarter.year == 1999 else "#N/A", 3, 4])
    vintages = api.read_vintages(saved(workbook({"OUT": rows})))
    assert list(map(str, vintages.months)) == ["1999-08", "1999-11", "2000-02", "2000-05"]
    assert known(vintages, "2000-01", "OUT") == {"1999-03": 2, "1999-06": 2}


def test_files_of_several_series_make_one_panel(saved, zipped):
    archive = zipped({"vintages_starting_2021-01-28.csv": GDP + WHOLE, "README.txt": "About"})
    paths = saved(archive, "gdp.zip"), saved(f"DATE,J21M3,J21M5\n{JOBS}", "jobs.csv")
    vintages = api.read_vintages(*paths, transforms={"J": "log"})
    assert_gdp(vintages)
    assert "J" not in vintages.panel("2021-02") and vintages.panel().codes == {"J": "log"}
    assert [known(vintages, m, "J")["2020-12"] for m in ("2021-04", "2021-05")] == [140.3, 140.2]


def test_columns_of_changes_need_the_setting(saved):
    with pytest.raises(InputError, match="`changes_only`"):
        api.read_vintages(path := saved(GDP + CHANGES))
    assert_gdp(api.read_vintages(path, changes_only=True))


def test_the_advice_leads_through_real_time_periods(saved):
    path, column = saved(PERIODS), {"vintage_column": "realtime_start_date"}
    for read in (api.read_macro, api.read_vintages):
        with pytest.raises(InputError, match="`vintage_column`"):
            read(path)
    with pytest.raises(InputError, match="`changes_only`"):
        api.read_vintages(path, **column)
    assert_gdp(api.read_vintages(path, **column, changes_only=True))


def windows(length, step=1, last=None):
    """Six vintages of `length` values each, or of `last` in the newest."""
    rows = ["vintage,date,x"]
    for number, end in enumerate(pd.period_range("2020-03", periods=6 * step, freq="M")[::step]):
        count = last if last and number == 5 else length
        rows += [f"{end + 1},{end - step * back},{back + number}" for back in range(count)]
    return "\n".join(rows) + "\n"


@pytest.mark.parametrize(("length", "step"), [(60, 1), (20, 3)])
def test_moving_windows_of_long_histories_are_whole(saved, length, step):
    vintages = api.read_vintages(saved(windows(length, step)))
    assert [vintages.panel(m).levels["x"].count() for m in vintages.months] == [length] * 6


def test_one_short_list_among_the_windows_brings_the_refusal_back(saved):
    with pytest.raises(InputError, match="`changes_only`"):
        api.read_vintages(saved(windows(30, last=10)))


def test_a_setting_says_in_which_month_a_quarters_vintage_came_out(saved):
    path = saved("DATE,J21Q1,J21Q2\n" + JOBS)
    months = [api.read_vintages(path, **given).months for given in ({}, {"quarter_month": 3})]
    assert [list(map(str, each)) for each in months] == [
        ["2021-02", "2021-05"],
        ["2021-03", "2021-06"],
    ]


def test_a_short_moving_window_is_refused_until_the_user_says_what_it_is(saved):
    rows = [f"2021-{v:02},2020-{m:02},{m}\n" for v in (1, 2, 3) for m in range(v, v + 6)]
    path = saved("".join(["vintage,date,x\n", *rows]))
    with pytest.raises(InputError, match="`changes_only`"):
        api.read_vintages(path)
    assert [len(api.read_vintages(path, changes_only=x).panel().levels) for x in (0, 1)] == [6, 8]


def test_the_command_prints_every_vintage(saved, capfd):
    path = str(saved("DATE,J21M3,J21M4,Remark\n" + JOBS.replace("\n", ",final\n")))
    assert main(["read", path]) == 0
    lines = capfd.readouterr().out.splitlines()
    assert lines[0] == "vintage,month,series,value" and "2021-04,2020-12-31,J,140.2" in lines
    assert main(["read", path, "--kind", "macro"]) == 0
    assert "2020-12-31,J21M4,140.2" in capfd.readouterr().out
