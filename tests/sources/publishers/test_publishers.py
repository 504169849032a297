"""Each publisher's layout: made-up files always, and the real ones where they are at hand."""

import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.panels.macro import MacroPanel
from macroterm.settings.sources import SOURCES
from macroterm.sources.describe import read_any, read_file
from macroterm.sources.recognise import read_source


@pytest.fixture
def made_up(published, saved):
    return lambda name: saved(published[name], name)


def test_gsw_skips_holidays_and_extrapolates_only_on_request(made_up):
    path = made_up("feds200628.csv")
    curve = read_source(SOURCES["gsw"], path).monthly
    assert list(curve) == list(range(1, 25))
    assert curve.iat[-1, 11] == pytest.approx(4.27 - 2 * (1 - np.exp(-1)))
    longer = read_source(SOURCES["gsw"], path, extrapolate=True)
    assert longer.monthly.iat[-1, 359] == pytest.approx(4.27 - 2 / 30)
    assert any("extrapolated" in note for note in longer.notes)


def test_gsw_with_rounded_parameters_is_refused(published, saved):
    with pytest.raises(InputError, match=r"row 7, column 'SVENY01'.*all its digits"):
        read_file(saved(published["feds200628.csv"].replace(b"4.27,", b"4,")))


@pytest.mark.parametrize(
    ("name", "kind", "last_row"),
    [
        ("feds200805.csv", "TIPS", {60: -0.25, 120: 0.5}),
        ("current.csv", "FRED-MD", {"INDPRO": 123, "UNRATE": 5}),
        ("GDPC1.csv", "FRED series", {"GDPC1": 60.5}),
        ("FBFITTED.txt", "yields", {1: 1.5, 12: 2.5, 120: 3.5}),
        ("LW_monthly.xlsx", "yields", {1: 1.5, 12: 2.5}),
        ("liq_data_1962_2025.txt", "Pastor", {"level": -0.01, "innovation": 0.02, "traded": 0.03}),
    ],
)
def test_layouts_are_recognised(made_up, name, kind, last_row):
    reading = read_file(made_up(name))
    assert kind in reading.kind and str(reading.monthly.index[-1]) == "2015-12"
    assert reading.monthly.iloc[-1].dropna().to_dict() == last_row
    assert reading.monthly.min().min() > -1


def test_the_survey_stands_at_the_last_month_of_its_quarter(made_up):
    survey = read_file(made_up("medianGrowth.xlsx")).monthly
    assert survey.loc["2014-06", ["dpgdp3", "drgdp2"]].tolist() == [2.5, 2.5]
    assert survey["dpgdp5"].dropna().to_dict() == {pd.Period("2015-12"): 1.25}


def test_acm_from_the_monthly_sheet_of_an_xls_file(made_up):
    path = made_up("ACMTermPremium.xls")
    assert read_file(path).monthly["ACMTP10"].tolist() == [-0.5, -0.75, -1]
    assert read_file(path, sheet="ACM Daily").monthly.to_numpy().tolist() == [[1.25, -1.25]]


@pytest.mark.parametrize("case", [str, str.lower])
def test_crsp_prices_become_yields(saved, case):
    rows = [
        f"{2000046 + years},Bond,{day},{100 * np.exp(-rate * years)},9"
        for years in range(1, 6)
        for day, rate in (("19900131", 0.08), ("19900228", 0.07))
    ]
    header = "KYTREASNOX,TTERMLBL,MCALDT,TMNOMPRC,TMYTM"
    text = case("\n".join([header, "2000047,Bond,,,", *rows, "2000001,Bill,19900131,99,9"]))
    curve = read_file(saved(text)).monthly
    assert list(curve) == [12, 24, 36, 48, 60]
    np.testing.assert_allclose(curve, [[8] * 5, [7] * 5])
    with pytest.raises(InputError, match=r"row 14, column .* -99 is no price"):
        read_file(saved(text + "\n2000047,Bond,19900330,-99,9"))


@pytest.mark.parametrize("source", ["gsw", "tips", "fred_md", "GDPC1", "liquidity", "spf_growth"])
def test_another_file_under_a_source_s_name_is_refused(made_up, source):
    with pytest.raises(InputError, match=r"TCU\.csv .* should be"):
        read_source(SOURCES[source], made_up("TCU.csv"))


# The last month, and one value in it as the file shows it.
REAL = {
    "data/2016-02.csv": ("2016-01", "RPI", 14270.6),
    "data/2026-05-md.csv": ("2026-04", "INDPRO", 102.4963),
    "data/ACMTermPremium.csv": ("2025-06", "ACMY01", 3.9636),
    "data/AHETPI.csv": ("2025-12", "AHETPI", 31.76),
    "data/CPIAUCSL.csv": ("2026-04", "CPIAUCSL", 332.407),
    "data/DSPIC96.csv": ("2024-12", "DSPIC96", 17687.7),
    "data/FBFITTED.txt": ("2000-12", 120, 5.097),
    "data/GDPC1.csv": ("2026-03", "GDPC1", 24152.656),
    "data/HSN1F.csv": ("2024-12", "HSN1F", 698),
    "data/LW_monthly.xlsx": ("2022-12", None, None),
    "data/TCU.csv": ("2025-08", "TCU", 75.8401),
    "data/THREEFYTP10.csv": ("2026-06", "THREEFYTP10", 0.6842),
    "data/USREC.csv": ("2026-01", "USREC", 0),
    "data/UnsmFB_70-09.txt": ("2009-12", 3, 0.056),
    "data/feds200628.csv": ("2025-09", 12, 3.6945),
    "data/feds200805.csv": ("2025-09", None, None),
    "data/liq_data_1962_2025.txt": ("2025-12", "traded", -0.0362),
    "data/medianGrowth.xlsx": ("2026-03", None, None),
    "data/prob.xlsx": ("2024-06", None, None),
    "samples/DGS1MO-old-header.csv": ("2024-02", "DGS1MO", 5.49),
    "samples/feds200628_head.csv": ("1961-07", None, None),
    "samples/feds200805-2014-layout.csv": ("2014-09", 24, -0.7631),
    "samples/feds200805_head.csv": ("1999-01", None, None),
    "samples/fred-md-2019-10.csv": ("2019-09", "INDPRO", 109.5174),
    "samples/fred-md-2025-11.csv": ("2025-10", "CLAIMSx", 226750),
}


@pytest.mark.parametrize("name", REAL)
def test_a_real_file_keeps_its_last_month(real_data, name):
    last, column, value = REAL[name]
    monthly = read_file(real_data / name).monthly
    assert str(monthly.index[-1]) == last and monthly.iloc[-1].notna().any()
    if column:
        assert monthly[column].iloc[-1] == pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize(("name", "prefix"), [("feds200628", "SVENY"), ("feds200805", "TIPSY")])
def test_real_curves_equal_the_published_yields_at_every_month_end(real_data, name, prefix):
    path = real_data / f"data/{name}.csv"
    header = next(n for n, line in enumerate(path.read_text().splitlines()) if line[:5] == "Date,")
    daily = pd.read_csv(path, skiprows=header, index_col=0, parse_dates=True).filter(like=prefix)
    expected = daily.dropna(how="all").to_period("M").groupby(level=0).tail(1)
    curve = read_file(path).monthly.loc[expected.index, [12 * int(c[5:]) for c in expected]]
    np.testing.assert_allclose(curve, expected, atol=1e-3)


@pytest.mark.filterwarnings("ignore:Cannot parse header")
def test_real_files_agree_with_pandas(real_data):
    folder = real_data / "data"
    fred_md = pd.read_csv(folder / "2026-05-md.csv", index_col=0)
    reading = read_file(folder / "2026-05-md.csv")
    np.testing.assert_allclose(reading.monthly, fred_md[1:])
    assert reading.codes == fred_md.iloc[0].to_dict()
    fama_bliss = np.loadtxt(folder / "UnsmFB_70-09.txt", skiprows=1)[:, 1:]
    np.testing.assert_array_equal(read_file(folder / "UnsmFB_70-09.txt").monthly, fama_bliss)
    survey = pd.read_excel(folder / "prob.xlsx", sheet_name="RECESS")
    ours = read_source(SOURCES["spf_recession"], folder / "prob.xlsx").monthly
    np.testing.assert_array_equal(ours["RECESS2"][::3], survey["RECESS2"])


@pytest.mark.parametrize("name", ["data/2016-02.csv", "data/2026-05-md.csv"])
def test_renamed_series_are_found_under_either_name(real_data, name):
    panel = MacroPanel(read_file(real_data / name).monthly)
    for names in (["PPIFGS", "WPSFD49207"], ["AMBSL", "BOGMBASE"], ["VXOCLSx", "VIXCLSx"]):
        old, new = panel.select(names).to_numpy().T
        np.testing.assert_array_equal(old, new)


def test_the_tips_gap_is_reported_and_the_appendix_is_no_input(real_data):
    assert "No data for 2014-09 to 2022-09" in read_any(real_data / "data/feds200805.csv")[0]
    with pytest.raises(InputError, match="no table of dated rows"):
        read_file(real_data / "samples/FRED-MD_updated_appendix.csv")
