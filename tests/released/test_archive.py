"""An entry of each format of the archive is still compared with, and scored."""

import tarfile
from dataclasses import replace

import pandas as pd
import pytest

from macroterm import api
from macroterm.outlook import archive
from macroterm.settings.race import PoolRecipe
from tests.released.frozen import HERE

DAY = "2015-09-11"


def test_an_entry_of_format_1_gives_its_data_view_and_scores(tmp_path, bundled_data):
    with tarfile.open(HERE / "archive_1" / "entry.tar.xz") as packed:
        packed.extractall(tmp_path, filter="data")
    stored = pd.read_parquet(tmp_path / DAY / "view.parquet").query("quote == 'zero'")
    stored = stored.set_index(["maturity", "horizon"]).loc[120]

    known = api.known(*bundled_data, end="2015-11")
    entry = archive.compared_entry(tmp_path, "made_up", "2015-11-30", None, 24)
    then = archive.known_then(tmp_path, entry, known)
    assert then.yields.loc["2015-09", 120] == pytest.approx(stored.loc[0, "forecast"])
    assert str(then.macro.levels["CPI"].last_valid_index()) == "2015-07"

    today = replace(entry, date="2015-11-30")
    issued = archive.as_issued(tmp_path, DAY, today, PoolRecipe(maturities=(120,)))
    assert issued.age == 2 and issued.view[120].equals(stored["forecast"])
    scores = archive.standing(tmp_path, today, True, DAY, known.yields).scores
    [row] = scores[scores["maturity"] == 120].to_dict("records")
    assert row["actual"] == known.yields.loc["2015-10", 120]
    for column in ("forecast", "forward", "lower_90", "upper_90"):
        assert row[column] == pytest.approx(stored.loc[1, column], nan_ok=True)
