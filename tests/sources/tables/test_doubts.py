"""What is in doubt is noted or refused, and the advice of each message gives the right values."""

import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.sources.describe import read_file

MONTHS = ["2021-01", "2021-02", "2021-03"]
YEARS, YIELDS = [0.5, 1.5, 3, 9], [1.2, 1.5, 2.1, 2.6]
CURVE = dict(zip([6, 18, 36, 108], YIELDS, strict=True))
PRICES = [np.exp(-rate * years / 100) for rate, years in zip(YIELDS, YEARS, strict=True)]
PLAIN = "date,6m,18m,3y,9y"


def line(label, cells):
    return ",".join(map(str, [label, *cells]))


def table(*head, values=YIELDS):
    return "\n".join([*head, *(line(month, values) for month in MONTHS)]) + "\n"


def titles(what="yield"):
    return line("Title", [f"Zero-coupon {what} - {years} yrs" for years in YEARS])


def codes(start):
    return line("Series ID", [f"{start}{100 * years:g}D" for years in YEARS])


def assert_curve(reading, noted=None):
    assert reading.monthly.iloc[0].to_dict() == pytest.approx(CURVE)
    assert any(noted in note for note in reading.notes) if noted else not reading.notes


@pytest.mark.parametrize("step", [1, -1])
def test_words_overrule_an_unknown_code_with_a_note(saved, step):
    path = saved(table(*[titles(), codes("ZR")][::step]))
    assert_curve(read_file(path), "'ZR50D' is read as 6 months")
    assert read_file(path, maturities={"ZR900D": 30}).monthly.iloc[0].to_dict() == {30: 2.6}


def test_words_overrule_an_unknown_code_in_a_long_table(saved):
    rows = [
        f"2021-01,ZR{100 * years:g}D,Zero rate at {years} years,{rate}\n"
        for years, rate in zip(YEARS, YIELDS, strict=True)
    ]
    assert_curve(read_file(saved("".join(["date,code,title,value\n", *rows]))), "disagree")


@pytest.mark.parametrize("head", [[codes("FZCY")], [titles(), codes("FZCY")]])
def test_a_known_code_needs_no_title_and_no_note(saved, head):
    assert_curve(read_file(saved(table(*head))))


@pytest.mark.parametrize(
    ("head", "noted"),
    [
        (["Maturity,6m,18m,3y,10y", PLAIN], "'10y' is read as 108 months"),
        (["Maturity (years),0.5,1.5,3,10", PLAIN], "disagree"),
        (["Maturity (years),0.5,1.5,3,9", codes("ZR")], "disagree"),
        (["Set" + ",Bonds up to 30 years" * 4, "date,B6M,B18M,B3Y,B9Y"], "disagree"),
        (["date,TB182D,TB547D,TB1095D,TB3285D"], "taken for days"),
        (["Par yield curve", "date,zero 6m,zero 18m,zero 3y,zero 9y"], "`quotes`"),
        (["Term premia", PLAIN], "premia"),
        (["In basis points", PLAIN], "`units`"),
        (["Discount factors", PLAIN], "can only be yields"),
        (["Zero curve from swaps", PLAIN], None),
        (["id,label,text", "B.3YR,3 year,Yield at 3 years", "date,B.6M,B.18M,B.3YR,B.9YR"], None),
    ],
)
def test_conflicting_evidence_is_noted(saved, head, noted):
    assert_curve(read_file(saved(table(*head)), "yields"), noted)


def test_a_zigzag_is_noted_and_can_be_left_out(saved):
    path = saved(table(f"{PLAIN},2y", values=[*YIELDS, 4.5]))
    assert "`maturities`" in read_file(path).notes[0]
    assert_curve(read_file(path, maturities={"6m": 6, "18m": 18, "3y": 36, "9y": 108}), "2y")


@pytest.mark.parametrize("face", [1, 100])
@pytest.mark.parametrize(
    "head",
    [
        ["Discount factors", PLAIN],
        ["Zero-coupon bond prices", PLAIN],
        ["date,DF 6M,DF_18M,DF3Y,DF 9Y"],
        ["Zero-coupon interest rates", titles("discount factor"), codes("X")],
    ],
)
def test_discount_factors_give_their_yields(saved, head, face):
    path = saved(table(*head, values=[face * price for price in PRICES]))
    assert_curve(read_file(path), "discount factors")


@pytest.mark.parametrize(("face", "units"), [(1, None), (1, "decimal"), (100, None)])
def test_unnamed_discount_factors_are_refused(saved, face, units):
    path = saved(table(PLAIN, values=[face * price for price in PRICES]))
    with pytest.raises(InputError, match="`quotes` to discount_factors"):
        read_file(path, units=units)
    assert_curve(read_file(path, quotes="discount_factors"))
    stated = read_file(path, units="percent" if face == 1 else "basis_points")
    assert stated.monthly.iloc[0].tolist() == pytest.approx(PRICES)


def test_yields_cannot_be_called_discount_factors(saved):
    with pytest.raises(InputError, match="no discount factors"):
        read_file(saved(table(PLAIN)), quotes="discount_factors")


@pytest.mark.parametrize("head", ["Swap rates\ndate,1y,5y", "date,OIS 1Y,OIS 5Y"])
def test_swaps_are_named_as_par_rates(saved, head):
    path = saved(table(head, values=[4, 4]))
    assert "set `quotes` to par_annual" in read_file(path).notes[0]
    np.testing.assert_allclose(read_file(path, quotes="par_annual").monthly, 100 * np.log(1.04))


def test_further_terms_of_a_formula_are_named(saved):
    text = table("date,time,B1,B2,B3,T1,G1,G2", values=["noon", 8, -2, 1, 2.5, 0.2, -0.3])
    assert ": G1, G2. If these are further terms" in read_file(saved(text)).notes[-1]


@pytest.mark.parametrize(
    ("head", "encoding"),
    [
        ("日期,国债收益率:6个月,国债收益率:18个月,3年期国债收益率,9年期国债收益率", "utf-8"),
        ("日期,6月,18月,3年,9年", "gbk"),
        ("날짜,국고채(6개월),국고채(18개월),국고채(3년),국고채(9년)", "cp949"),
    ],
)
def test_east_asian_headings_make_a_curve(saved, head, encoding):
    monthly = read_file(saved(table(head).encode(encoding))).monthly
    assert monthly.iloc[0].to_dict() == CURVE


def test_maturities_among_other_series_draw_the_option_that_reads_them(saved):
    path = saved(table("date,A 6m,A 18m,A 3y,A 9y,CPI", values=[*YIELDS, 101]))
    assert "--kind yields" in read_file(path).notes[-1]
    assert_curve(read_file(path, "yields"), "CPI")


def test_a_long_curve_s_values_may_have_any_heading(saved):
    rows = "".join(f"2021-01,{n},{n}m,{rate},{rate + 1}\n" for n, rate in CURVE.items())
    reading = read_file(saved(f"date,Issue,Tenor,Mean rate,Forward rate\n{rows}"))
    assert reading.monthly.iloc[0].to_dict() == CURVE
    path = saved(f"date,Issue,Tenor,Mean rate,Top rate\n{rows}")
    with pytest.raises(InputError, match="`value_column`"):
        read_file(path)
    assert read_file(path, value_column="Mean rate").monthly.iloc[0].to_dict() == CURVE


SDMX = "".join(f"DIM{n},Name {n}," for n in range(16)) + "AREA,Area,TIME,Time,OBS_VALUE"


@pytest.mark.parametrize(
    ("periods", "spelt", "last"),
    [
        (["2021-01", "2021-02"], ["", ""], "2021-02"),
        (["2021-01", "2021-02"], ["Jan 2021", "Feb 2021"], "2021-02"),
        (["2021-01-29", "2021-02-26"], ["Jan-2021", "Feb-2021"], "2021-02"),
        (["2021-Q1", "2021-Q2"], ["Q1-2021", "Q2-2021"], "2021-06"),
        (["2020", "2021"], ["", ""], "2021-12"),
        (["2020", "2021"], ["2020", "2021"], "2021-12"),
    ],
)
def test_an_export_with_codes_and_their_labels(saved, periods, spelt, last):
    rows = [
        f"{'X,Some long words,' * 16}{area},Land {area},{period},{label},{45000 + step}\n"
        for area in ("AA", "BB")
        for step, (period, label) in enumerate(zip(periods, spelt, strict=True))
    ]
    path = saved("".join([f"{SDMX}\n", *rows]))
    assert read_file(path).monthly.loc[last].to_dict() == {"AA": 45001, "BB": 45001}
    assert list(read_file(path, select={"AREA": "BB"}).monthly.dropna().iloc[:, 0]) == [
        45000,
        45001,
    ]


def test_a_second_column_of_other_days_is_still_refused(saved):
    with pytest.raises(InputError, match="several columns"):
        read_file(saved("date,a,date,b\n2021-01-28,1,2021-01-29,2\n"))


def test_headings_and_cells_may_join_code_and_label(saved):
    rows = "".join(f"B:X(1.0),{a}: Land,2021-01,{n}\n" for n, a in enumerate(["AA", "BB"]))
    path = saved(f"ID,REF_AREA:Area,TIME_PERIOD:Time period,OBS_VALUE:Observation\n{rows}")
    assert read_file(path, select={"REF_AREA": "BB"}).monthly.to_numpy().tolist() == [[1]]


def test_years_date_the_rows_beside_a_day_of_the_last_update(saved):
    rows = "".join(f"2024-03-05,{geo},{y},{y - 2000}\n" for geo in "AB" for y in (2015, 2016))
    monthly = read_file(saved(f"LAST UPDATE,geo,TIME_PERIOD,OBS_VALUE\n{rows}")).monthly
    assert monthly.B.dropna().to_dict() == {pd.Period("2015-12"): 15, pd.Period("2016-12"): 16}


@pytest.mark.parametrize(
    "head", ["# Made: 2024-03-05\ngeo,TIME,Value", "Made on,2024-03-05\ngeo,Year,Value\n-,-,EUR"]
)
def test_years_date_the_rows_though_values_look_like_dates(saved, head):
    values = [1990.11, 1991.12, 1995.5, 1999.5, 2003.5]
    rows = "".join(f"A,{2015 + n},{value}\n" for n, value in enumerate(values))
    series = read_file(saved(f"{head}\n{rows}")).monthly.iloc[:, 0].dropna()
    assert series.tolist() == values and str(series.index[0]) == "2015-12"


@pytest.mark.parametrize("count", [3, 130])
@pytest.mark.parametrize("annual", [",7,8", ",,"])
def test_dates_run_across_any_number_of_series(saved, count, annual):
    rows = [f"Rate from 2006-08-03 on and on,S{n},{n},{n}.5,9{annual}\n" for n in range(count)]
    head = f"A title\nNote,Key,{','.join(MONTHS)},2020,2021\nOnly years,Y,,,,1,2\n"
    monthly = read_file(saved(head + "".join(rows))).monthly
    assert monthly.S2.dropna().tolist() == [2, 2.5, 9] and monthly.Y["2021-12"] == 2


def test_sheets_of_notes_are_passed_over_but_a_faulty_table_is_not(saved, workbook):
    data = [PLAIN.split(","), *([month, *YIELDS] for month in MONTHS)]
    notes = [["Bond", "Due"], ["A", "15 March 2031"], ["B", "never"], ["C", "15 March 2036"]]
    log = [["Date", "Change"], ["2020-01-05", "First"], ["2020-03-05", "Second"]]
    path = saved(workbook({"Log": log, "Data": data, "Notes": notes}))
    assert_curve(read_file(path), "'Log', 'Notes'")
    path = saved(workbook({"Broken": [*data, ["more", "text"], data[1]], "Data": data}))
    with pytest.raises(InputError, match=r"'Broken'.*`sheet`"):
        read_file(path)
    assert_curve(read_file(path, sheet="Data"))


@pytest.mark.parametrize("source", ["government bond prices", "discount factors"])
def test_what_a_curve_was_made_from_does_not_hide_what_it_is(saved, source):
    par = read_file(saved(table(f"Par yields derived from {source}", PLAIN)))
    stated = read_file(saved(table(PLAIN)), quotes="par_semiannual")
    assert par.monthly.equals(stated.monthly)
    with pytest.raises(InputError, match="forward rates"):
        read_file(saved(table(f"Forward rates derived from {source}", PLAIN)))
    low = [0.1, 0.3, 0.6, 1.3]
    reading = read_file(saved(table(f"Zero-coupon yields from {source}", PLAIN, values=low)))
    assert reading.monthly.iloc[0].tolist() == low


def test_low_yields_that_rise_with_maturity_are_not_taken_for_prices(saved):
    reading = read_file(saved(table("date,10y,20y", values=[0.7, 1.1])))
    assert reading.monthly.iloc[0].tolist() == [0.7, 1.1]


def test_a_sum_of_years_is_no_date(saved):
    rows = [f"{year},{country},1" for year in range(2010, 2020) for country in "AB"]
    with pytest.raises(InputError, match=r"row 22.*40290"):
        read_file(saved("\n".join(["year,country,value", *rows, "40290,Total,20\n"])))


def test_under_dates_across_a_row_of_units_is_named_and_passed_over(saved):
    reading = read_file(saved(f"{line('series', MONTHS)}\n,index,index,index\nCPI,1,2,3\n"))
    assert reading.monthly.to_dict("list") == {"CPI": [1, 2, 3]}
    assert any("being text" in note for note in reading.notes)


def test_a_column_after_dates_across_is_named_as_the_cause(saved):
    with pytest.raises(InputError, match="'unit' follows"):
        read_file(saved(f"{line('series', MONTHS)},unit\nCPI,1,2,3,index\n"))


def test_the_only_file_of_a_zip_is_read_whatever_its_name(saved, zipped):
    assert_curve(read_file(saved(zipped({"licensed_curve.csv": table(PLAIN)}), "curve.zip")))


@pytest.mark.parametrize("other", ["coupon rate", "inflation rate", "generated"])
def test_another_rate_is_not_taken_for_a_long_tables_yields(saved, other):
    rows = [line(month, [n, rate, 7]) for month in MONTHS for n, rate in CURVE.items()]
    path = saved("\n".join([f"date,maturity,zcy,{other}", *rows, ""]))
    with pytest.raises(InputError, match="`value_column`"):
        read_file(path, "yields")
    assert read_file(path, "yields", value_column="zcy").monthly.iloc[0].to_dict() == CURVE


def test_a_title_does_not_silence_the_doubt_about_a_code_of_par_yields(saved):
    reading = read_file(saved(table("Spot market", "date,DGS1,DGS2,DGS5,DGS10")))
    assert any("par_semiannual" in note for note in reading.notes)
