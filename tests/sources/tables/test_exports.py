"""Made-up tables in the layouts of central banks, vendors and statistics programs."""

from datetime import date

import pytest

from macroterm.errors import InputError
from macroterm.sources.describe import read_file

ROWS = "2024-01,3.1,2.2\n2024-02,3.3,2.4\n"
SPOT = '"Yield curve spot rate, {} maturity (A.KEY)"'


@pytest.mark.parametrize(
    ("head", "columns"),
    [
        ("Date,1y,10y\nUnit,percent,percent\nDecimals,2,2\nMultiplier,1,1", [12, 120]),
        ("Series,IP,CPI\nDescription,Output,Prices\nWeight,20,35", ["IP", "CPI"]),
        ("Code,IP,CPI\n.T1,192101,194701\n.LSOURCE,FRB,BLS", ["IP", "CPI"]),
        (",A Index,B Index\nDates,PX_LAST,PX_LAST", ["A Index", "B Index"]),
        ("As of,July,\nLaufzeit,12,120", [12, 120]),
        ("months:,12,24\nyears:,1,2", [12, 24]),
        ("Date,1 (years),2 (years)", [12, 24]),
        ("Date,ZC025YR,ZC1000YR", [3, 120]),
        (f"Date,{SPOT.format('1-year 3-month')},{SPOT.format('10-year')}", [15, 120]),
    ],
)
def test_the_header_is_found_and_understood(saved, head, columns):
    monthly = read_file(saved(f"{head}\n{ROWS}")).monthly
    assert list(monthly) == columns and monthly.to_numpy().tolist() == [[3.1, 2.2], [3.3, 2.4]]


def test_metadata_rows_and_columns_of_flags(saved):
    path = saved(
        ";K.R01;K.R01_FLAGS;K.R10;K.R10_FLAGS\n;Ein Jahr;;Zehn Jahre;\nDezimalstellen;2;;2;\n"
        "Einheit;Prozent;;Prozent;\n2024-01;3,1;;2,2;\n2024-02;3,3;;2,4;vorläufig\n"
    )
    reading = read_file(path, maturities={"K.R01": 12, "K.R10": 120})
    assert reading.monthly.iloc[-1].to_dict() == {12: 3.3, 120: 2.4}
    assert "'Dezimalstellen'" in reading.notes[0]


def test_transformations_may_stand_below_other_metadata(saved):
    assert read_file(saved(f"sasdate,A,B\nfactors,0,1\ntransform,5,2\n{ROWS}")).codes["B"] == 2


def test_a_long_curve_is_known_by_its_cells(saved):
    text = "TYPE,TIME_PERIOD,OBS_VALUE,DECIMALS\nSR_1Y,2024-01,3.1,6\nSR_10Y,2024-01,2.2,6\n"
    assert read_file(saved(text)).monthly.iloc[0].to_dict() == {12: 3.1, 120: 2.2}
    coded = read_file(saved(text.replace("SR_1Y", "bill")), maturities={"bill": 12})
    assert coded.monthly.iloc[0].to_dict() == {12: 3.1}
    assert not read_file(saved("Series,Period,Date,Value\nU,M01,2024-01,3.7\n")).is_curve


def test_other_dates_are_left_out_only_if_the_rows_own_are_known(saved):
    text = "Release,{},IP\n2024-02-15,2024-01-31,100\n"
    assert read_file(saved(text.format("Date"))).monthly.at["2024-01", "IP"] == 100
    with pytest.raises(InputError, match="column 'Reference'"):
        read_file(saved(text.format("Reference")))


def test_a_forward_rate_is_no_yield(saved):
    assert list(read_file(saved(f"Date,1y,5y (forward)\n{ROWS}")).monthly) == [12]


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ("Date,1,2", "months or years"),
        ("Date,30,90", "days or months"),
        ("Date,1y (bp),2y (bp)", "basis points"),
        ("Date,1y,2y\nJnu 2023,1,2", "'Jnu 2023' is not a date"),
        ("Date,1y,2y\n#REF!,1,2", "'#REF!' is not a date"),
    ],
)
def test_a_doubtful_head_is_refused(saved, head, message):
    with pytest.raises(InputError, match=message):
        read_file(saved(f"{head}\n{ROWS}"))


def series(saved, labels):
    text = "".join(f"{label},{number}\n" for number, label in enumerate(labels))
    return read_file(saved(f"Date,GDP\n{text}"))


@pytest.mark.parametrize("spelling", ["{}:{}", "{}:0{}", "{}.0{}", "{}{}"])
def test_numbered_quarters_are_not_january_to_april(saved, spelling):
    labels = [spelling.format(year, quarter) for year in (1990, 1991) for quarter in (1, 2, 3, 4)]
    reading = series(saved, labels)
    assert reading.monthly.dropna().index.month.tolist() == [3, 6, 9, 12] * 2
    assert str(reading.monthly.index[0]) == "1990-03" and not reading.notes


def test_a_quarter_dated_by_its_middle_is_not_known_before_its_end(saved):
    monthly = series(saved, [f"2023-{month:02}-15" for month in (2, 5, 8, 11)]).monthly
    assert monthly.dropna().index.month.tolist() == [3, 6, 9, 12]


@pytest.mark.parametrize("order", [1, -1])
def test_monthly_dates_that_a_spreadsheet_mangled_are_refused(saved, order):
    months = [(year, month) for year in (23, 24) for month in range(1, 13)][::order]
    with pytest.raises(InputError, match="day and month have been swapped"):
        series(saved, [date(2000 + year, 1, month) for year, month in months])
    with pytest.raises(InputError, match="takes Jan-24 for 24 January"):
        series(saved, [date(2025, month, year) for year, month in months])


def test_day_numbers_of_sas_and_stata_draw_a_note(saved):
    assert "60 years too early" in series(saved, [21945, 21974]).notes[0]
    assert not series(saved, [43861, 43890]).notes


@pytest.mark.parametrize("mark", ["0", "-99.99"])
def test_a_mark_for_a_missing_yield_is_refused_whatever_the_units(saved, mark):
    path = saved(f"Date,1y,10y\n{ROWS.replace('2.4', mark)}")
    with pytest.raises(InputError, match=r"row 3, column '10y'.*`missing`"):
        read_file(path, units="percent")
    assert read_file(path, missing=[mark]).monthly[120].isna().tolist() == [False, True]


def test_a_true_zero_is_kept(saved):
    path = saved("Date,1m,3m,10y\n2020-02,1.45,1.27,1.13\n2020-03,0,0.11,0.7\n")
    assert read_file(path).monthly.at["2020-03", 1] == 0


def test_a_mark_among_macro_values_draws_a_note(saved):
    reading = read_file(saved("Date,IP,BALANCE\n2024-01,100,-80\n2024-02,-999,-99\n"))
    assert reading.notes[0].endswith("`missing`: IP (-999).")
