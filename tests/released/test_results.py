import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml

from macroterm import api, storage
from macroterm.panels.known import known_at
from macroterm.race.entrants import forecaster_factory
from macroterm.scoring.table import evaluate
from macroterm.settings.config import load_config
from tests.released.frozen import TOLERANCE

KEYS = ["model", "origin", "horizon", "target", "maturity"]
MODELS = [
    *("random_walk", "forward_rate", "diebold_li", "yield_var", "only_yields", "macro_yields"),
    *("favar", "macro_var", "canonical", "canonical_unspanned", "historical_mean"),
    *("cochrane_piazzesi", "ludvigson_ng", "cp_ln", "inflation_factor"),
    *("mean_reversion", "favar_three_factors"),
]


@pytest.fixture(scope="module")
def forecasts(released):
    return storage.read_frame(released / "results" / "forecasts.parquet")


def assert_rows_kept(old, new, keys, columns):
    """Every old row is among the new ones, with its numbers."""
    assert len(old)
    again = old[keys].merge(new, how="left", on=keys, validate="one_to_one")
    np.testing.assert_allclose(
        again[columns].astype(float), old[columns].astype(float), rtol=0, atol=TOLERANCE
    )


def test_the_panels_open_and_hold_the_files_they_were_built_from(in_released):
    curve = api.read_yields("curve.csv")
    stored = storage.read_yields("results/panels/yields_short.parquet")
    np.testing.assert_allclose(stored[curve.columns], curve, rtol=0, atol=TOLERANCE)

    levels, transforms = api.read_macro("macro.csv")
    macro = storage.read_macro("results/panels/macro_short.parquet")
    assert macro.codes == transforms
    np.testing.assert_array_equal(macro.levels[levels.columns], levels)


@pytest.mark.parametrize("model", MODELS)
def test_a_model_makes_the_same_forecasts_from_the_stored_panels(in_released, forecasts, model):
    """January starts cold, and February from January's estimates."""
    config = load_config(yaml.safe_load(Path("run.yaml").read_text()))
    yields = storage.read_yields("results/panels/yields_short.parquet")
    macro = storage.read_macro("results/panels/macro_short.parquet")
    forecaster = forecaster_factory(*config.forecaster(model))()
    request = api.Request((1, 12), (3, 12, 24, 48, 120), (24, 60))
    for origin in ("2008-01", "2008-02"):
        known = known_at(origin, yields, macro, config.sample_of(config.race))
        answer = forecaster.forecast(known, request)
        rows = forecasts[(forecasts["model"] == model) & (forecasts["origin"] == origin)]
        if answer.yields is None:
            found = answer.excess_returns[rows["maturity"]]
        else:
            rows = rows[rows["target"] == "yield"]
            found = [answer.yields.loc[h, m] for h, m in rows[["horizon", "maturity"]].to_numpy()]
        assert len(rows)
        np.testing.assert_allclose(found, rows["forecast"], rtol=0, atol=TOLERANCE)


def test_the_stored_forecasts_get_the_same_scores_in_the_same_columns(released, forecasts):
    """The p-values were corrected: those of format 1 rejected too often."""
    old, new = storage.read_frame(released / "results" / "evaluation.csv"), evaluate(forecasts)
    assert list(new)[: old.shape[1]] == list(old)
    scores = ["n", "rmse", "mean_error", "relative_msfe", "relative_msfe_forward"]
    assert_rows_kept(old, new, ["model", "target", "horizon", "maturity"], scores)


@pytest.mark.slow
def test_a_run_in_the_old_folder_repeats_its_forecasts_and_keeps_its_columns(released, tmp_path):
    folder = shutil.copytree(released, tmp_path / "again")
    command = [sys.executable, "-m", "macroterm", "run", "--cores", "2", "--configfile", "run.yaml"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, (run.stdout + run.stderr)[-6000:]

    def both(name):
        old, new = (storage.read_frame(each / "results" / name) for each in (released, folder))
        assert set(old) <= set(new), name
        return old, new

    for part in (".", "favar", "macro_yields", "inflation_factor"):
        assert_rows_kept(*both(f"{part}/forecasts.parquet"), KEYS, ["forecast", "actual"])
    assert_rows_kept(*both("fits.csv"), ["model", "origin"], ["converged"])
    premia = both("term_premia.parquet")
    assert_rows_kept(*premia, ["model", "month", "maturity"], ["expected_short_rate"])
    for name in ("evaluation.csv", "race/outlook.csv", "race/subperiods_all.csv"):
        both(name)
    old, new = (
        json.loads((f / "results" / "provenance.json").read_text()) for f in (released, folder)
    )
    assert set(old) <= set(new)
