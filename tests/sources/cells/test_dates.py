from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macroterm.errors import InputError
from macroterm.sources.cells.dates import is_date, read_dates

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)
days = st.dates(date(1950, 1, 1), date(2025, 12, 31))
ORDERS = {"dmy": "{0.day}{1}{0.month}{1}{0.year}", "mdy": "{0.month:02}{1}{0.day:02}{1}{0.year}"}


def read(cells, order=None):
    return read_dates(cells, order, lambda row: f"row {row}")


@seeded
@given(
    days,
    st.sampled_from(
        [
            *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d-%b-%Y", "%d-%b-%y", "%d%b%Y"),
            *("%B %d, %Y", "%A, %d %B %Y", "%Y-%m-%dT00:00:00Z", "%Y-%m-%d 16:30:00.000+01:00"),
        ]
    ),
    st.sampled_from([str, str.upper, str.lower]),
)
def test_a_spelling_with_a_clear_order_gives_the_day_back(day, spelling, case):
    assert read([case(day.strftime(spelling))]) == [day]


@seeded
@given(days, st.sampled_from(["%Y-%m", "%Y%m", "%YM%m", "%Y:%m", "%m/%Y", "%b-%y", "%B %Y"]))
def test_a_month_stands_at_its_first_day(day, spelling):
    assert read([day.strftime(spelling)]) == [day.replace(day=1)]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (43861.0, date(2020, 1, 31)),
        ("43861", date(2020, 1, 31)),
        ("43861,5", date(2020, 1, 31)),
        (202001.0, date(2020, 1, 1)),
        ("2020Q1", date(2020, 3, 1)),
        ("Q4 2019", date(2019, 12, 1)),
        ("31. März 2020", date(2020, 3, 31)),
        ("31 de agosto de 2020", date(2020, 8, 31)),
        ("févr. 2020", date(2020, 2, 1)),
        ("2020年1月31日", date(2020, 1, 31)),
        ("June 3rd, 1961", date(1961, 6, 3)),
    ],
)
def test_other_spellings(cell, expected):
    assert read([cell]) == [expected]


@pytest.mark.parametrize(
    "cell", ["", "2020", 1990.1, "1990.1", "2020-13", "2021-02-29", "13/13/2020", "2020Q5", "5-Jan"]
)
def test_what_is_no_date_is_refused_with_its_row(cell):
    with pytest.raises(InputError, match="row 1"):
        read(["2020-01-31", cell])


@seeded
@given(
    st.lists(days | days.map(lambda d: d.replace(day=d.day % 12 + 1)), min_size=1, max_size=4),
    st.sampled_from(list(ORDERS)),
    st.sampled_from("/.-"),
)
def test_day_and_month_are_right_or_the_setting_is_asked_for(dates, order, mark):
    cells = [ORDERS[order].format(day, mark) for day in dates]
    assert read(cells, order) == dates
    if len(set(dates)) > 1 and all(day.month == 1 and day.day <= 12 for day in dates):
        return  # the same text as months on the 1st
    try:
        assert read(cells) == dates
    except InputError as error:
        assert "`date_order` to dmy or mdy" in str(error)
        assert max(day.day for day in dates) <= 12


@seeded
@given(days, st.integers(2, 30), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y"]))
def test_months_on_the_first_are_understood_in_either_order(start, count, spelling):
    first = 12 * min(start.year, 2020) + start.month - 1
    dates = [date(n // 12, n % 12 + 1, 1) for n in range(first, first + count + 12)]
    assert read([day.strftime(spelling) for day in dates]) == dates
    if "%Y" in spelling:
        assert read([day.strftime(spelling) for day in dates[:count]]) == dates[:count]


@pytest.mark.parametrize("spelling", ["%d/%m/%y", "%m/%d/%y"])
def test_daily_dates_with_short_years(spelling):
    dates = [date(2015, 1, 1) + timedelta(n) for n in range(500)]
    assert read([day.strftime(spelling) for day in dates]) == dates


def test_a_short_year_in_front_is_not_taken_for_a_day():
    dates = [date(2015, 1, 1) + timedelta(n) for n in range(500)]
    cells = [day.strftime("%y/%m/%d") for day in dates]
    with pytest.raises(InputError, match="dmy or ymd"):
        read(cells)
    assert read(cells, "ymd") == dates


def test_the_business_days_of_early_january_are_not_taken_for_months():
    with pytest.raises(InputError, match="date_order"):
        read([f"1/{day}/2020" for day in (2, 3, 6, 7, 8)])
    assert read([f"1/{month}/2020" for month in (1, 2, 4, 7)])[-1] == date(2020, 7, 1)


def test_mixed_orders_and_a_wrong_setting_are_refused():
    with pytest.raises(InputError, match="row 2: '03/31/2020'"):
        read(["31/01/2020", "29/02/2020", "03/31/2020"])
    with pytest.raises(InputError, match=r"row 0.*`date_order` states"):
        read(["31/01/2020"], "mdy")


def test_a_column_that_a_spreadsheet_half_converted_is_refused():
    with pytest.raises(InputError, match="probably swapped"):
        read([date(2020, 11, 3), date(2020, 12, 3), "13/03/2020"])


@seeded
@given(st.text(max_size=20) | st.text("0123456789/.-:QM ", max_size=12) | st.floats())
def test_no_cell_crashes_the_parser(cell):
    try:
        assert isinstance(read([cell], "dmy")[0], date) and is_date(cell)
    except InputError as error:
        assert "row 0" in str(error)
