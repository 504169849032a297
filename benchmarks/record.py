"""The pool's record on one curve, as docs/record.md gives it.

    python -m benchmarks.record curve.csv --macro macro.csv --price-index CPI
    python -m benchmarks.record --preset realtime

It takes the arguments of `macroterm outlook`, but races only the pool's members and the benchmarks.
The results go to results/record/, or to --out, and a second call refits nothing.
"""

import argparse
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macroterm import storage
from macroterm.cli import outlook, run
from macroterm.cli.outlook_plan import planned
from macroterm.errors import InputError
from macroterm.scoring.joint import joint_test
from macroterm.scoring.losses import relative_msfe, score
from macroterm.settings.config import load_config
from macroterm.settings.loading.layers import overlaid
from macroterm.settings.race import FIXED

PERIODS = {
    "all": (None, None),
    "to 2007": (None, "2007-12"),
    "2008-2015": ("2008-01", "2015-12"),
    "since 2016": ("2016-01", None),
    "to 2019": (None, "2019-12"),
}


def settings_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """The config that `macroterm outlook` would run, cut down to the pool."""
    settings = planned(arguments).settings if arguments.file else run.settings_of(arguments)
    race = load_config(settings).race
    members = [name for name in race.models if name in race.pool_recipe.members]
    others = {name: "It is no member of the pool." for name in race.models if name not in members}
    folder = arguments.out or f"results/record/{Path(settings['results_dir']).name}"
    smaller = {"models": members, "left_out": others, "premium_draws": 0}
    return overlaid(settings, {"results_dir": folder, "race": smaller})


def summary(rows: pd.DataFrame) -> dict[str, Any]:
    """The pool's scores on these rows of forecasts.parquet."""
    origins, ratios = rows.loc[rows["model"] == "pool", "origin"], relative_msfe(rows)["pool"]
    return {
        "origins": f"{origins.min()} to {origins.max()}",
        "no change": score(ratios),
        "forwards": score(relative_msfe(rows, benchmark="forward_rate")["pool"]),
        "pairs below 1": f"{(ratios < 1).sum()} of {ratios.count()}",
        "p": joint_test(rows, "pool").p_value,
    }


def tables(folder: Path) -> dict[str, pd.DataFrame]:
    """The record in a folder of results, by each table's title."""
    rows = storage.read_frame(folder / "forecasts.parquet").query("target == 'yield'").dropna()
    origin = rows["origin"]
    parts = {
        name: rows[origin.between(first or origin.min(), last or origin.max())]
        for name, (first, last) in PERIODS.items()
    }
    if (origin > FIXED).any():
        ends = origin.array.asi8 + rows["horizon"]
        parts[f"outcomes to {FIXED}"] = rows[ends <= pd.Period(FIXED, "M").ordinal]
        parts[f"origins after {FIXED}"] = rows[origin > FIXED]
    bands = pd.read_csv(folder / "band_scores.csv").query("model == 'pool'").groupby("horizon")
    crps = np.exp(bands["relative_crps"].agg(lambda ratios: np.log(ratios).mean()))
    return {
        "Mean squared error of the pool over a benchmark's": pd.DataFrame(
            {name: summary(part) for name, part in parts.items() if len(part)}
        ).T.infer_objects(),
        "The same over no change's, by horizon and maturity": relative_msfe(rows)["pool"].unstack(),
        "Each model's score": score(relative_msfe(rows)).to_frame("no change").T,
        "Its bands": bands[["coverage_68", "coverage_90"]].mean().assign(relative_crps=crps).T,
    }


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.record", description=__doc__)
    outlook.add_arguments(parser)
    arguments, rest = parser.parse_known_args()
    try:
        settings = settings_of(arguments)
        folder = Path(settings["results_dir"])
        target = str(folder / "band_scores.csv")
        arguments.for_snakemake = [target, "--cores", arguments.cores or "all", *rest]
        if code := run.start(settings, arguments):
            return code
    except InputError as error:
        sys.exit(str(error))
    for title, table in tables(folder).items():
        print(f"\n{title}\n{table.round(3).to_string()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
