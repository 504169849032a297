from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from benchmarks.bege_references import DEMAND, SUPPLY
from macroterm.evaluation.scorecard import scorecard
from macroterm.models.macro_risks.bege import filter_shocks
from macroterm.models.macro_risks.bege_estimation import fit_bege
from macroterm.models.macro_risks.curve_estimation import PARAMETERS
from macroterm.models.macro_risks.model import fit
from macroterm.models.macro_risks.quarterly import joined
from macroterm.models.macro_risks.risks import fit_risks
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.settings.macro_risks import MacroRisksStudy
from macroterm.settings.sources import SOURCES
from macroterm.sources.fetching.locate import local_copy
from macroterm.sources.recognise import read_source
from macroterm.studies.macro_risks.findings import findings

CONFIG = Path(__file__).parents[3] / "config"


def preset(name):
    return MacroRisksStudy(**yaml.safe_load((CONFIG / f"{name}.yaml").read_text())["macro_risks"])


@pytest.fixture(scope="module")
def read(real_data):
    def monthly(name, file=None):
        source = SOURCES[name]
        path = real_data / "data" / file if file else local_copy(source, real_data / "data")
        return read_source(source, path, extrapolate=name == "gsw").monthly

    return monthly


@pytest.fixture(scope="module")
def panels(read):
    names = ("GDPC1", "spf_growth", "spf_recession", "liquidity")
    return read("gsw"), read("tips"), [MacroPanel(read(name)) for name in names]


@pytest.fixture(scope="module")
def papers(read, panels):
    settings, (yields, tips, more) = preset("papers"), panels
    macro = joined(MacroPanel(read("fred_md", "2016-02.csv")), *more)
    sample = Sample(start=settings.start, end=settings.end, macro_lag=0)
    known = known_at(None, yields, macro, sample)
    return settings, known, fit(known, settings.model, tips)


def test_the_papers_sample_gives_the_independently_computed_figures(real_data, papers):
    settings, known, fitted = papers
    found = findings(fitted, known.yields, [], settings, [120], seed=1)
    assert found.fits["converged"].all()
    card = scorecard("macro_risks", CONFIG / "published/macro_risks.yaml", found.figures)
    targets = pd.read_csv(real_data / "reference/targets.csv", index_col="id")
    targets = targets[targets.index.str.startswith("macro_risks.")]
    rows = card.set_index("id").loc[targets.index]
    np.testing.assert_allclose(rows["published"], targets["published"])
    assert ((rows["ours"] - targets["independent"]).abs() < targets["tolerance"]).all()
    statistics = [minimum.statistic for minimum in fitted.risks.identification.minima]
    np.testing.assert_allclose(statistics, [1.1, 1.4, 2.2], atol=0.1)


def test_with_the_published_loadings_table_2_is_near_the_optimum(papers):
    residuals = papers[2].risks.expectations.residuals.to_numpy()
    supply, demand = np.linalg.solve([[0.0070, 0.0020], [-0.0025, 0.0059]], residuals.T)
    for shocks, published, constant in ((supply, SUPPLY, ["good"]), (demand, DEMAND, [])):
        gain = fit_bege(shocks, constant).loglik - filter_shocks(shocks, published).loglik
        assert 0 < gain < 3.5


def test_with_inflation_a_quarter_late_the_second_minimum_is_the_papers_table_1(papers):
    settings, known, _ = papers
    levels = known.macro.levels
    late = MacroPanel(levels.assign(**levels[["CPIAUCSL", "dpgdp3"]].shift(3)))
    risks = fit_risks(
        replace(known, macro=late), settings.model.model_copy(update={"gmm_minimum": 2})
    )
    mixed = risks.identification.moments[[2, 5, 6]] * [1e4, 1e6, 1e6]
    np.testing.assert_allclose(mixed, [-0.0588, -0.155, 0.030], atol=0.02)
    np.testing.assert_allclose(risks.minimum.values[:4], [7e-3, 2e-3, 2.5e-3, 5.9e-3], atol=2e-4)
    np.testing.assert_allclose(risks.minimum.errors[:4], [5e-4, 5e-4, 8e-4, 9e-4], atol=1e-4)


def test_the_one_figure_that_the_scorecard_lacks_belongs_to_a_bound(papers):
    estimate = papers[2].curve.estimate
    assert estimate.bounds == ("lambda_bad_demand at its lower bound",)
    lacking = np.array(PARAMETERS)[np.isnan(estimate.errors)]
    assert lacking.tolist() == ["a_good_supply", "lambda_bad_demand"]  # the first is not estimated


@pytest.mark.parametrize("skipped", [("2020Q2", "2020Q3"), ()])
def test_the_newest_data_run_through_2020(read, panels, skipped):
    yields, tips, more = panels
    macro = joined(MacroPanel(read("fred_md", "2026-05-md.csv")), *more)
    settings = preset("live").model.model_copy(update={"skipped_quarters": skipped})
    fitted = fit(known_at(None, yields, macro, Sample()), settings, tips)
    risks = fitted.risks
    assert risks.supply.converged and risks.demand.converged and fitted.curve.status.converged
    assert (risks.skipped_shocks if skipped else risks.shocks).loc["2020Q2"].abs().max() > 5
    assert fitted.curve.decomposition(60).loc["2019Q1":"2024Q4"].notna().all().all()
