"""The record that docs/outlook.md states, on the live preset's data."""

import pandas as pd
import pytest

from macroterm import api
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.panels.calendar import months
from macroterm.race.entrants import forecaster_factory
from macroterm.race.loop import forecast_together
from macroterm.race.pool import pool
from macroterm.scoring.losses import relative_msfe, score
from macroterm.settings.config import Config


@pytest.mark.slow
def test_the_pool_beats_the_random_walk_and_its_bands_hold(real_data):
    config, files = Config(), real_data / "data"
    race, recipe = config.race, config.race.pool_recipe
    curve, macro = (
        api.read_yields(files / "feds200628.csv"),
        api.read_macro(files / "2026-05-md.csv"),
    )
    data = api.known(curve, *macro, start=race.start, end="2025-09")
    origins = list(months(race.first_origin, data.origin))
    request = api.Request(race.horizons, race.maturities)
    rows = pd.concat(
        forecast_together(
            {name: forecaster_factory(*config.forecaster(name))}, data, origins, request
        ).forecasts
        for name in recipe.members
    )
    rows = pd.concat([rows, pool(rows, data.yields, recipe)], ignore_index=True)
    ratios = relative_msfe(rows)["pool"]
    assert len(ratios) == 40
    assert score(ratios) == pytest.approx(0.83, abs=0.005)
    assert ratios.max() <= 1.02
    scores = measure_uncertainty(rows, data.yields, recipe, config.evaluation)[0].scores
    own = scores[scores["model"] == "pool"]
    assert score(own["relative_crps"]) <= 0.93
    assert own.groupby("horizon")["coverage_90"].mean().between(0.85, 0.95).all()
