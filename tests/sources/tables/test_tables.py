"""A table as people save it gives the clean table's panel, or a message that says where to look."""

import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from macroterm import storage
from macroterm.errors import InputError
from macroterm.panels.calendar import months
from macroterm.panels.macro import MacroPanel
from macroterm.sources.describe import read_any, read_file

INDEX = months("2019-01", "2020-06")
CLEAN = pd.DataFrame(
    np.round(np.random.default_rng(0).uniform(1, 6, (len(INDEX), 3)), 3), INDEX, [3, 12, 120]
)
TEXT = "Date,3m,1y,10y\n2020-01-31,1.5,2.5,3.5\n2020-02-28,1.6,2.6,3.6\n2020-03-31,1.7,2.7,3.7\n"
seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


def same(reading, expected=CLEAN):
    pd.testing.assert_frame_equal(reading.monthly, expected, check_exact=True)


@st.composite
def as_people_save_it(draw):
    def pick(*options):
        return draw(st.sampled_from(options))

    delimiter = pick(",", ";", "\t", "|")
    mark, sign = pick(".", ","), pick("", "%", " %")
    edge = pick("start", "end")
    spelling = pick("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%Y%m", "serial")
    headings = pick(("3", "12", "120"), ("3 Mo", "1 Yr", "10 Yr"), ("3m", "SVENY01", "10Y"))
    days = INDEX.to_timestamp(how=edge).normalize()
    serials = (days - pd.Timestamp("1899-12-30")).days
    dates = list(map(str, serials)) if spelling == "serial" else days.strftime(spelling)
    cells = CLEAN.map(lambda value: str(value).replace(".", mark) + sign).to_numpy()
    if draw(st.booleans()):
        header = ["Date", "Maturity", "Yield"]
        pairs = zip(dates, cells, strict=True)
        rows = [[d, h, v] for d, row in pairs for h, v in zip(headings, row, strict=True)]
    else:
        header = [pick("Date", "Échéance", ""), *headings]
        rows = [[day, *row] for day, row in zip(dates, cells, strict=True)]
    rows = rows[:: pick(1, -1)]
    rows.insert(draw(st.integers(0, len(rows))), pick([], [""] * len(header)))
    title = pick([], [["Zero yields in € markets"], ["As of", "2020-07-01"], []])
    pad, case, tail = pick("", "  "), pick(str, str.upper, str.lower), pick("", delimiter)
    lines = [
        delimiter.join(f'"{c}"' if delimiter in c else f"{pad}{c}{pad}" for c in row) + tail
        for row in [*title, header, *rows, *pick([], [["Source: a central bank"]])]
    ]
    text = case(pick("\n", "\r\n", "\r").join(lines))
    return text.encode(pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"))


@seeded
@given(as_people_save_it())
def test_any_mix_of_habits_gives_the_clean_panel(saved, content):
    same(read_file(saved(content)))


@seeded
@given(
    st.integers(0, len(TEXT)),
    st.integers(0, 4),
    st.binary(max_size=3) | st.sampled_from([b'"', b",", b"\n"]),
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(saved, start, length, junk):
    content = TEXT.encode()
    try:
        description, rows = read_any(saved(content[:start] + junk + content[start + length :]))
    except InputError as error:
        assert "table.csv" in str(error)
    else:
        assert "table.csv" in description and np.isfinite(rows.iloc[:, 2]).all()


def test_workbooks_parquet_and_archives(saved, workbook, zipped, tmp_path):
    dated = CLEAN.set_axis(INDEX.to_timestamp()).rename(columns=str)
    rows = [[None, "Date", 3, 12, 120], *([None, *row] for row in dated.itertuples())]
    same(read_file(saved(workbook({"Notes": [["Read me"]], "Data": [["Title"], [], *rows]}))))
    for frame in (dated, dated.set_axis(INDEX), dated.reset_index()):
        same(read_file(saved(frame.to_parquet())))
    same(read_file(saved(gzip.compress(dated.to_csv().encode()))))
    same(read_file(saved(zipped({"a.csv": dated.to_csv(), "__MACOSX/._a.csv": "x"}))))
    storage.write_yields(CLEAN, tmp_path / "own.parquet")
    same(read_file(tmp_path / "own.parquet"))


def test_a_cell_formatted_as_percent_is_read_as_it_shows(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Date", "3m", "1y", "10y"])
    for month, *values in (CLEAN / 100).itertuples():
        book.active.append([str(month), *values])
        for cell in book.active[book.active.max_row][1:]:
            cell.number_format = "0.00%"
    book.save(tmp_path / "curve.xlsx")
    same(read_file(tmp_path / "curve.xlsx"))


def test_several_sheets_need_a_choice_and_bad_properties_do_no_harm(saved, workbook, zipped):
    rows = [line.split(",") for line in TEXT.splitlines()]
    content = workbook({"DE": rows, "FR": rows[:3]})
    with pytest.raises(InputError, match="Set `sheet`"):
        read_file(saved(content))
    with pytest.raises(InputError, match=r"no sheet 'IT'.*'DE', 'FR'"):
        read_file(saved(content), sheet="IT")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["docProps/core.xml"] = b"<broken"
    assert len(read_file(saved(zipped(parts)), sheet="fr").monthly) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2.6", "n.v.t.", "row 3, column '1y': 'n.v.t.' is not a number"),
        ("2.6", "260", "row 3, column '1y': 260 looks like basis points"),
        ("2.6", "2,6", "row 3, column 5: '3.6' has no heading"),
        ("2.6", '"2.6', "row 3: a quotation mark"),
        ("1.6,2.6,3.6", ".016,.026,.036", "row 3, column '10y': 0.036 .* looks like a decimal"),
        (
            "2020-02-28",
            "2020-01-31",
            "row 3, column '3m': 2020-01-31 has 1.6 here and 1.5 in row 2",
        ),
        ("2020-01-31", "2020-01-32", "row 2, column 'Date': '2020-01-32' is not a date"),
        ("2020-02-28", "", "row 3, column 'Date': the date is missing"),
        ("2020-02-28", "#REF!", "row 3, column 'Date': '#REF!' is not a date"),
        ("2020-03-31,1.7,2.7,3.7", "2020-03-31;1.7;2.7;3.7", "row 4, column 'Date'"),
        ("2020-03-31", "Date,10y,1y,3m\n2020-03-31", "row 4: text or another header"),
        ("10y", "12m", "columns 3 and 4 .* both hold 12"),
        ("1y,", "Date,", "several columns 'Date'"),
        ("3m,1y,10y", "2,5,10", "months or years. Set `maturity_unit`"),
        ("Date,3m,1y,10y\n", "", "no table of dated rows"),
        ("2.7,3.7\n", "2.", "row 4: the file ends in the middle"),
    ],
)
def test_a_fault_is_refused_with_its_place(saved, old, new, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read_file(saved(TEXT.replace(old, new)))


@pytest.mark.parametrize(("units", "factor"), [("decimal", 0.01), ("basis_points", 100)])
def test_other_units_are_refused_until_stated(saved, units, factor):
    path = saved((CLEAN * factor).to_csv())
    with pytest.raises(InputError, match=r"table.csv, row \d+, column '\d+'.*Set `units`"):
        read_file(path)
    pd.testing.assert_frame_equal(read_file(path, units=units).monthly, CLEAN)


def test_rates_near_zero_are_real_if_the_config_or_the_cells_say_so(saved):
    text = "Date,3m,10y\n2020-01,-0.1{0},0.05{0}\n2020-02,-0.15{0},0.0{0}\n"
    assert read_file(saved(text.format("")), units="percent").monthly.iat[0, 0] == -0.1
    assert read_file(saved(text.format("%"))).monthly.iat[0, 0] == -0.1
    with pytest.raises(InputError, match="has percent signs"):
        read_file(saved(text.format("%")), units="decimal")


def test_one_column_of_decimals_is_refused(saved):
    with pytest.raises(InputError, match=r"column '12'.*a decimal among percentages"):
        read_file(saved((CLEAN / [1, 100, 1]).to_csv()))


def test_a_skipped_month_is_reported_and_keeps_its_place(saved):
    path = saved(CLEAN.drop(INDEX[4:6]).to_csv())
    expected = CLEAN.copy()
    expected.iloc[4:6] = np.nan
    same(read_file(path), expected)
    assert "No data for 2019-05 to 2019-06" in read_any(path)[0]


def test_daily_yields_give_month_ends_or_means(saved):
    days = pd.bdate_range("2020-01-01", "2020-03-10")
    daily = pd.DataFrame({"1y": 1 + days.day / 100, "30y": 3.0}, days)
    daily.loc["2020-01-31"] = np.nan  # a holiday
    daily.loc["2020-02-12":, "30y"] = np.nan  # discontinued
    path = saved(pd.concat([daily, daily[:1]]).to_csv())
    reading = read_file(path)
    np.testing.assert_allclose(reading.monthly, [[1.30, 3], [1.28, np.nan], [1.10, np.nan]])
    assert "as of 2020-03-10, before its end" in reading.notes[-1]
    means = read_file(path, monthly="mean").monthly[12]
    np.testing.assert_allclose(means, daily["1y"].resample("ME").mean())


def test_headings_can_be_years_or_be_named(saved):
    years = saved(TEXT.replace("3m,1y,10y", "0.25,1,10"))
    assert list(read_file(years, maturity_unit="years").monthly) == [3, 12, 120]
    named = saved(TEXT.replace("3m,1y,10y", "bill,note,bond"))
    reading = read_file(named, maturities={"Bond": 120, "bill": 3})
    assert reading.monthly.iloc[0].to_dict() == {3: 1.5, 120: 3.5}
    assert "note" in reading.notes[0]


def test_the_treasury_s_headings_draw_a_hint_at_par_yields(saved):
    assert "par_semiannual" in read_file(saved(TEXT.replace("10y", "10 Yr"))).notes[0]


def test_compounding_is_converted(saved):
    path = saved(TEXT)
    assert np.exp(read_file(path, quotes="annual").monthly.iat[0, 1] / 100) == pytest.approx(1.025)
    flat = read_file(saved("Date,6m,2y,5y\n2020-01,4,4,4\n"), quotes="par_semiannual").monthly
    assert list(flat) == list(range(6, 61))
    np.testing.assert_allclose(flat, 200 * np.log(1.02))


def test_macro_tables_wide_long_and_as_the_pipeline_writes_them(saved, tmp_path):
    wide = "Year;Month;HICP;Prêts;Remarks\n2020;1;101,5;21.500,5;ok\n2020;2;102;21.600;\n"
    long = "series,date,value\nHICP,2020-01,101.5\nPrêts,2020-01,21500.5\n"
    long += "hicp,2020-02,102\nPrêts,2020-02,21600\n"
    levels = pd.DataFrame({"HICP": [101.5, 102], "Prêts": [21500.5, 21600]}, INDEX[12:14])
    same(read_file(saved(wide.encode("cp1252"))), levels)
    same(read_file(saved(long)), levels)
    storage.write_macro(MacroPanel(levels, {"HICP": "growth_12"}), tmp_path / "own.parquet")
    assert read_file(tmp_path / "own.parquet").codes == {"HICP": "growth_12"}
    assert list(read_file(saved(long), series=["hicp"]).monthly) == ["HICP"]


def test_a_quarter_dated_by_its_start_is_not_known_before_its_end(saved):
    rows = [f"2020-{m:02}-01,{m},{m if m % 3 == 1 else ''}" for m in range(1, 8)]
    monthly = read_file(saved("\n".join(["date,CPI,GDP", *rows]))).monthly
    assert monthly["GDP"].dropna().index.month.tolist() == [3, 6, 9]
    assert monthly["CPI"].dropna().index.month.tolist() == list(range(1, 8))


def test_a_series_is_not_taken_for_serial_dates(saved):
    text = "year,GDP,CPI\n2019,21500,101\n2020,21600,102\n"
    assert read_file(saved(text)).monthly.at["2020-12", "GDP"] == 21600
    with pytest.raises(InputError, match=r"dated rows.*'FY19'.*row 2"):
        read_file(saved(text.replace("\n20", "\nFY")))
