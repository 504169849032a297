import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from macroterm.models.canonical.estimate import fit
from macroterm.panels.known import known_at
from macroterm.replication.scorecard import scorecard
from macroterm.settings.base import Sample
from macroterm.settings.sources import SOURCES
from macroterm.settings.studies.canonical import CanonicalModel, CanonicalStudy
from macroterm.sources.recognise import read_source
from macroterm.studies.canonical.families import families
from macroterm.studies.canonical.findings import study
from macroterm.studies.canonical.lags import lag_structure
from tests.studies.targets import assert_targets

PUBLISHED = Path(__file__).parents[3] / "config/published/canonical.yaml"


def test_it_finds_the_estimates_of_joslin_singleton_and_zhu(real_data, paper_sample):
    if not (real_data / "reference" / "jsz_estimates.json").exists():
        pytest.skip("needs the sample and the estimates of their code package, in reference/")
    theirs = json.loads((real_data / "reference" / "jsz_estimates.json").read_text())
    yields = pd.read_csv(real_data / "reference" / "jsz_yields.csv", index_col=0).rename(
        columns=int
    )
    yields.index = pd.PeriodIndex(yields.index, freq="M")
    exact = np.eye(7)[yields.columns.isin(theirs["exactly_priced_months"])]
    settings = CanonicalModel(
        maturities=tuple(yields), macro_factors={}, yield_factors=3, weights=exact.tolist()
    )

    model = fit(known_at(None, yields, paper_sample.macro, Sample()), settings).model

    in_decimals = model.status.loglik / 215 + 7 * np.log(100)
    assert in_decimals == pytest.approx(theirs["mean_log_likelihood_215_months"], abs=1e-5)
    assert_allclose(
        model.risk_neutral.eigenvalues - 1, theirs["q_eigenvalues_minus_one"], atol=1e-4
    )
    assert model.risk_neutral.drift / 100 == pytest.approx(theirs["k_inf_q"], rel=1e-3)
    assert model.error_sd / 100 == pytest.approx(theirs["sigma_e"], rel=1e-4)
    assert_allclose(model.dynamics.covariance / 1e4, theirs["innovation_covariance"], rtol=1e-3)
    assert_allclose(model.curve.loadings, theirs["yield_loadings"], atol=1e-4)
    assert_allclose(model.curve.intercepts / 100, theirs["yield_intercepts"], atol=1e-6)


@pytest.fixture(scope="module")
def found(paper_sample):
    return study(paper_sample, CanonicalStudy(), 1)


def test_the_study_agrees_with_an_independent_computation(found):
    assert_targets("canonical", found.figures)
    assert found.fits["converged"].all()


def test_the_yield_file_explains_each_figure_that_is_put_down_to_it(found, real_data, paper_sample):
    card = scorecard("canonical", PUBLISHED, found.figures)
    blamed = card["reason"].str.contains("the yield file")
    source = SOURCES["fama_bliss_fitted"]
    curve = read_source(source, real_data / "data" / source.file).monthly
    known = known_at("2000-12", curve, paper_sample.macro, paper_sample.sample)
    fits = {
        name: {"FVn": fit(known, model, "FVn")}
        for name, model in families(CanonicalStudy()).items()
    }
    again = scorecard("canonical", PUBLISHED, lag_structure(fits).figures)
    assert blamed.any()
    assert "differs" not in set(again.loc[blamed, "verdict"])


@pytest.mark.parametrize("family", ["GM3_g", "GM3_g_pi", "GM4_g_pi", "GY4"])
def test_five_seeds_reach_one_filtered_optimum(paper_sample, family):
    model = families(CanonicalStudy())[family]
    logliks = [fit(paper_sample, model, "TS", seed=seed).model.status.loglik for seed in range(5)]
    assert np.ptp(logliks) < 0.01
