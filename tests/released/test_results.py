"""The results folder of each release opens, and its numbers can be made again."""

import json
import runpy
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from macroterm import api, storage
from macroterm.sources.vintage_store import read_vintages
from tests.released.frozen import CLOSED_FORM, SEARCHED, tolerance_of

KEYS = ["model", "origin", "horizon", "target", "maturity"]
ASKED = {"horizons": [1, 12], "maturities": [3, 24, 120], "return_maturities": [24, 60]}
# The columns whose numbers a later run repeats, after the keys of their rows. The outlook's bands
# and scenarios are not among them, since their methods may improve.
REPEATED = {
    "forecasts.parquet": (KEYS, ["forecast", "actual"]),
    "favar/forecasts.parquet": (KEYS, ["forecast", "actual"]),
    "macro_yields/forecasts.parquet": (KEYS, ["forecast", "actual"]),
    "inflation_factor/forecasts.parquet": (KEYS, ["forecast", "actual"]),
    "fits.csv": (["model", "origin"], ["converged"]),
    "term_premia.parquet": (["model", "month", "maturity"], ["expected_short_rate"]),
    "term_premia_by_origin.parquet": (["model", "origin", "maturity"], ["term_premium"]),
    "shadow_rates.parquet": (["model", "month"], ["shadow_rate"]),
}


def table(file):
    """A result as a user reads it, with its months as periods."""
    rows = pd.read_parquet(file) if Path(file).suffix == ".parquet" else pd.read_csv(file)
    for name in rows.columns.intersection(["month", "origin"]):
        rows[name] = pd.DatetimeIndex(rows[name]).to_period("M")
    return rows


def stored_panels(folder):
    """The yields, the macro series and their transformations."""
    panels = folder / "results" / "panels"
    macro = storage.read_macro(panels / "macro_short.parquet")
    return storage.read_yields(panels / "yields_short.parquet"), macro.levels, macro.codes


def assert_rows_kept(old, new, keys, columns, tolerance):
    """Every old row is among the new ones, with its numbers."""
    assert len(old)
    again = old[keys].merge(new, how="left", on=keys, validate="one_to_one")
    found, expected = again[columns].astype(float), old[columns].astype(float)
    if "origin" in keys and "target" in keys:
        # A return multiplies the error of a yield by the years that the bond has left.
        years = np.where(old["target"] == "yield", 1, old["maturity"] / 12 - 1)
        found, expected = found.div(years, axis=0), expected.div(years, axis=0)
    name = ", ".join(old["model"].unique())
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance, err_msg=name)


def run(folder, *arguments):
    command = [sys.executable, "-m", "macroterm", "run", "--cores", "2", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, (done.stdout + done.stderr)[-6000:]


def test_the_panels_open_and_hold_the_files_they_were_built_from(released):
    yields, macro, stored_transforms = stored_panels(released)
    curve = api.read_yields("curve.csv")
    np.testing.assert_allclose(yields[curve.columns], curve, rtol=0, atol=CLOSED_FORM)

    levels, transforms = api.read_macro("macro.csv")
    assert stored_transforms == transforms
    np.testing.assert_array_equal(macro[levels.columns], levels)


def test_the_store_of_vintages_opens_and_holds_each_release(folders):
    folder = folders["format_2"]
    store = read_vintages(folder / "results_vintages" / "panels" / "vintages_mine.parquet")
    data = api.known(api.read_yields(folder / "curve.csv"), store)
    for month, release in pd.read_csv(folder / "vintages.csv").groupby("vintage"):
        levels = data.at(month).macro.levels.dropna()
        assert list(levels.index.astype(str)) == list(release["date"])
        np.testing.assert_allclose(levels, release[levels.columns], rtol=1e-12)


def test_the_models_make_the_same_forecasts_from_the_stored_panels(released):
    """January starts cold, and February from January's estimates."""
    config, old = yaml.safe_load(Path("run.yaml").read_text()), table("results/forecasts.parquet")
    old = old[old["origin"].astype(str).isin(["2008-01", "2008-02"])]
    models = sorted(set(old["model"]) - {*config["race"]["extra_models"], "combination"})
    own = partial(runpy.run_path("mean_reversion.py")["MeanReversion"], half_life=36)
    canonical = dict.fromkeys(["canonical", "canonical_unspanned"], config["canonical"]["model"])
    data = api.known(*stored_panels(released), start="1986-01", end="2008-02")
    race = api.race(
        data, models, {"mean_reversion": own}, canonical, **ASKED, first_origin="2008-01"
    )
    new = race.forecasts
    for model in [*models, "mean_reversion"]:
        assert_rows_kept(old[old["model"] == model], new, KEYS, ["forecast"], tolerance_of(model))


class Stored:
    """A forecaster that repeats a model's stored yield forecasts."""

    def __init__(self, rows):
        self.forecasts = rows.pivot(
            index=["origin", "horizon"], columns="maturity", values="forecast"
        )

    def forecast(self, known, request):
        return api.Forecast(self.forecasts.loc[known.origin])


def test_the_stored_forecasts_get_the_same_scores_in_the_same_columns(released):
    """The p-values are not compared: those of format 1 rejected too often."""
    rows = table("results/forecasts.parquet").query("model == 'favar' and target == 'yield'")
    own, first = {"stored": partial(Stored, rows)}, str(rows["origin"].min())
    data = api.known(stored_panels(released)[0], start="1986-01")
    new = api.race(data, [], own, first_origin=first, **ASKED).evaluation
    old, new = table("results/evaluation.csv"), new.replace({"model": {"stored": "favar"}})
    assert list(new)[: old.shape[1]] == list(old)
    scores = ["n", "rmse", "mean_error", "relative_msfe", "relative_msfe_forward"]
    keys = ["model", "target", "horizon", "maturity"]
    old = old[old["model"].isin(new["model"]) & (old["target"] == "yield")]
    assert_rows_kept(old, new, keys, scores, CLOSED_FORM)


@pytest.mark.slow
def test_a_run_in_the_old_folder_repeats_its_numbers_and_keeps_its_columns(released, tmp_path):
    folder = shutil.copytree(released, tmp_path / "again")
    old, new = released / "results", folder / "results"
    (new / "favar" / "notes.txt").write_text("mine")
    run(folder, "--configfile", "run.yaml")

    assert (new / "favar" / "notes.txt").read_text() == "mine"
    documented = [
        "*.csv",
        "*.parquet",
        "*/*.parquet",
        "race/outlook.csv",
        "race/subperiods_all.csv",
    ]
    for file in (file for pattern in documented for file in old.glob(pattern)):
        name = file.relative_to(old).as_posix()
        before, after = table(file), table(new / name)
        assert set(before) <= set(after), name
        if name in REPEATED:
            assert_rows_kept(before, after, *REPEATED[name], SEARCHED)
    before, after = (json.loads((each / "provenance.json").read_text()) for each in (old, new))
    assert set(before) <= set(after)
