import json
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from macroterm import storage
from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.files import replacing
from macroterm.panels.calendar import months
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample

INDEX = months("2000-01", "2000-04")
TABLE = pd.DataFrame([[1 / 3, 2], [np.nan, np.nan], [np.nan, 4], [5, 6]], INDEX, [3, 120])


@dataclass(frozen=True)
class Fit:
    loadings: Array
    roots: Array
    frames: dict[int, pd.DataFrame]
    series: tuple[pd.Series, ...]
    month: pd.Period
    settings: Sample
    loglik: float
    absent: Array | None = None


def test_a_record_comes_back_exactly_and_is_standard_json(tmp_path):
    mixed = pd.DataFrame(
        {"text": ["a", None], "month": [INDEX[0], pd.NaT], "flag": [True, False], "n": [1, 2]},
        pd.MultiIndex.from_tuples([("x", 1), ("y", 2)], names=["row", None]),
    )
    quarterly = pd.Series([1.0, 2.0], pd.period_range("2000Q1", periods=2, freq="Q"), name="g")
    fit = Fit(
        np.array([[0.1, np.nan], [np.inf, -np.inf]]),
        np.array([1 + 2j]),
        {1: TABLE, 2: mixed, 3: mixed[:0]},
        (quarterly,),
        INDEX[1],
        Sample(start="1990-01"),
        np.nan,
    )
    storage.write_record([fit], tmp_path / "fit.json")
    json.loads((tmp_path / "fit.json").read_text(), parse_constant=pytest.fail)
    [back] = storage.read_record(list[Fit], tmp_path / "fit.json")
    np.testing.assert_array_equal(back.loadings, fit.loadings)
    np.testing.assert_array_equal(back.roots, fit.roots)
    for key, frame in fit.frames.items():
        pd.testing.assert_frame_equal(back.frames[key], frame, check_exact=True)
    pd.testing.assert_series_equal(back.series[0], quarterly)
    assert (back.month, back.settings, back.absent) == (fit.month, fit.settings, None)
    assert np.isnan(back.loglik)


def test_a_record_of_a_later_format_is_refused(tmp_path):
    (tmp_path / "fit.json").write_text('{"format": 99, "record": {}}')
    with pytest.raises(InputError, match="format 99"):
        storage.read_record(Fit, tmp_path / "fit.json")


def test_a_record_of_an_earlier_format_is_migrated_step_by_step(tmp_path, monkeypatch):
    assert set(storage.MIGRATIONS) == set(range(1, storage.RECORD_FORMAT))
    (tmp_path / "old.json").write_text('{"format": 1, "record": {"rate": 0.5}}')
    steps = {1: lambda old: {"rate": 100 * old["rate"]}, 2: lambda old: {"percent": old["rate"]}}
    monkeypatch.setattr(storage, "RECORD_FORMAT", 3)
    monkeypatch.setattr(storage, "MIGRATIONS", steps)
    assert storage.read_record(dict[str, float], tmp_path / "old.json") == {"percent": 50}


def test_panels_come_back_with_their_gaps_and_are_dated_at_month_ends(tmp_path):
    storage.write_yields(TABLE, tmp_path / "yields.parquet")
    pd.testing.assert_frame_equal(storage.read_yields(tmp_path / "yields.parquet"), TABLE)
    rows = pd.read_parquet(tmp_path / "yields.parquet")
    assert list(rows) == ["month", "maturity", "yield"]
    assert rows["month"].max() == pd.Timestamp("2000-04-30")

    macro = MacroPanel(TABLE.set_axis(["z", "a"], axis=1), {"z": 5, "a": "growth_12"})
    storage.write_macro(macro, tmp_path / "macro.parquet")
    back = storage.read_macro(tmp_path / "macro.parquet")
    pd.testing.assert_frame_equal(back.levels, macro.levels)
    assert back.codes == macro.codes


def test_text_in_a_csv_is_never_a_formula(tmp_path):
    frame = pd.DataFrame({"=a": ["=1+1", "@x", "-0.5", "-x", "plain", None], "b": -1.0})
    storage.write_frame(frame, tmp_path / "t.csv")
    cells = [line.split(",")[0] for line in (tmp_path / "t.csv").read_text().splitlines()]
    assert cells == ["'=a", "'=1+1", "'@x", "-0.5", "'-x", "plain", ""]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "t.csv").write_text("old")
    with pytest.raises(RuntimeError), replacing(tmp_path / "t.csv") as scratch:
        scratch.write_text("half")
        raise RuntimeError
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_a_frame_keeps_its_months_gaps_and_text(tmp_path, suffix):
    columns = {"origin": INDEX[:2], "model": ["NA", "null"], "value": [0.25, np.nan], "note": ""}
    storage.write_frame(pd.DataFrame(columns), tmp_path / f"frame.{suffix}")
    pd.testing.assert_frame_equal(
        storage.read_frame(tmp_path / f"frame.{suffix}"), pd.DataFrame(columns)
    )
