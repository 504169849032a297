from datetime import date
from pathlib import Path

import numpy as np
import pytest
import yaml

from macroterm import storage
from macroterm.errors import InputError
from macroterm.panels.returns import at_maturities
from macroterm.settings.config import load_config
from macroterm.settings.data import DataSettings
from macroterm.settings.loading.problems import checked
from macroterm.settings.sources import SOURCES, fred_md_vintage
from macroterm.sources.build import build_curve, build_macro
from macroterm.sources.describe import read_file
from macroterm.sources.fetching.locate import Locator, best_name, local_copy
from macroterm.sources.fetching.staleness import old_data_warnings

ROOT = Path(__file__).parents[2]
CURVE = "Date,1y,2y,5y\n2014-01,1,2,5\n2014-03,2,3,6\n"


def files(kind, name, folder=None, **data):
    locator = Locator(DataSettings(**data), folder and str(folder), True)
    return [(item, item.path) for item in locator.inputs(kind, name)]


def own_curve(path, short_end=None, interpolate=False):
    data = {"curves": {"mine": {"file": str(path)}}}
    own = DataSettings(**data).curves["mine"]
    return build_curve("mine", files("yields", "mine", **data), own, interpolate, short_end)


@pytest.fixture(scope="module")
def bundled():
    return build_curve("bundled", files("yields", "bundled"))


def test_the_bundled_curve_is_complete_and_says_what_it_is(bundled):
    yields, record = bundled
    assert list(yields) == list(range(3, 121)) and yields.notna().all(axis=None)
    assert (record.first_month, record.last_month) == ("1959-01", "2026-07")
    assert record.inputs[0].address == "data/bundled/2026-08-md.csv"
    assert "flatters forecasts at short horizons" in record.notes[0]


def test_the_bundled_curve_is_near_monthly_averages_of_gsw(bundled, real_data):
    gsw = read_file(real_data / "data/feds200628.csv", monthly="mean").monthly
    errors = (bundled[0] - gsw).loc["1972":"2025", 12:120:12].dropna(axis=1, how="all")
    assert (100 * np.sqrt((errors**2).mean()) < 20).all() and errors.shape[1] >= 9


def test_the_bundled_macro_panel_reports_october_2025():
    macro, record = build_macro("bundled", files("macro", "bundled"))
    assert np.isnan(macro.levels.at["2025-10", "CPIAUCSL"]) and macro.codes["CPIAUCSL"] == 6
    assert any("Missing in 2025-10" in note for note in record.notes)


def test_a_maturity_is_refused_by_name_or_interpolated_on_request(saved):
    with pytest.raises(InputError, match="36 months"):
        at_maturities(own_curve(saved(CURVE))[0], [24, 36])
    yields, record = own_curve(saved(CURVE), interpolate=True)
    np.testing.assert_allclose(yields[36], [3, np.nan, 4])
    assert list(yields) == list(range(12, 61))
    assert "No data for 2014-02" in record.notes[0] and "Interpolated" in record.notes[1]


@pytest.mark.parametrize(("quotes", "coupons"), [("par_annual", 1), ("annual", 2), (None, 2)])
def test_the_record_says_how_often_the_curves_bonds_pay(saved, quotes, coupons):
    data = {"curves": {"mine": {"file": str(saved(CURVE)), "quotes": quotes}}}
    own = DataSettings(**data).curves["mine"]
    assert build_curve("mine", files("yields", "mine", **data), own)[1].coupons_a_year == coupons


def test_short_yields_come_from_the_named_curve(saved, bundled):
    yields, record = own_curve(saved(CURVE), short_end=bundled)
    assert list(yields) == [*range(3, 13), 24, 60] and yields.at["2014-01", 12] == 1
    assert yields.at["2014-01", 3] == bundled[0].at["2014-01", 3]
    assert len(record.inputs) == 2
    with pytest.raises(InputError, match="no maturity below 3 months"):
        own_curve(saved(CURVE.replace("1y", "3m")), short_end=bundled)


def test_own_series_extend_a_panel(saved, published, tmp_path):
    saved(published["current.csv"], "2016-01.csv")
    saved("month,HICP,WPSFD49207\n2016-01,100,7\n2016-02,101,8\n", "own.csv")
    base = build_macro("fred_md", files("macro", "fred_md", tmp_path))

    def extended(transforms):
        data = {"macro_panels": {"mine": {"file": "own.csv", "transforms": transforms}}}
        own = DataSettings(**data).macro_panels["mine"]
        return build_macro("mine", files("macro", "mine", tmp_path, **data), own, base)

    macro, record = extended({"hicp": "growth_12"})
    assert macro.codes == {"INDPRO": 5, "PPIFGS": 6, "UNRATE": 2, "HICP": "growth_12"}
    assert macro.levels["PPIFGS"].dropna().tolist() == [7, 8] and len(macro.levels) == 26
    assert "takes the place" in record.notes[-1]
    with pytest.raises(InputError, match=r"names 'HCIP'.*`data\.macro_panels\.mine`"):
        extended({"HCIP": 5})


def test_series_added_to_a_vintage_end_with_it(saved, published, tmp_path):
    saved(published["current.csv"], "2016-02.csv")
    for series in ("AHETPI", "DSPIC96", "HSN1F", "TCU"):
        saved(published[f"{series}.csv"] + b"2016-01-01,70\n", f"{series}.csv")
    macro, record = build_macro("fred_md_2016", files("macro", "fred_md_2016", tmp_path))
    assert record.last_month == "2015-12" and macro.levels["TCU"].iloc[-1] == 62.5
    assert record.inputs[-1].last_date == "2016-01"


@pytest.mark.parametrize(
    ("settings", "today", "count"),
    [
        ({}, date(2016, 5, 1), 1),
        ({}, date(2016, 4, 30), 0),
        ({"end": "2015-12"}, date(2016, 5, 1), 0),
        (yaml.safe_load((ROOT / "config/papers.yaml").read_bytes()), date(2016, 5, 1), 0),
    ],
)
def test_only_a_run_up_to_the_present_warns_of_old_data(
    saved, published, tmp_path, settings, today, count
):
    saved(published["feds200628.csv"], "feds200628.csv")
    _, record = build_curve("gsw", files("yields", "gsw", tmp_path))
    storage.write_record(record, tmp_path / "yields_gsw.json")
    config = load_config({"data": {"yields": "gsw"}} | settings)
    warnings = old_data_warnings(config, tmp_path, today)
    assert len(warnings) == count
    assert all("end in 2015-12" in text and "`local_data`" in text for text in warnings)


def test_the_names_that_a_source_goes_by():
    names = ["2016-02.csv", "fred-md-2025-11.csv", "2026-05-md.csv", "2026-05-qd.csv"]
    names += ["current.csv", "liq_data_1962_2024.txt", "liq_data_1962_2025.txt"]
    assert best_name(SOURCES["fred_md"], names) == "2026-05-md.csv"
    assert best_name(SOURCES["fred_md"], [*names, "2026-rev-05-md.csv"]) == "2026-rev-05-md.csv"
    assert best_name(fred_md_vintage("2025-11"), names) == "fred-md-2025-11.csv"
    assert best_name(fred_md_vintage("2025-12"), names) is None
    assert best_name(SOURCES["liquidity"], names) == "liq_data_1962_2025.txt"
    assert best_name(SOURCES["acm"], ["acmtermpremium.CSV"]) == "acmtermpremium.CSV"


@pytest.mark.parametrize(("dated", "wins"), [("2015-06.csv", False), ("2016-02.csv", True)])
def test_current_csv_competes_by_its_last_month(saved, published, tmp_path, dated, wins):
    saved(published["current.csv"], "current.csv")
    saved("", dated)
    assert local_copy(SOURCES["fred_md"], tmp_path).name == (dated if wins else "current.csv")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"yields": "gws"}, "`yields` names 'gws': choose from bundled, gsw"),
        ({"interpolate": ["mine"]}, "`interpolate` names 'mine'"),
        ({"curves": {"GSW": {"file": "f"}}}, "is taken"),
        ({"curves": {"a": {"file": "f", "short_end": "b"}}}, "short_end` names 'b'"),
        ({"curves": {"a": {"file": "f", "encoding": "ansi?"}}}, "text encoding"),
        ({"macro_panels": {n: {"file": "f", "extends": b} for n, b in ("ab", "ba")}}, "leads back"),
        ({"downloads": {"addresses": {"gws": "http://127.0.0.1/f"}}}, "names 'gws'"),
        ({"downloads": {"mirror": "/a/folder"}}, "starts with http"),
        ({"downloads": {"mirror": "http://me:word@127.0.0.1"}}, "netrc"),
    ],
)
def test_impossible_settings_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        checked(DataSettings, data, "data")
