"""The paper's own sample, against a separate computation on the same files."""

from pathlib import Path

import pandas as pd
import pytest

from macroterm.models.interface import Request
from macroterm.models.macro_yields.fit import fit
from macroterm.models.macro_yields.forecaster import MacroYields
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.race.hindsight import restart_caveat
from macroterm.race.loop import forecast_together
from macroterm.race.origins import origins_of_batch
from macroterm.race.rows import fit_rows
from macroterm.replication.scorecard import scorecard
from macroterm.settings.base import Outliers, Sample
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.sources import SOURCES
from macroterm.settings.studies.macro_yields import MacroYieldsModel, MacroYieldsStudy
from macroterm.sources.recognise import read_source
from macroterm.studies.macro_yields.in_sample import examine
from macroterm.studies.parts import as_variant
from tests.studies.targets import assert_targets

PUBLISHED = Path(__file__).parents[3] / "config/published/macro_yields.yaml"
FROM_FRED = ("AHETPI", "DSPIC96", "HSN1F", "TCU")
GROWING = (*FROM_FRED[:3], "CPIAUCSL", "INDPRO", "M1SL", "PAYEMS", "PCEPI", "PPICRM", "PPIFGS")
MODEL = MacroYieldsModel(
    maturities=(3, 12, 24, 36, 48, 60),
    series=dict.fromkeys(GROWING, "growth_12")
    | dict.fromkeys(("FEDFUNDS", "NAPM", "TCU", "UNRATE"), "level"),
)


@pytest.fixture(scope="module")
def known(real_data):
    def read(name):
        return read_source(SOURCES[name], real_data / "data" / SOURCES[name].file)

    panel = read("fred_md_2016")
    levels = pd.concat([panel.monthly, *(read(name).monthly for name in FROM_FRED)], axis=1)
    sample = Sample(start="1970-01", macro_lag=0, outliers=Outliers(threshold=None))
    macro = MacroPanel(levels.sort_index(), panel.codes)
    return known_at("2008-12", read("fama_bliss").monthly, macro, sample)


@pytest.fixture(scope="module")
def figures(known):
    study = MacroYieldsStudy(model=MODEL, nominal_consumption=True, sensitivity=True)
    return examine(known, study, BenchmarkModel()).part.figures


def forecasts(known, settings, symbol):
    origins, request = origins_of_batch(known, "1990-01"), Request((12, 24), (3, 60))
    found = forecast_together({"model": lambda: MacroYields(settings)}, known, origins, request)
    assert found.fits["converged"].mean() >= 0.99
    rows = found.forecasts.dropna().set_index(["origin", "maturity"])
    walk = known.yields.stack().reindex(rows.index)
    squares = rows.assign(ours=(rows.actual - rows.forecast) ** 2, walk=(rows.actual - walk) ** 2)
    sums = squares.groupby(["horizon", "maturity"])[["ours", "walk"]].sum()
    ratios = sums["ours"] / sums["walk"]
    return {f"msfe.{symbol}.h{h}.{n}": x for (h, n), x in ratios.items()}, found.fits["loglik"]


@pytest.mark.slow
def test_the_price_index_with_early_em_gives_the_independently_computed_figures(known, figures):
    early = MODEL.variant(estimator="early_em")
    ratios = forecasts(known, early, "MY")[0] | forecasts(known, early.only_yields(), "OY")[0]
    variant = "pce_prices_early_em"
    assert_targets("macro_yields", figures | as_variant(variant, ratios), variant)


@pytest.mark.slow
def test_early_em_stops_on_a_plateau_far_below_the_maximum(known):
    low = forecasts(known, MODEL.only_yields().variant(estimator="early_em"), "OY")[1]
    assert (forecasts(known, MODEL.only_yields(), "OY")[1] - low).min() > 25


@pytest.mark.slow
def test_nominal_consumption_gives_the_papers_row_of_table_2(figures):
    card = scorecard("macro_yields", PUBLISHED, figures)
    row = card[card["id"].str.contains("share.MY.PCEPI")]
    assert (row["ours"] - row["published"]).abs().max() < 0.03
    assert (row["ours_pce_prices"] - row["published"]).abs().max() > 0.2


def test_the_only_yields_maximum_does_not_hang_on_the_floor(known):
    then = known.at(pd.Period("2003-06"))
    usual, low = (fit(then, MODEL.only_yields().variant(variance_floor=x)) for x in (1e-4, 1e-6))
    assert usual.status.note == ""
    assert low.status.loglik == pytest.approx(usual.status.loglik, abs=1e-2)


def test_a_factor_that_strays_on_the_gsw_curve_is_brought_back(real_data):
    curve = read_source(SOURCES["gsw"], real_data / "data/feds200628.csv").monthly
    panel = read_source(SOURCES["fred_md"], real_data / "data/2026-05-md.csv")
    then = known_at(
        "1991-01", curve, MacroPanel(panel.monthly, panel.codes), Sample(start="1972-01")
    )
    fitted, start = fit(then), fit(then, MacroYieldsModel(estimator="two_step"))
    assert fitted.status.converged
    assert fitted.factors["macro_2"].corr(start.factors["macro_2"]) > 0.8
    assert "second start, as macro_2 strayed" in fitted.status.note
    assert "At 1 of the origins" in restart_caveat(fit_rows("m", [then.origin], [fitted.status]))
