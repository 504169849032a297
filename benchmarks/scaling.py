"""Time and memory at ten times the series, months, paths, models and origins, on simulated data.

Run `python -m benchmarks.scaling`. A fit takes other steps on other data, so they are counted.
"""

import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from benchmarks.bege_references import SUPPLY
from benchmarks.harness import timed
from macroterm import api
from macroterm.arrays import Array
from macroterm.models.macro_risks import bege
from macroterm.models.macro_risks.bege_estimation import BegeFit, fit_bege, refit_simulated
from macroterm.numerics.nelson_siegel import loadings
from macroterm.numerics.random import stream
from macroterm.scoring.table import evaluate
from macroterm.settings.base import Transform
from macroterm.settings.race import RaceSettings
from macroterm.studies.inflation_factor.designs import DESIGNS, simulate
from macroterm.studies.inflation_factor.monte_carlo import run_paths
from macroterm.studies.macro_yields.bootstrap import bootstrap

SERIES, MONTHS, PATHS, MODELS, ORIGINS = 20, 468, 20, 22, 430
MATURITIES = (3, 6, 9, *range(12, 121, 12))

Task = Callable[[], Any]


def persistent(name: str, root: float, months: int, count: int) -> Array:
    shocks = stream(0, name).normal(size=(count, months)).T
    return np.asarray(lfilter([np.sqrt(1 - root**2)], [1, -root], shocks, axis=0))


def _fits(series: int = SERIES, months: int = MONTHS) -> dict[str, Task]:
    """Level, slope, curvature and two macro factors drive a curve and a panel, with noise."""
    factors = persistent("factors", 0.95, months, 5)
    curve = (factors[:, :3] + np.array([6, -2, 0])) @ loadings(MATURITIES, 0.0609).T
    curve += 0.05 * persistent("yields", 0.5, months, len(MATURITIES))
    weights = stream(0, "weights").uniform([0, -1, 0, 0.5, -1], [1, 1, 0, 1.5, 1], (series, 5))
    noise = persistent("macro", 0.5, months, series)
    inflation = simulate(replace(DESIGNS[0], months=months), stream(0, "inflation")).factor

    names = tuple(f"x{number}" for number in range(series))
    levels: dict[str, Transform] = dict.fromkeys(names, "level")

    def known(panel: Array, macro_lag: int = 1) -> api.Known:
        index = pd.period_range(end="2019-12", periods=months, freq="M")
        frames = pd.DataFrame(curve, index, MATURITIES), pd.DataFrame(panel, index, names)
        return api.known(*frames, levels, macro_lag=macro_lag)

    macro, prices = factors @ weights.T + noise, known(inflation[:, None] + noise)
    sides = {"growth": weights[:, -1] > 0, "inflation": weights[:, -1] < 0}
    groups = {group: dict.fromkeys(compress(names, side), "level") for group, side in sides.items()}
    canonical = partial(api.fit_canonical, known(macro), spanned=False, macro_factors=groups)
    return {
        "macro_yields": partial(api.fit_macro_yields, known(macro, macro_lag=0), series=levels),
        "macro_yields, ragged end": partial(api.fit_macro_yields, known(macro), series=levels),
        "favar": partial(api.fit_favar, known(macro)),
        "canonical, exact": canonical,
        "canonical, filtered": partial(canonical, estimator="TS"),
        "inflation_factor": partial(
            api.fit_inflation_factor, prices, series=names, in_levels=names
        ),
    }


def _bege_fit(months: int) -> Task:
    return partial(fit_bege, bege.simulate(SUPPLY, months // 3, stream(0, "shocks"))[:, 0])


def _paths(count: int) -> dict[str, Task]:
    fit, observed = _fits()["macro_yields"]().estimates, np.ones(175, dtype=bool)
    return {
        "inflation_factor Monte Carlo": partial(run_paths, range(count), 0),
        "macro_yields bootstrap": partial(bootstrap, fit, range(count), 0),
        "macro_risks bootstrap": lambda: [
            refit_simulated(SUPPLY, observed, (), stream(0, "path", path)) for path in range(count)
        ],
    }


def _scoring(models: int = MODELS, origins: int = ORIGINS) -> Task:
    """The scores and tests of a race with 40 pairs of horizon and maturity."""
    levels = {
        "model": ["random_walk", *(f"model_{number}" for number in range(1, models))],
        "origin": pd.period_range(end="2019-12", periods=origins, freq="M"),
        "horizon": RaceSettings().horizons,
        "maturity": RaceSettings().maturities,
    }
    rows = pd.MultiIndex.from_product(levels.values(), names=levels).to_frame(index=False)
    errors = stream(0, "errors").normal(size=len(rows))
    return partial(evaluate, rows.assign(target="yield", forecast=errors, actual=0.0))


def _pairs() -> Iterator[tuple[str, str, Task, Task]]:
    base = _fits()
    for name, task in _fits(series=10 * SERIES).items():
        yield name, "series", base[name], task
    for name, task in _fits(months=10 * MONTHS).items():
        yield name, "months", base[name], task
    yield "macro_risks, one shock", "months", _bege_fit(MONTHS), _bege_fit(10 * MONTHS)
    yield "the race's scores and tests", "models", _scoring(), _scoring(models=10 * MODELS)
    yield "the race's scores and tests", "origins", _scoring(), _scoring(origins=10 * ORIGINS)
    few = _paths(PATHS)
    for name, task in _paths(10 * PATHS).items():
        yield name, "paths", few[name], task


def _cost(task: Task) -> tuple[float, float, int | None]:
    """CPU seconds, peak megabytes allocated, and the steps of a fit."""
    tracemalloc.start()
    task()
    megabytes = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    seconds, answer = timed(task, repeats=2, warm_up=False)
    fit = answer.status if isinstance(answer, api.Fit) else answer
    if not isinstance(fit, api.FitStatus | BegeFit):
        return seconds, megabytes, None
    if not fit.converged:
        raise RuntimeError(f"A fit did not converge: {fit}")
    return seconds, megabytes, fit.iterations


def print_growth(pairs: Iterable[tuple[str, str, Task, Task]]) -> None:
    """A table row for each name, dimension, task at the base size and task at ten times that."""
    print("| task | ten times the | seconds | growth | steps | MB | growth |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for name, dimension, small, large in pairs:
        small()  # loads the kernels
        (seconds, megabytes, steps), (longer, larger, more) = _cost(small), _cost(large)
        print(
            f"| {name} | {dimension} | {seconds:.2g} to {longer:.2g} | {longer / seconds:.1f} "
            f"| {f'{steps} to {more}' if steps else ''} | {megabytes:.1f} to {larger:.1f} "
            f"| {larger / megabytes:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    print_growth(_pairs())
