import io
import re
import zipfile

import numpy as np
import pandas as pd
import pytest

from macroterm.errors import InputError
from macroterm.panels.calendar import months
from macroterm.panels.macro import MacroPanel
from macroterm.panels.vintages import Vintages
from macroterm.settings.data import DataSettings, VintageFiles
from macroterm.sources import vintage_store
from macroterm.sources.build import vintages_record
from macroterm.sources.describe import read_file
from macroterm.sources.fetching.locate import Locator, release_of
from macroterm.sources.vintages import read_vintage_files

FRED_MD = "sasdate,A,B\nTransform:,5,2\n1/1/2020,100.1,3\n2/1/2020,{},\n,,\n"
LONG = """vintage,date,series,value
2020-02-10,2020-01-01,x,1
2020-03-05,2020-01-01,x,1.1
2020-03-25,2020-01-01,x,1.2
2020-03-25,2020-02-01,x,2
2020-05-01,2020-03-01,x,3
"""


def read(*paths, **settings):
    return read_vintage_files(paths, VintageFiles(file=str(paths[0]), **settings))


def restless_panels(rng):
    """Series that come, go and change places, with values that are revised and withdrawn."""
    table = pd.DataFrame(rng.normal(size=(60, 6)), months("1968-01", "1972-12"), list("abcdef"))
    for vintage in months("1970-06", "1972-12")[rng.random(31) < 0.8]:
        table = table.mask(rng.random(table.shape) < 0.05, rng.normal())
        names = list(rng.permutation(table.columns)[: rng.integers(4, 7)])
        levels = table.loc[: vintage - 1, names].iloc[rng.integers(3) :]
        levels = levels.mask(rng.random(levels.shape) < 0.03)
        yield vintage, MacroPanel(levels, {names[0]: int(rng.integers(1, 8)), names[1]: "growth_3"})


@pytest.mark.parametrize("rows_at_once", [100, 10**6])
def test_every_vintage_comes_back_from_the_store_in_any_order(tmp_path, monkeypatch, rows_at_once):
    monkeypatch.setattr(vintage_store, "ROWS_AT_ONCE", rows_at_once)
    rng = np.random.default_rng(0)
    panels = dict(restless_panels(rng))
    vintage_store.write_vintages(Vintages.of(panels.items()), tmp_path / "store.parquet")
    stored = vintage_store.read_vintages(tmp_path / "store.parquet")
    for vintage in rng.permutation(list(panels)):
        found = stored.panel(vintage)
        pd.testing.assert_frame_equal(found.levels, panels[vintage].levels, check_exact=True)
        assert found.codes == panels[vintage].codes
    whole = sum(panel.levels.count().sum() for panel in panels.values())
    assert len(pd.read_parquet(tmp_path / "store.parquet")) < whole / 2


@pytest.mark.parametrize(
    ("name", "month"),
    [
        *((name, "2024-03") for name in ("2024-03.csv", "FRED-MD_2024m03.csv", "v202403.xlsx")),
        *((name, "2024-03") for name in ("2024-rev-03-md.csv", "macro_2024_03_15.csv")),
        *((name, None) for name in ("2024.csv", "2024-13.csv", "2020-01_to_2024-03.csv")),
    ],
)
def test_a_name_gives_its_vintage(name, month):
    assert (release_of(name) or [None])[0] == month


@pytest.mark.parametrize(
    "text",
    [
        FRED_MD.format(100.30000000000001),
        FRED_MD.format("1e2").replace("\n", "\r\n"),
        FRED_MD.format("NA"),
        FRED_MD.format(101).replace("2/1/2020", "3/1/2020"),
        FRED_MD.format(101).replace(",A,", ',"A",'),
    ],
)
def test_the_quick_reader_agrees_with_the_reader_of_any_table(saved, text):
    path = saved(text, "2020-04.csv")
    found, expected = read(path).panel(), read_file(path, "macro")
    pd.testing.assert_frame_equal(
        found.levels, expected.monthly.loc[: found.levels.index[-1]], check_exact=True
    )
    assert found.codes == expected.codes


def test_an_archive_goes_before_single_files_and_a_correction_before_its_original(saved, zipped):
    archive = saved(zipped({"in/2020-03.csv": FRED_MD.format(1), "read me.pdf": ""}), "old.zip")
    names = {"2020-03.csv": 2, "2020-rev-05-md.csv": 3, "2020-05-md.csv": 4}
    vintages = read(archive, *(saved(FRED_MD.format(value), name) for name, value in names.items()))
    assert [vintages.panel(month).levels.A.iloc[-1] for month in vintages.months] == [1, 3]


def test_a_users_folder_is_found_and_its_missing_vintage_reported(saved, tmp_path):
    for name in ("at 2020-03.csv", "at 2020-06.csv", ".hidden.csv", "notes.md"):
        saved("Datum;x;y\n31.01.2020;1,5;2\n29.02.2020;2,5;3\n", name)
    own = {"file": str(tmp_path), "series": ["x"], "transforms": {"x": "growth_1"}}
    data = DataSettings(macro="mine", macro_vintages={"mine": own})
    locator = Locator(data, None, True)
    files = [(item, item.path) for item in locator.inputs("macro", "mine")]
    vintages = read_vintage_files([path for _, path in files], data.macro_vintages["mine"])
    assert vintages.panel().levels.to_dict("list") == {"x": [1.5, 2.5]}
    assert vintages.panel().codes == {"x": "growth_1"}
    record = vintages_record("mine", files, vintages)
    assert len(record.inputs) == 1 and "no vintage for 2020-04 to 2020-05" in record.notes[-1]


def test_a_long_table_gives_each_months_last_release(saved):
    whole, changes = (read(saved(LONG), changes_only=only) for only in (False, True))
    assert list(map(str, whole.months)) == ["2020-02", "2020-03", "2020-05"]
    assert whole.panel("2020-04").levels.x.tolist() == [1.2, 2]
    assert whole.panel().levels.x.tolist() == [3]
    assert changes.panel().levels.x.tolist() == [1.2, 2, 3]


def test_a_wide_table_may_have_its_vintages_in_any_column(saved):
    text = "month,x,as of\n2020-01,1,2020-02\n2020-01,1.5,2020-03\n2020-02,2,2020-03\n"
    assert read(saved(text), vintage_column="as of").panel().levels.x.tolist() == [1.5, 2]


@pytest.mark.parametrize(
    ("files", "settings", "message"),
    [
        ({"2020-01.csv": 1}, {}, "values for 2020-02, which nobody knew"),
        ({"2020-03.csv": 1, "latest.csv": 1}, {}, "latest.csv does not say which vintage"),
        ({"2020-03.csv": 1, "2020m03.csv": 1}, {}, "both the vintage 2020-03"),
        ({"2020-03.csv": "1oo"}, {}, "2020-03.csv cannot be read.*1oo"),
        ({"2020-03.csv": "inf"}, {}, "2020-03.csv cannot be read"),
        ({"2020-03.csv": 1}, {"transforms": {"C": 1}}, "'C', which no vintage has"),
        ({"2020-03.csv": 1}, {"series": ["A", "C"]}, "'C', which no vintage has"),
        ({"table.csv": 1}, {}, "has no column .vintage.*`vintage_column`"),
    ],
)
def test_files_that_cannot_be_vintages_are_refused(saved, files, settings, message):
    paths = [saved(FRED_MD.format(value), name) for name, value in files.items()]
    with pytest.raises(InputError, match=message):
        read(*paths, **settings)


def test_changes_are_not_taken_for_whole_vintages(saved):
    rows = "".join(f"2020-01,2019-{month:02d},{month}\n" for month in range(1, 13))
    with pytest.raises(InputError, match="changes_only"):
        read(saved(f"vintage,date,x\n{rows}2020-02,2020-01,13\n"))


def test_a_users_panel_keeps_the_new_name():
    data = DataSettings(macro_panels={"fred_md_vintages": {"file": "mine.csv"}})
    assert not data.vintage_names
    with pytest.raises(ValueError, match="names vintages"):
        DataSettings(macro_panels={"more": {"file": "mine.csv", "extends": "fred_md_vintages"}})


@pytest.mark.slow
def test_all_published_vintages_come_back_equal_to_their_files(real_data, tmp_path):
    archives = sorted((real_data / "data").glob("historical*.zip"))
    vintage_store.write_vintages(read(*archives), tmp_path / "store.parquet")
    stored, count = vintage_store.read_vintages(tmp_path / "store.parquet"), 0
    for archive in map(zipfile.ZipFile, archives):
        for name in filter(lambda name: name.endswith(".csv"), archive.namelist()):
            text = io.BytesIO(archive.read(name))
            file = pd.read_csv(text, index_col=0, dtype=object).dropna(how="all").astype(float)
            panel = stored.panel("-".join(re.findall(r"(\d{4})\D(\d\d)\.csv", name)[0]))
            assert panel.codes == file.iloc[0].to_dict() and list(panel.levels) == list(file)
            assert panel.levels.index.equals(pd.to_datetime(file.index[1:]).to_period("M"))
            np.testing.assert_array_equal(panel.levels, file.iloc[1:])
            count += 1
    assert count == len(stored.months) >= 317


def test_a_publishers_vintage_with_a_shifted_header_is_skipped_and_named(saved):
    shifted = FRED_MD.format(102).replace("sasdate,A,B", "sasdate,Z,A,B")
    paths = [saved(FRED_MD.format(101), "2020-03.csv"), saved(shifted, "2020-04.csv")]
    options, skipped = VintageFiles(file=str(paths[0])), []
    vintages = read_vintage_files(paths, options, skipped)
    assert vintages.months.astype(str).tolist() == ["2020-03"]
    assert len(skipped) == 1 and "2020-04.csv" in skipped[0]
    with pytest.raises(InputError, match="shifted"):
        read_vintage_files(paths[1:], options, [])


def test_a_long_table_is_dated_by_its_values_month_wherever_the_vintage_stands(saved):
    text = LONG.replace("vintage,date", "date,month")
    found, usual = (
        read(saved(text, "a.csv"), vintage_column="date", changes_only=True),
        read(saved(LONG), changes_only=True),
    )
    assert found.months.equals(usual.months)
    for month in usual.months:
        pd.testing.assert_frame_equal(found.panel(month).levels, usual.panel(month).levels)


def test_the_newest_saved_archive_comes_before_single_vintages(saved, tmp_path):
    stem = "historical-vintages-of-fred-md-2015-01-to-"
    names = ["historical_fred-md.zip", f"{stem}2025-12.zip", "2026-02.csv"]
    for name in (*names, f"{stem}2024-12.zip", "other.csv"):
        saved("", name)
    inputs = Locator(DataSettings(), str(tmp_path), offline=True).inputs(
        "macro", "fred_md_vintages"
    )
    assert [item.path.name for item in inputs] == names
