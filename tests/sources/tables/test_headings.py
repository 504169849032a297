"""Wherever and however a table states maturities and kinds of rate, the curve is the same."""

import io
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from macroterm.errors import InputError
from macroterm.sources.describe import read_file

DATES = ["2024-01-31", "2024-02-29"]
ROWS = "2024-01,3.1,2.2\n2024-02,3.3,2.4\n"
seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


def term(months, month, year):
    return month.format(months) if months % 12 else year.format(months // 12)


SPELLINGS = [
    lambda n: f"Y{n}M",
    lambda n: term(n, "{}-month zero-coupon yield of AAA bonds", "Spot rate at {} years (EOD)"),
    lambda n: term(n, "YC.B.U2.EUR.4F.SV_C_YM.SR_{}M", "YC.B.U2.EUR.4F.SV_C_YM.SR_{}Y"),
    lambda n: f"Zinsstruktur / {n / 12:g} Jahr(e) Restlaufzeit".replace(".", ","),
    lambda n: f"Bond yield, {round(n * 365 / 12)} days",
    lambda n: f"ZC{round(100 * n / 12):03}YR",
]
BARE = {"Maturity (days)": 30, "Tenor in months": 1, "Laufzeit in Jahren": 1 / 12}
grids = st.lists(st.sampled_from([3, 6, 12, 24, 60, 120, 360]), min_size=2, max_size=5, unique=True)


def yields(grid):
    return [[round(2 + months / 200 + day / 10, 3) for months in grid] for day in (0, 1)]


def assert_curve(reading, grid):
    assert reading.is_curve and sorted(reading.monthly) == sorted(grid)
    assert reading.monthly[grid].to_numpy().tolist() == yields(grid)


def text(rows):
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


@seeded
@given(grids, st.data())
def test_a_maturity_is_found_in_any_heading_row(saved, grid, data):
    caption, spell = data.draw(
        st.sampled_from(
            [("Title", spell) for spell in SPELLINGS]
            + [(c, lambda n, unit=unit: f"{n * unit:g}") for c, unit in BARE.items()]
        )
    )
    told, codes = list(map(spell, grid)), [f"K.{letter}" for letter in "ABCDE"[: len(grid)]]
    head = data.draw(
        st.sampled_from(
            [
                [[caption, *told]],
                [[caption, *told], ["Frequency", *["1 day"] * len(grid)], ["Date", *codes]],
                [["Date", *codes], ["Unit", *["%"] * len(grid)], [caption, *told]],
            ]
        )
    )
    rows = [[day, *row] for day, row in zip(DATES, yields(grid), strict=True)]
    assert_curve(read_file(saved(text([*head, *rows]))), grid)


@seeded
@given(grids, st.sampled_from(SPELLINGS), st.permutations(range(6)), st.booleans())
def test_a_long_export_gives_its_spot_rows(saved, grid, spell, order, with_forwards):
    rows = [["FLOW", "ITEM", "KIND", "TIME_PERIOD", "OBS_VALUE", "DECIMALS"]]
    for day, row in zip(DATES, yields(grid), strict=True):
        for months, value in zip(grid, row, strict=True):
            rows.append(["YC(1.0)", spell(months), "yield", day, value, 6])
            rows += [["YC(1.0)", f"{months}m ahead", "forward", day, 9, 6]] * with_forwards
    assert_curve(read_file(saved(text([row[i] for i in order] for row in rows))), grid)


@seeded
@given(grids, st.sampled_from(SPELLINGS))
def test_dates_may_run_across(saved, grid, spell):
    columns = zip(grid, *yields(grid), strict=True)
    rows = [["Area", "Series", *DATES], *(["XY", spell(n), *values] for n, *values in columns)]
    assert_curve(read_file(saved(text([["A title"], *rows]))), grid)


@pytest.mark.parametrize(
    ("grid", "months"),
    [("7,90,360", [3, 12]), ("1,91,3650", [3, 120]), ("28,182,1820", [1, 6, 60])],
)
def test_days_are_never_read_as_months(saved, grid, months):
    rows = "2024-01,3.1,3.2,3.3\n"
    with pytest.raises(InputError, match="`maturity_unit`"):
        read_file(saved(f"Date,{grid}\n{rows}"))
    assert list(read_file(saved(f"Date,{grid}\n{rows}"), maturity_unit="days").monthly) == months
    assert list(read_file(saved(f"Maturities in days\nDate,{grid}\n{rows}")).monthly) == months


def test_business_days_are_not_read_as_days(saved):
    with pytest.raises(InputError, match="business days"):
        read_file(saved(f"days:,63,252\n{ROWS}"))


@pytest.mark.parametrize(
    "head", ["Date,CPI 12-month rate,Unemployment 3-month mean", "Date,Yield on 10-year bonds,CPI"]
)
def test_macro_series_that_mention_months_are_no_curve(saved, head):
    assert not read_file(saved(f"{head}\n{ROWS}")).is_curve


@pytest.mark.parametrize(
    "head",
    [
        "Par yield curve\nDate,6m,5y",
        "Date,6-month constant maturity,5-year constant maturity",
        "Date,RIFLGFCM06_N.B,RIFLGFCY05_N.B",
    ],
)
def test_par_yields_are_bootstrapped_unless_the_user_says_otherwise(saved, head):
    path = saved(f"{head}\n2024-01,4,4\n")
    reading = read_file(path)
    np.testing.assert_allclose(reading.monthly, 200 * np.log(1.02))
    assert "par yields" in reading.notes[0]
    assert read_file(path, quotes="continuous").monthly.to_numpy().tolist() == [[4, 4]]


@pytest.mark.parametrize(
    "title",
    ["Taux par échéance", "Spot and forward curves", "Real-time forward-looking data", "Exchange"],
)
def test_a_title_that_only_mentions_such_words_changes_nothing(saved, title):
    reading = read_file(saved(f"{title}\nDate,1y,10y\n{ROWS}"))
    assert reading.monthly.iloc[0].to_dict() == {12: 3.1, 120: 2.2} and not reading.notes


def test_par_yields_that_no_curve_prices_are_placed(saved):
    path = saved("Date,1y,20y,30y\n2024-01,3,3,3\n2024-02,2,2,9\n")
    with pytest.raises(InputError, match=r"table.csv: .*2024-02"):
        read_file(path, quotes="par_annual")


def test_forward_rates_are_refused_and_real_yields_noted(saved, workbook):
    path = saved(f",Instantaneous forward curve\nDate,1y,10y\n{ROWS}")
    with pytest.raises(InputError, match="title 'Instantaneous forward curve'"):
        read_file(path, quotes="annual")
    assert "holds forward rates" in read_file(path, maturities={"1y": 12}).notes[0]
    with pytest.raises(InputError, match=r"sheet 'fwd'.*the sheet's name"):
        read_file(saved(workbook({"fwd": [["Date", "1y"], ["2024-01", 3]]})))
    assert "are real" in read_file(saved(f"Real curve\nDate,1y,10y\n{ROWS}")).notes[0]
    both = "Date,RIFLGFCY05_N.B,RIFLGFCY05_XII_N.B\n2024-01,4,2\n"
    assert read_file(saved(both), quotes="continuous").monthly.to_numpy().tolist() == [[4]]


def test_the_one_spot_curve_of_a_workbook_is_taken(saved, workbook):
    def book(*titles):
        return saved(
            workbook({t: [["Date", "1y"], ["2024-01", n]] for n, t in enumerate(titles, 2)})
        )

    assert read_file(book("fwd curve", "spot curve", "real spot")).monthly.iat[0, 0] == 3
    with pytest.raises(InputError, match=r"'spot, short end', 'spot curve'\. Set `sheet`"):
        read_file(book("spot, short end", "spot curve"))


def test_hidden_sheets_come_last_and_serials_count_from_the_workbook_s_own_day(saved):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for sheet, value in ((book.active, 3), (book.create_sheet("old"), 9)):
        sheet.append(["Date", "1y"])
        sheet.append([(date(2024, 1, 31) - date(1904, 1, 1)).days, value])
    book["old"].sheet_state = "hidden"
    book.save(content := io.BytesIO())
    path = saved(content.getvalue())
    assert read_file(path).monthly[12].to_dict() == {pd.Period("2024-01"): 3}
    assert read_file(path, sheet="old").monthly.iat[0, 0] == 9


@pytest.mark.parametrize("version", [114, 118])
def test_stata_files_with_the_maturities_in_their_labels(tmp_path, version):
    grid, path = [3, 120], tmp_path / "curve.dta"
    frame = pd.DataFrame(yields(grid), columns=["a", "b"], dtype="float32")
    frame.insert(0, "ym", pd.to_datetime(DATES))
    labels = {"a": "3-month yield", "b": "10-year yield"}
    frame.to_stata(
        path, convert_dates={"ym": "tm"}, write_index=False, version=version, variable_labels=labels
    )
    assert_curve(read_file(path), grid)
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(InputError, match="damaged"):
        read_file(path)


def test_japanese_dates_headings_and_code_page(saved):
    content = "金利 (%)\n基準日,1年,10年\nH31.4.26,-0.15,-0.04\nR1.5.31,-0.16,-0.09\n".encode(
        "cp932"
    )
    monthly = read_file(saved(content)).monthly
    assert monthly[120].to_dict() == {pd.Period("2019-04"): -0.04, pd.Period("2019-05"): -0.09}


def test_a_heading_s_percent_does_not_pass_decimals(saved):
    with pytest.raises(InputError, match="looks like decimals"):
        read_file(saved("Yields (%)\nDate,1y,10y\n2024-01,0.031,0.042\n"))


@pytest.mark.parametrize("slip", ["24.0,2.47", "0.24,2.47", "24.0,24.7"])
def test_a_slipped_decimal_mark_draws_a_note(saved, slip):
    path = saved(f"Date,3m,1y\n2019-01,2.3,2.4\n2019-02,{slip}\n2019-03,2.4,2.5\n2019-04,2.4,2.5\n")
    assert "row 3, column '3m'" in read_file(path).notes[0]


def test_the_ecb_s_workbook(real_data):
    reading = read_file(real_data / "samples/ecb_data_portal_aaa.xlsx")
    assert list(reading.monthly) == [3, 6, 12, 24, 36, 60, 84, 120]
    assert reading.market.yields == "euro area AAA government bond yields"


@pytest.mark.parametrize(
    "text",
    [
        f"date,1y6m,10y\n{ROWS}",
        f"date,1 year 6 months,10 years\n{ROWS}",
        "18m 120m\n2024-01 3.1 2.2\n2024-02 3.3 2.4\n",  # as R writes its row names
        f"date,18m,10y\n{ROWS}#2024-03,9.9,9.9\n",
        "date,18m,10y,Breakeven inflation 5y\n2024-01,3.1,2.2,1.5\n2024-02,3.3,2.4,1.6\n",
    ],
)
def test_mixed_units_a_short_header_a_comment_and_a_breakeven_leave_the_curve_alone(saved, text):
    assert read_file(saved(text)).monthly.to_dict("list") == {18: [3.1, 3.3], 120: [2.2, 2.4]}


def test_a_written_date_in_a_workbook_that_counts_from_1904_is_not_moved(saved):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in (["date", "1y", "10y"], [date(2024, 1, 31), 3.1, 2.2], [DATES[1], 3.3, 2.4]):
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    monthly = read_file(saved(buffer.getvalue(), "book.xlsx")).monthly
    assert monthly[12].rename(str).to_dict() == {"2024-01": 3.1, "2024-02": 3.3}


def test_a_curve_of_implied_inflation_is_not_read_as_yields(saved):
    with pytest.raises(InputError, match="inflation"):
        read_file(saved(f"Implied inflation spot curve\ndate,2y,10y\n{ROWS}"), "yields")
