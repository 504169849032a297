"""The same models on vintages and on revised data, scored on the same origins."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.scoring.contests import BENCHMARKS, KEYS

PAIR = ["model", *KEYS]


@dataclass(frozen=True)
class Revisions:
    """The `pairs` of `compare_vintages`, and why any model failed on today's data."""

    pairs: pd.DataFrame
    left_out: dict[str, str]


def compare_vintages(real_time: pd.DataFrame, revised: pd.DataFrame) -> pd.DataFrame:
    """A row for each model, target, horizon and maturity, from rows of forecasts.parquet.

    `real_time` and `revised` are mean squared errors relative to the benchmark's, over the `n`
    origins at which all three have a forecast and an outcome. `moved` is the root mean squared
    difference between the two forecasts. A model that the data do not move is left out.
    """
    cell, row = ["origin", *KEYS], ["origin", *PAIR]
    benchmark = real_time[real_time["model"] == real_time["target"].map(BENCHMARKS)]
    rows = (
        real_time.dropna(subset="actual")
        .merge(revised[[*row, "forecast"]].rename(columns={"forecast": "revised"}), on=row)
        .merge(benchmark[[*cell, "forecast"]].rename(columns={"forecast": "benchmark"}), on=cell)
    )
    squares = rows[PAIR].assign(
        real_time=(rows["forecast"] - rows["actual"]) ** 2,
        revised=(rows["revised"] - rows["actual"]) ** 2,
        benchmark=(rows["benchmark"] - rows["actual"]) ** 2,
        moved=(rows["forecast"] - rows["revised"]) ** 2,
    )
    means = squares.groupby(PAIR).mean()
    table = means[["real_time", "revised"]].div(means["benchmark"], axis=0)
    table = table.assign(moved=np.sqrt(means["moved"]), n=squares.groupby(PAIR).size())
    table = table[means["benchmark"] > 0].reset_index()
    return table[table.groupby("model")["moved"].transform("max") > 0].reset_index(drop=True)


def scores(pairs: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """By group of `compare_vintages`' rows: geometric means of the errors, and the mean move."""
    groups = pairs.assign(
        real_time=np.log(pairs["real_time"]), revised=np.log(pairs["revised"])
    ).groupby(by)
    table = pd.DataFrame(np.exp(groups[["real_time", "revised"]].mean()))
    return table.assign(moved=groups["moved"].mean(), n=groups["n"].max())
