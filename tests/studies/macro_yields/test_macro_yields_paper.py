"""The paper's own sample, against a separate computation on the same files."""

from pathlib import Path

import pandas as pd
import pytest

from macroterm.evaluation.recursive import forecast_recursively, origins_of_batch
from macroterm.evaluation.scorecard import scorecard
from macroterm.models.interface import Request
from macroterm.models.macro_yields.fit import fit
from macroterm.models.macro_yields.forecaster import MacroYields
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Outliers, Sample
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.macro_yields import MacroYieldsModel, MacroYieldsStudy
from macroterm.settings.sources import SOURCES
from macroterm.sources.recognise import read_source
from macroterm.studies.macro_yields.in_sample import examine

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
def targets(real_data):
    return pd.read_csv(real_data / "reference/targets.csv", index_col="id")


@pytest.fixture(scope="module")
def figures(known):
    return examine(
        known, MacroYieldsStudy(model=MODEL, sensitivity=True), BenchmarkModel()
    ).part.figures


def forecasts(known, settings):
    origins, request = origins_of_batch(known, "1990-01"), Request((12, 24), (3, 60))
    found = forecast_recursively("model", lambda: MacroYields(settings), known, origins, request)
    assert found.fits["converged"].mean() >= 0.99
    rows = found.forecasts.dropna().set_index(["origin", "maturity"])
    walk = known.yields.stack().reindex(rows.index)
    squares = rows.assign(ours=(rows.actual - rows.forecast) ** 2, walk=(rows.actual - walk) ** 2)
    sums = squares.groupby(["horizon", "maturity"])[["ours", "walk"]].sum()
    return sums["ours"] / sums["walk"], found.fits["loglik"]


def assert_near(targets, key, ours):
    row = targets.loc[f"macro_yields.{key}"]
    assert ours == pytest.approx(row["independent"], abs=row["tolerance"]), key


def test_in_sample_figures(figures, targets):
    keys = [key.partition(".")[2] for key in targets.index if key.startswith("macro_yields.")]
    for key in keys:
        if not key.startswith("msfe"):
            assert_near(targets, key, figures[key])
    listed = scorecard("macro_yields", PUBLISHED, figures).set_index("id")["published"]
    ids = [f"macro_yields.{key}" for key in keys]
    assert listed[ids].tolist() == targets.loc[ids, "published"].tolist()


def test_macro_yields_forecasts(known, targets):
    ratios = forecasts(known, MODEL)[0]
    for horizon, maturity in ((12, 3), (12, 60), (24, 3)):
        assert_near(targets, f"msfe.MY.h{horizon}.{maturity}", ratios[horizon, maturity])


def test_the_only_yields_figures_are_those_of_em_stopped_on_a_plateau(known, targets):
    early, low = forecasts(known, MODEL.only_yields().variant(estimator="early_em"))
    converged, high = forecasts(known, MODEL.only_yields())
    for maturity in (3, 60):
        assert_near(targets, f"msfe.OY.h12.{maturity}", early[12, maturity])
    assert_near(targets, "msfe.OY.h12.60", converged[12, 60])
    assert (high - low).min() > 25


def test_nominal_consumption_gives_the_papers_row_of_table_2(figures):
    published = {"level": 0.16, "slope": 0.23, "curvature": 0.33, "macro_1": 0.46, "macro_2": 0.78}
    nominal, prices = (
        max(abs(figures[f"share.{row}.{factor}"] - share) for factor, share in published.items())
        for row in ("nominal_pce.nominal PCE", "MY.PCEPI")
    )
    assert nominal < 0.03
    assert prices > 0.2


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
