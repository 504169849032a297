import json
import os

import pytest

from macroterm.layout import PACKAGE
from macroterm.workflow import folder
from macroterm.workflow.digest import imported_files
from macroterm.workflow.ledger import Changes, Ledger, Receipt, digests_within, spec_digests

SPEC = {"code": "abc", "seed": 1}


@pytest.fixture
def results(tmp_path):
    """data.csv -> work/fit.json -> study/table.csv, and beside them a page."""
    (tmp_path / "data.csv").write_text("1")
    results = tmp_path / "results"
    made(results, "fit", "work/fit.json", tmp_path / "data.csv")
    made(results, "publish", "study/table.csv", results / "work/fit.json")
    made(results, "page", "page.html")
    return results


def made(results, job, name, *inputs):
    (results / name).parent.mkdir(parents=True, exist_ok=True)
    (results / name).write_text(job)
    ledger = Ledger(results)
    read = {name: ledger.digest(name) for name in map(ledger.name, inputs)}
    files = digests_within(results / name, results)
    ledger.write(job, Receipt(files, read, spec_digests(SPEC), "first"))


def changes_of_fit(results, data, spec=SPEC):
    ledger = Ledger(results)
    return ledger.changes(ledger.receipts["fit"], [results / "work/fit.json"], [data], spec)


def files_in(folder):
    return sorted(digests_within(folder, folder))


def test_an_input_counts_by_its_content_and_not_by_its_time_or_place(results, tmp_path):
    moved = (tmp_path / "data.csv").rename(tmp_path / "moved.csv")
    assert changes_of_fit(results, moved) == Changes([], [], [])
    (tmp_path / "older.csv").write_text("2")
    os.utime((tmp_path / "older.csv").replace(moved), (0, 0))
    assert changes_of_fit(results, moved) == Changes([], [str(moved)], [])


def test_the_changed_settings_are_named(results, tmp_path):
    changes = changes_of_fit(results, tmp_path / "data.csv", SPEC | {"seed": 7, "end": None})
    assert changes.settings == ["seed", "end"]


@pytest.mark.parametrize("content", ['{"files": {"wor', '{"files": {"../data.csv": "x"}}'])
def test_a_damaged_receipt_vouches_for_nothing(results, content):
    (results / "ledger" / "fit.json").write_text(content)
    assert set(Ledger(results).receipts) == {"publish", "page"}


def test_files_of_another_config_are_listed_and_after_a_whole_run_set_aside(results):
    (results / "study" / "notes.txt").write_text("mine")
    assert folder.settle(Ledger(results), "first", ["page"], [], whole=True) == []
    assert not (results / folder.ASIDE).exists()

    assert folder.settle(Ledger(results), "second", ["page"], [], False) == ["study/table.csv"]
    assert (results / folder.NOTICE).read_text().endswith("\nstudy/table.csv\n")

    assert folder.settle(Ledger(results), "second", ["page"], [], whole=True) == []
    assert files_in(results / "study") == ["notes.txt"]
    assert files_in(results / folder.ASIDE) == ["study/table.csv"]
    assert not (results / folder.NOTICE).exists()


def test_files_made_from_older_data_are_outdated_at_any_remove(results, tmp_path):
    (tmp_path / "data.csv").write_text("22")
    assert folder.settle(Ledger(results), "first", ["page"], [], False) == ["study/table.csv"]


def test_a_users_file_under_a_new_outputs_name_is_set_aside_each_time(results, tmp_path):
    for text in ("one", "two"):
        (results / "study" / "new.csv").write_text(text)
        (tmp_path / "scratch").mkdir()
        (tmp_path / "scratch" / "new.csv").write_text("ours")
        assert list(folder.move_in(Ledger(results), tmp_path / "scratch", "study")) == [
            "study/new.csv"
        ]
    aside = results / folder.ASIDE / "study"
    assert [(aside / name).read_text() for name in ("new.csv", "new.2.csv")] == ["one", "two"]


def test_the_first_releases_files_are_told_from_a_users(tmp_path):
    findings = dict.fromkeys(["forecasts", "fits", "evaluation", "term_premia"])
    findings |= {"tables": [{"name": "table_1"}], "charts": [], "estimates": {"favar": {}}}
    for name in ("logs/a.log", "favar/table_1.csv", "favar/favar.json", "favar/fits.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(name)
    (tmp_path / "work" / "favar").mkdir(parents=True)
    (tmp_path / "work" / "favar" / "findings.json").write_text(json.dumps({"record": findings}))

    folder.take_over(Ledger(tmp_path), ["favar"])
    folder.clear(Ledger(tmp_path), "favar")
    assert files_in(tmp_path / "favar") == ["fits.csv"]
    assert files_in(tmp_path / folder.ASIDE) == ["favar/favar.json", "favar/table_1.csv"]


def test_keeping_the_ledger_ties_no_job_to_the_settings_of_another():
    files = imported_files(PACKAGE / "workflow" / "account.py")
    assert not [file for file in files if file.parent.name == "settings"]
