import json
from pathlib import Path

import pandas as pd
import pytest

from macroterm import api
from macroterm.outlook import archive, archive_index
from macroterm.outlook.archive import Entry
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.panels.provenance import InputRecord, PanelRecord
from macroterm.panels.vintages import Vintages

ROW = [1, 120, 4.0, 4.25, 4.5, 3.0, 5.0]


@pytest.fixture
def freeze(bundled_data, tmp_path):
    known, results = api.known(*bundled_data, end="1962-12"), tmp_path / "results"
    results.mkdir()

    def freeze(day, page="a page", replacing=False, curve="gsw", rows=(ROW,), **fields):
        for name in archive._COPIED:
            (results / name).write_text(page)
        entry = Entry(day, curve, "basis", list(rows), **fields)
        return archive.write_entry(tmp_path / "archive", entry, results, known, {}, replacing)

    return freeze


@pytest.mark.parametrize(
    ("last", "origin", "expected"),
    [
        ("2025-09-12", "2025-09", ("2025-09-12", False)),
        ("2025-08-28", "2025-08", ("2025-08-28", False)),
        ("2025-08-29", "2025-08", ("2025-08-29", True)),  # a Friday
        ("2025-09-12", "2025-07", ("2025-07-31", True)),
        ("2025-09", "2025-09", ("2025-09-30", True)),
    ],
)
def test_the_curves_date(last, origin, expected):
    curve = PanelRecord("gsw", "", "", (InputRecord("", "", "", last),))
    assert archive.curve_date(curve, pd.Period(origin)) == expected


def test_an_entry_is_whole_or_absent_and_is_never_lost(freeze, tmp_path, monkeypatch):
    folder = tmp_path / "archive"
    assert [freeze("2020-01-15")[0] for _ in range(2)] == [True, False]
    with pytest.raises(api.InputError, match=r"differs in outlook\.html"):
        freeze("2020-01-15", "another")
    moved = [freeze("2020-01-15", page, replacing=True)[1] for page in ("second", "third")]
    pages = [(each / "outlook.html").read_text() for each in (*moved, folder / "2020-01-15")]
    assert pages == ["a page", "second", "third"]
    monkeypatch.setattr(archive.storage, "write_macro", lambda *_: Path("/").write_text(""))
    with pytest.raises(IsADirectoryError):
        freeze("2020-02-14")
    assert sorted(each.name for each in folder.iterdir()) == ["2020-01-15", "replaced"]


def test_the_comparison_is_an_earlier_entry_of_the_same_curve_that_reaches_today(freeze, tmp_path):
    for day in ("2020-01-15", "2020-03-10", "2020-03-12", "2020-04-01"):
        freeze(day)
    freeze("2020-03-11", curve="another")

    def compared(day, asked=None):
        entry = archive.compared_entry(tmp_path / "archive", "gsw", day, asked, 24)
        return entry and entry.date

    assert compared("2020-03-12") == "2020-03-10" and compared("2020-01-15") is None
    assert compared("2022-03-31") == "2020-04-01" and compared("2022-04-01") is None
    assert compared("2020-03-12", "2020-01-15") == "2020-01-15"
    for asked in ("2020-01-16", "2020-03-11", "2020-03-12"):
        with pytest.raises(api.InputError, match=r"`compare_with`.*2020-03-10, 2020-01-15"):
            compared("2020-03-12", asked)


def test_only_finished_months_are_outcomes_and_late_entries_are_counted(freeze, tmp_path):
    freeze("2020-01-15", archived="2020-03-01")
    freeze("2020-01-16", curve="another")
    freeze("2020-02-14", archived="2020-03-31")
    yields = pd.DataFrame({120: [1.0, 2.0, 3.0]}, pd.period_range("2020-01", "2020-03", freq="M"))
    for finished, outcomes in ((False, [2.0]), (True, [2.0, 3.0])):
        today = Entry("2020-03-31", "gsw", "", [])
        found = archive.standing(tmp_path / "archive", today, finished, "", yields)
        assert found.scores["actual"].tolist() == outcomes
        assert (found.late, found.of_other_curves) == (1, 1)
    assert found.scores.iloc[0, 1:].tolist() == [*ROW[:5], 2.0, *ROW[5:]]


def test_an_entry_is_late_only_after_its_own_first_outcome(freeze, tmp_path):
    freeze("2020-01-15", archived="2020-04-20", rows=[[3, *ROW[1:]]])
    freeze("2020-01-16", archived="2020-05-01", rows=[[3, *ROW[1:]]])
    yields = pd.DataFrame({120: 1.0}, pd.period_range("2020-01", "2020-05", freq="M"))
    today = Entry("2020-05-29", "gsw", "", [])
    assert archive.standing(tmp_path / "archive", today, True, "", yields).late == 1


def test_a_damaged_or_later_entry_is_named(freeze, tmp_path):
    freeze("2020-01-15")
    file = tmp_path / "archive/2020-01-15/entry.json"
    good = json.loads(file.read_text())
    for content, message in [
        ([], "damaged"),
        (good | {"forecasts": [[1]]}, "damaged"),
        (good | {"date": "2020-01-16"}, "another date"),
        (good | {"format": 2}, "upgrade"),
    ]:
        file.write_text(json.dumps(content))
        with pytest.raises(api.InputError, match=f"2020-01-15/entry.json.*{message}"):
            archive.read_entry(tmp_path / "archive", "2020-01-15")


def test_the_token_moves_with_every_entry_but_the_outlooks_own(freeze, tmp_path):
    places = tmp_path / "archive", tmp_path / "results"
    freeze("2020-01-15")
    before = archive_index.token(*places)
    freeze("2020-02-14")
    archive_index.keep_token(*places, before)
    seen = [archive_index.token(*places)]
    assert seen == [before]
    (tmp_path / "archive/2020-02-14").rename(tmp_path / "elsewhere")
    seen.append(archive_index.token(*places))
    (tmp_path / "archive/2020-01-15/view.parquet").write_text("changed")
    assert len({*seen, archive_index.token(*places)}) == 3


def test_an_entry_from_a_run_on_vintages_gives_back_its_own_macro_data(
    freeze, bundled_data, tmp_path
):
    then = api.known(*bundled_data, end="1962-12")
    revised = MacroPanel(2 * then.macro.levels, then.macro.codes)
    vintages = Vintages.of([(then.origin, revised)])
    today = known_at(then.origin, then.yields, vintages, then.sample)
    freeze("1962-12-31")
    entry = Entry("1962-12-31", "gsw", "basis", [ROW], vintage="1962-12")
    found = archive.known_then(tmp_path / "archive", entry, today)
    assert found.vintages
    pd.testing.assert_series_equal(
        found.macro.levels["INDPRO"].dropna(), then.macro.levels["INDPRO"].dropna()
    )
