from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy.stats import chi2

from benchmarks.bege_references import DEMAND, SUPPLY
from macroterm.models.macro_risks.bege import filter_shocks
from macroterm.models.macro_risks.model import fit_supported
from macroterm.models.macro_risks.quarterly import joined
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.replication.published import read_paper
from macroterm.replication.scorecard import claims
from macroterm.settings.base import Sample
from macroterm.settings.sources import SOURCES
from macroterm.settings.studies.macro_risks import MacroRisksStudy
from macroterm.sources.fetching.locate import local_copy
from macroterm.sources.recognise import read_source
from macroterm.studies.macro_risks import variants
from macroterm.studies.macro_risks.findings import findings
from tests.studies.targets import assert_targets

CONFIG = Path(__file__).parents[3] / "config"
PUBLISHED = CONFIG / "published/macro_risks.yaml"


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
    """Yields, real yields, liquidity and the quarterly series."""
    more = [MacroPanel(read(name)) for name in ("GDPC1", "spf_growth", "spf_recession")]
    return read("gsw"), read("tips"), MacroPanel(read("liquidity")), more


@pytest.fixture(scope="module")
def papers(read, panels):
    settings, (yields, *_, more) = preset("papers"), panels
    macro = joined(MacroPanel(read("fred_md", "2016-02.csv")), *more)
    sample = Sample(start=settings.start, end=settings.end, macro_lag=0)
    return known_at(None, yields, macro, sample), settings


@pytest.fixture(scope="module")
def late(papers, panels):
    return variants.fit_late_inflation(*papers, *panels[1:3], seed=1)


def test_the_papers_sample_gives_the_independently_computed_figures(papers, panels):
    known, settings = papers
    fitted = fit_supported(known, settings.model, *panels[1:3], seed=1)
    found = findings(fitted, known.yields, [], settings, [120], seed=1)
    assert found.fits["converged"].all()
    assert_targets("macro_risks", found.figures)
    statistics = [minimum.statistic for minimum in fitted.risks.identification.minima]
    np.testing.assert_allclose(statistics, [1.1, 1.4, 2.2], atol=0.1)
    assert claims("macro_risks", PUBLISHED, found.figures)["holds"].notna().all()


def test_the_variants_give_the_printed_tables_within_their_errors(papers, late, monkeypatch):
    monkeypatch.setattr(variants, "fit_late_inflation", lambda *_: late)
    figures = variants.variant_figures(*papers, None, None, seed=1)
    printed = [each for each in read_paper(PUBLISHED).each_figure() if each.error > 0]

    def distances(table, variant):
        own = [each for each in printed if each.block.table == table]
        return np.abs([(figures[f"{x.id}@{variant}"] - float(x.printed)) / x.error for x in own])

    assert distances("Table 1", "late_inflation").max() < 1
    assert distances("Table 4", "late_expectations").mean() < 1
    returns = distances("Table 5", "early_returns"), distances("Table 5", "late_expectations")
    assert returns[0].mean() < returns[1].mean()


def test_on_the_papers_shocks_a_likelihood_ratio_accepts_its_table_2(late):
    for shock, published in (("supply", SUPPLY), ("demand", DEMAND)):
        theirs = filter_shocks(late.risks.shocks[shock].to_numpy(), published).loglik
        assert 0 < 2 * (late.risks.fits[shock].loglik - theirs) < chi2.ppf(0.95, 1)


@pytest.mark.parametrize("skipped", [("2020Q2", "2020Q3"), ()])
def test_the_newest_data_run_through_2020(read, panels, skipped):
    yields, tips, liquidity, more = panels
    macro = joined(MacroPanel(read("fred_md", "2026-05-md.csv")), *more)
    settings = preset("live").model.model_copy(update={"skipped_quarters": skipped})
    fitted = fit_supported(known_at(None, yields, macro, Sample()), settings, tips, liquidity, 1)
    risks = fitted.risks
    assert risks.supply.converged and risks.demand.converged and fitted.curve.status.converged
    assert (risks.skipped_shocks if skipped else risks.shocks).loc["2020Q2"].abs().max() > 5
    assert fitted.curve.decomposition(60).loc["2019Q1":"2024Q4"].notna().all().all()
