"""Made-up macro tables in the layouts of statistical offices."""

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from macroterm.errors import InputError
from macroterm.sources.describe import read_file

LONG = "date,geo,item,value\n2020-01,AA,food,1\n2020-01,AA,all,2\n2020-01,BB,all,3\n"


def last(reading):
    return reading.monthly.ffill().iloc[-1].to_dict()


@settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    st.permutations(range(8)),
    st.permutations(range(4)),
    st.sampled_from(["VECTOR", "KEY", "Product", "series"]),
)
def test_columns_that_are_neither_date_nor_value_do_no_harm(saved, columns, rows, heading):
    head = ["FLOW", "TIME_PERIOD", heading, "UNIT", "COORDINATE", "OBS_VALUE", "FLAG", "DECIMALS"]
    body = [
        ["X:PRC(1.0)", f"2020-0{month}", f"v{n}", "2002=100", f"2.{n}", f"{n}0{month}.5", flag, "1"]
        for n in (1, 2)
        for month, flag in ((1, ""), (2, "p"))
    ]
    lines = [",".join(row[i] for i in columns) for row in [head, *(body[i] for i in rows)]]
    monthly = read_file(saved("\n".join(lines) + "\n")).monthly
    assert monthly.to_dict("list") == {"v1": [101.5, 102.5], "v2": [201.5, 202.5]}


def test_several_columns_can_name_a_series_or_choose_its_rows(saved):
    path = saved(LONG)
    assert last(read_file(path)) == {"AA.food": 1, "AA.all": 2, "BB.all": 3}
    assert last(read_file(path, select={"geo": "aa"})) == {"food": 1, "all": 2}
    with pytest.raises(InputError, match=r"only AA, BB\. Correct `select`"):
        read_file(path, select={"geo": "CC"})
    numbered = saved("date,line,value\n2020-01,7,1\n2020-01,8,2\n")
    with pytest.raises(InputError, match="`series_column`"):
        read_file(numbered)
    assert last(read_file(numbered, series_column="line")) == {"7": 1, "8": 2}


def test_the_curves_of_two_countries_are_never_mixed(saved):
    path = saved("date,geo,maturity,yield\n2020-01,AA,12,2\n2020-01,BB,12,3\n")
    with pytest.raises(InputError, match="`select`, such as geo=AA"):
        read_file(path)
    assert last(read_file(path, select={"geo": "BB"})) == {12: 3}


def test_no_column_of_numbers_is_lost_in_silence(saved):
    wide = "date,indicator,level,slope\n2020-01,0.5,2,3\n2020-02,0.7,4,5\n"
    assert last(read_file(saved(wide))) == {"indicator": 0.7, "level": 4, "slope": 5}
    long = read_file(saved(wide.replace("0.5", "a").replace("0.7", "a")))
    assert last(long) == {"a": 4} and "slope left out" in long.notes[0]


def test_dates_across_with_flags_and_a_bad_cell(saved):
    text = "unit,geo\\TIME_PERIOD\t2023-10 \t2023-11 \nI15,AA\t124.1 \t123.9 p\nI15,BB\t99 e\t: c\n"
    assert last(read_file(saved(text))) == {"I15,AA": 123.9, "I15,BB": 99}
    with pytest.raises(InputError, match="column 3, row 'I15,AA': '123x' is not a number"):
        read_file(saved(text.replace("123.9 p", "123x")))
    years = read_file(saved("Country,Code,2018,2019,2020\nRuritania,GDP,21500,21600,21700\n"))
    assert years.monthly["GDP"].dropna().to_dict()[pd.Period("2019-12")] == 21600


def test_each_series_of_stacked_frequencies_keeps_its_highest(saved):
    text = (
        "Code,CPI,GDP\n2022,1,10\n2023,2,20\n2023 Q3,3,30\n2023 Q4,4,40\n2023 OCT,5,\n2023 NOV,6,\n"
    )
    monthly = read_file(saved(text)).monthly
    assert monthly["CPI"].dropna().tolist() == [5, 6]
    assert monthly["GDP"].dropna().tolist() == [30, 40]
    spliced = "Date,CPI\n2022Q1,1\n2022Q2,2\n2022-07,3\n2022-08,4\n"
    assert read_file(saved(spliced)).monthly["CPI"].count() == 4


def test_months_in_a_column_or_a_row_of_their_own_are_not_taken_for_years(saved):
    text = "series_id,year,period,value\nCU1,2019,M12,1\nCU1,2020,M01,2\n"
    assert str(read_file(saved(text)).monthly.index[-1]) == "2020-01"
    with pytest.raises(InputError, match="months or quarters run across"):
        read_file(saved("Year,Jan,Feb,Mar\n2019,1,2,3\n2020,4,5,6\n"))


def test_codes_survive_a_repeated_header_and_unlabelled_ones_draw_advice(saved):
    head, rows = "sasdate,GDP,RATE\n", "3/1/2020,101,1.6\n3/1/2021,92,0.1\n"
    assert read_file(saved(f"{head}transform,5,2\n{head}{rows}")).codes == {"GDP": 5, "RATE": 2}
    remarked = f"{head}transform,5,2\n{head}{rows}".replace("\n", ",see below\n")
    assert read_file(saved(remarked)).codes == {"GDP": 5, "RATE": 2}
    with pytest.raises(InputError, match=r"row 2 .*label it 'Transform:'"):
        read_file(saved(f"{head},5,2\n{rows}"))


def test_a_single_series_is_named_by_its_code_and_not_by_its_unit(saved):
    text = ",AB.M.X\n,An index\nCollection:,Average (A)\nPeriod\\Unit:,[Index ]\n2020-01,101\n"
    assert list(read_file(saved(text)).monthly) == ["AB.M.X"]


def test_quarterly_series_with_digits_in_their_names_are_no_survey(saved):
    assert "macro series" in read_file(saved("DATE,GDPC1,C96,M2,GS10\n2023Q1,1,2,3,4\n")).kind


def test_a_folder_s_files_stand_side_by_side(saved, tmp_path):
    saved("date,value\n2020-01,1.5\n", "prices.csv")
    saved("Datum;IP\n01.01.2020;2,5\n01.02.2020;3,5\n", "other.csv")
    saved("not a table", "README.txt")
    assert last(read_file(tmp_path)) == {"IP": 3.5, "prices": 1.5}
    saved("date,IP\n2020-02-01,9\n", "revised.csv")
    with pytest.raises(
        InputError, match=r"revised.csv, row 2.* 9 here and 3.5 in other.csv, row 3"
    ):
        read_file(tmp_path)


@pytest.mark.parametrize("spelling", ["{}-01-01", "{}", "{}-12-31"])
def test_a_years_value_is_not_known_before_its_december(saved, spelling):
    rows = "".join(f"{spelling.format(2018 + n)},{n}.5\n" for n in range(3))
    found = read_file(saved(f"date,gdp\n{rows}")).monthly["gdp"].dropna()
    assert found.rename(str).to_dict() == {"2018-12": 0.5, "2019-12": 1.5, "2020-12": 2.5}


@pytest.mark.parametrize(("how", "expected"), [("last", 4), ("mean", 3)])
def test_a_second_date_in_one_month_is_used_as_asked_and_noted(saved, how, expected):
    text = "date,x\n2020-01-31,1\n2020-02-28,4\n2020-02-14,2\n2020-03-31,5\n"
    reading = read_file(saved(text), monthly=how)
    assert reading.monthly["x"].tolist() == [1, expected, 5]
    assert any("several dates in 2020-02" in note for note in reading.notes)


def test_rows_that_no_one_label_tells_apart_are_named_by_all(saved):
    text = "geo,item,2020-01,2020-02\nAA,food,1,2\nAA,all,3,4\nBB,all,5,6\n"
    assert last(read_file(saved(text))) == {"AA.food": 2, "AA.all": 4, "BB.all": 6}
