"""The vintage store and the race's blocks at ten times their size, on simulated data.

Run `python -m benchmarks.real_time`. The base store is about as large as FRED-MD's.
"""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from benchmarks.harness import timed
from macroterm.models.interface import Request
from macroterm.numerics.random import stream
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.panels.vintages import Vintages
from macroterm.race.gather import assemble_race, gathered
from macroterm.race.loop import Share, run_race
from macroterm.race.store import Store
from macroterm.settings.base import Sample
from macroterm.settings.config import Config
from macroterm.settings.entrant import Entrant
from macroterm.sources.vintage_store import read_vintages, write_vintages

VINTAGES, SERIES, HISTORY, MODELS, ORIGINS = 317, 128, 480, 2, 432
REVISED = 2400  # values of FRED-MD that change in a typical month


def _panels(count: int, series: int) -> Iterator[tuple[pd.Period, MacroPanel]]:
    rng, index = stream(0, "vintages"), months("1700-01", "2100-01")[: HISTORY + count]
    values, names = rng.normal(size=(len(index), series)).round(4), list(map(str, range(series)))
    for end in range(HISTORY, len(index)):
        cells = rng.integers(end * series, size=REVISED * series // SERIES)
        values.flat[cells] = rng.normal(size=len(cells)).round(4)
        yield index[end], MacroPanel(pd.DataFrame(values[:end], index[:end], names))


def _store(folder: Path, count: int = VINTAGES, series: int = SERIES) -> dict[str, float]:
    file = folder / "vintages.parquet"

    def build() -> None:
        write_vintages(Vintages.of(_panels(count, series)), file)

    def read_each() -> None:
        vintages = read_vintages(file)
        for month in vintages.months:
            vintages.panel(month)

    costs = _cost("build", build) | _cost("read each", read_each)
    return costs | {"file, MB": file.stat().st_size / 1e6}


def _race(folder: Path, models: int = MODELS, origins: int = ORIGINS) -> dict[str, float]:
    """Every model is the random walk, so that this is the cost of the race and not of the fits."""
    config, index = Config(), months("1700-01", "2100-01")[: origins + 240]
    curve = pd.DataFrame(stream(0, "yields").normal(size=(len(index), 120)), index, range(1, 121))
    request = Request(config.race.horizons, config.race.maturities, config.race.return_maturities)
    entrants = [Entrant(f"m{n}", *config.forecaster("random_walk")) for n in range(models)]

    def run(last: pd.Period) -> None:
        known = known_at(last, curve, MacroPanel.empty(), Sample())
        dates = list(months(index[240], last))
        batch = run_race(entrants, known, dates, request, Store(folder), Share())
        assemble_race(gathered([batch])[0], known, request, ["m0"], config.race.pool_recipe)

    first, _ = timed(partial(run, index[-3]), 1, warm_up=False)
    ends = iter(index[-2:])
    return {"from nothing, s": first} | _cost("one more month", lambda: run(next(ends)))


def _cost(name: str, task: Callable[[], Any]) -> dict[str, float]:
    seconds, _ = timed(task, 1, warm_up=False)
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {f"{name}, s": seconds, f"{name}, MB": peak / 1e6}


def main() -> None:
    tables: list[dict[str, Callable[[Path], dict[str, float]]]] = [
        {
            "vintage store": _store,
            "ten times the vintages": partial(_store, count=10 * VINTAGES),
            "ten times the series": partial(_store, series=10 * SERIES),
        },
        {
            "race": _race,
            "ten times the models": partial(_race, models=10 * MODELS),
            "ten times the origins": partial(_race, origins=10 * ORIGINS),
        },
    ]
    for table in tables:
        rows = {}
        for name, measure in table.items():
            with tempfile.TemporaryDirectory() as folder:
                rows[name] = measure(Path(folder))
        print(pd.DataFrame(rows).T.round(1).to_string(), flush=True)


if __name__ == "__main__":
    main()
