"""Time and memory of the view and of the archive, at their usual size and at ten times that.

Run `python -m benchmarks.monthly_work`. The curve is simulated, and its forecast is no change.
"""

import json
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.scaling import ORIGINS, Task, persistent, print_growth
from macroterm.numerics.nelson_siegel import loadings
from macroterm.outlook import archive, archive_index
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.outlook.view import View, build_view
from macroterm.records import encode
from macroterm.settings.evaluation import EvaluationSettings
from macroterm.settings.race import RaceSettings

ENTRIES, RACE = 120, RaceSettings()


def _curve(months: int) -> pd.DataFrame:
    maturities = [*RACE.maturities, 240, 360]
    factors = persistent("factors", 0.98, months, 3) + np.array([6, -2, 0])
    index = pd.period_range(end="2019-12", periods=months, freq="M")
    return pd.DataFrame(factors @ loadings(maturities, 0.0609).T, index, maturities)


def _view(origins: int) -> Task:
    yields, settings = _curve(origins + 120), EvaluationSettings()
    raced = yields[list(RACE.maturities)].rename_axis(index="origin", columns="maturity")
    by_horizon = {
        horizon: pd.DataFrame(
            {"forecast": raced[120:].stack(), "actual": raced.shift(-horizon)[120:].stack()}
        )
        for horizon in RACE.horizons
    }
    rows = pd.concat(by_horizon, names=["horizon"]).reset_index().assign(target="yield")
    rows = pd.concat([rows.assign(model=name) for name in ("random_walk", "pool")])

    def task() -> View:
        summary = measure_uncertainty(rows, yields, RACE.pool_recipe, settings, None, True)[0]
        return build_view(rows, yields, RACE.pool_recipe, summary, settings.bands)[0]

    return task


def _archive(entries: int, folder: Path) -> Task:
    """Listing the entries and scoring them, which every run with a new entry does."""
    yields = _curve(entries + 1)
    cells = [[h, m, 4.0, 4.0, 4.0, 3.0, 5.0] for h in RACE.horizons for m in RACE.maturities]
    *earlier, today = (archive.Entry(f"{month}-28", "curve", "", cells) for month in yields.index)
    for entry in earlier:
        (folder / entry.date).mkdir(parents=True)
        content = {"format": archive.FORMAT, **encode(entry)}
        (folder / entry.date / "entry.json").write_text(json.dumps(content))
    scores = partial(archive.standing, folder, today, True, "", yields)
    return lambda: (archive_index.token(folder, folder), scores())


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        few, many = (_archive(n, Path(scratch, str(n))) for n in (ENTRIES, 10 * ENTRIES))
        print_growth(
            [
                ("the bands and the view", "origins", _view(ORIGINS), _view(10 * ORIGINS)),
                ("the archive's scores", "entries", few, many),
            ]
        )


if __name__ == "__main__":
    main()
