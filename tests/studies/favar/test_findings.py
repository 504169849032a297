from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from macroterm import storage
from macroterm.exhibits import Findings, Table
from macroterm.models.favar import risk_prices
from macroterm.models.favar.forecaster import Favar, MacroVar
from macroterm.models.favar.model import fit_favar
from macroterm.models.interface import Request
from macroterm.panels.curves import treasury_curve
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.race.loop import forecast_together
from macroterm.race.origins import origins_of_batch
from macroterm.replication.published import read_paper
from macroterm.replication.scorecard import claims, scorecard
from macroterm.settings.base import Outliers, Sample
from macroterm.settings.sources import SOURCES
from macroterm.settings.studies.favar import FavarModel, FavarStudy
from macroterm.sources.recognise import read_source
from macroterm.studies.favar.claims import claim_figures
from macroterm.studies.favar.findings import study_favar
from tests.studies.targets import assert_targets

ROOT = Path(__file__).parents[3]
PAPER = FavarModel(maturities=(1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120))


def fred_md(path):
    reading = read_source(SOURCES["bundled_fred_md"], path)
    return MacroPanel(reading.monthly, reading.codes)


def table(findings, name):
    return next(table for table in findings.tables if table.name == name)


@pytest.fixture(scope="module")
def known():
    macro = fred_md(ROOT / "data/bundled" / SOURCES["bundled_fred_md"].file)
    curve = treasury_curve(macro.select(["TB3MS", "TB6MS", "GS1", "GS5", "GS10"]))
    return known_at("2003-09", curve, macro, Sample(start="1983-01"))


@pytest.fixture(scope="module")
def findings(known):
    return study_favar(known, FavarStudy(holdout_months=30, reality_check_draws=200), seed=1)


def test_every_table_and_figure_of_the_paper_is_there_and_can_be_stored(findings, tmp_path):
    storage.write_record(findings, tmp_path / "findings.json")
    stored = storage.read_record(Findings, tmp_path / "findings.json")
    numbers = {item.name.split("_")[1] for item in stored.tables if item.name != "stages"}
    assert numbers == set(map(str, range(1, 12)))
    assert [chart.name for chart in stored.charts] == ["figure_1", "figure_2", "figure_3"]
    assert not stored.omitted
    assert len(stored.fits) == 2 + 5 * 30


def test_return_regressions_match_statsmodels_and_end_before_the_holdout(findings, known):
    yields = known.yields.loc[:"2001-03"]
    excess = (3 * yields[36] - 2 * yields[24].shift(-12) - yields[12]).dropna() / 100
    states = findings.estimates["favar"].states.loc[excess.index]
    theirs = sm.OLS(excess, sm.add_constant(states)).fit(cov_type="HAC", cov_kwds={"maxlags": 12})
    ours = table(findings, "table_4").frame["excess", 36]
    np.testing.assert_allclose(ours.xs("estimate", level=1), theirs.params)
    np.testing.assert_allclose(ours.xs("t", level=1), theirs.tvalues)


def test_the_forecast_tables_agree_with_the_curve_and_with_each_other(findings, known):
    changes = known.yields[24].diff(6).loc["2001-10":]
    rmse = table(findings, "table_9").frame.loc[6, 24]
    assert rmse["random_walk"] == pytest.approx(np.sqrt((changes**2).mean()))
    gap = np.sqrt(len(changes)) * (rmse["favar"] ** 2 - rmse["diebold_li"] ** 2)
    assert table(findings, "table_11").frame.loc[(6, 24), "diebold_li"] == pytest.approx(gap)


def test_the_papers_own_tables_give_the_published_numbers_of_its_claims(findings):
    paper = read_paper(ROOT / "config/published/favar.yaml")
    printed = {}
    for figure in paper.each_figure():
        if figure.id.startswith("rmse."):
            _, model, horizon, maturity = figure.id.split(".")
            printed[int(horizon[1:]), int(maturity), model] = float(figure.printed)
    rmse = pd.Series(printed).unstack().rename_axis(["horizon", "maturity"])
    tables = [Table(name, "", rmse) for name in ("table_9", "table_11_p_values")]
    ours = claim_figures([table(findings, "table_3"), *tables], rate_removed=True)
    published = {claim.id: claim.published for claim in paper.claims}
    for key in ("claim.against_macro_var", "claim.against_yield_models", "claim.long_end"):
        assert ours[key] == pytest.approx(published[key], abs=0.007)  # Table IX lacks one row


def test_stars_mark_only_tested_wins_of_the_favar(findings):
    check = table(findings, "table_11")
    starred = (check.marks == "*").to_numpy()
    assert starred.any()
    assert (check.frame.to_numpy()[starred] < 0).all()
    assert table(findings, "table_11_p_values").frame.loc[12].isna().all(axis=None)


def test_the_summary_counts_the_wins_and_claims_no_test_that_was_not_run(findings, known):
    errors = findings.forecasts.query("horizon == 12").eval("square = (forecast - actual) ** 2")
    losses = errors.pivot_table("square", "maturity", "model")
    wins = (losses["favar"] < losses["random_walk"]).sum()
    assert 0 < wins < 10
    assert findings.summary[1].endswith(f"the random walk at {wins}.")

    tested = study_favar(
        known, FavarStudy(holdout_months=30, horizons=(6,), reality_check_draws=200), seed=1
    )
    stars = (table(tested, "table_11").marks["macro_var"] == "*").sum()
    assert f"({stars} significant), the yield VAR" in tested.summary[1]


def test_exhibits_say_what_the_factors_came_from(findings):
    assert "net of the short rate" in findings.summary[2]
    assert "to 2001-03, with factors from 1983-01 to 2003-09" in table(findings, "table_3").note


@pytest.mark.parametrize(("holdout", "words"), [(0, "no forecast"), (200, "leaves 49")])
def test_forecasts_that_the_sample_cannot_support_are_left_out(known, holdout, words):
    short = study_favar(known, FavarStudy(holdout_months=holdout), seed=1)
    assert [words in omission.reason for omission in short.omitted] == [True]
    assert short.forecasts is None


def test_fits_that_fail_enter_no_table(known, monkeypatch):
    monkeypatch.setattr(risk_prices, "TOLERANCE", 0.0)
    monkeypatch.setattr(risk_prices, "MAX_ITERATIONS", 0)
    failed = study_favar(known, FavarStudy(holdout_months=2), seed=1)
    assert {item.name.split("_")[1] for item in failed.tables} == {"1", "2", "3", "4", "8"}
    assert failed.term_premia is None
    assert len(failed.omitted) == 3
    assert (~failed.fits["converged"]).sum() == 2 + 2 * 2


@pytest.fixture(scope="module")
def gsw(real_data):
    return read_source(SOURCES["gsw"], real_data / "data/feds200628.csv").monthly


@pytest.fixture(scope="module")
def papers_sample(real_data, gsw):
    sample = Sample(start="1983-01", macro_lag=0, outliers=Outliers(threshold=None))
    return known_at("2003-09", gsw, fred_md(real_data / "data/2016-02.csv"), sample)


def test_the_papers_sample_gives_the_independently_computed_figures(papers_sample):
    figures = study_favar(papers_sample, FavarStudy(model=PAPER, sensitivity=True), seed=1).figures
    assert_targets("favar", figures)
    for card in (scorecard, claims):
        assert card("favar", ROOT / "config/published/favar.yaml", figures)["ours"].notna().all()
    # Factors that are net of the short rate are all but uncorrelated with it.
    assert figures["correlation.F2.1"] == pytest.approx(0, abs=1e-3)
    assert abs(figures["correlation.F2.1@rate_kept"]) > 0.5


def test_unpruned_pricing_errors_are_within_a_basis_point_of_regressions(papers_sample):
    fit = fit_favar(papers_sample, PAPER.model_copy(update={"prune": 0}))
    for maturity, errors in fit.pricing_errors().items():
        free = sm.OLS(fit.yields[maturity], sm.add_constant(fit.states)).fit().resid
        assert np.sqrt(((errors - free) ** 2).mean()) < 0.01


@pytest.mark.parametrize("kind", [Favar, MacroVar])
def test_nearly_every_origin_since_1990_converges(real_data, gsw, kind):
    known = known_at(None, gsw, fred_md(real_data / "data/2026-05-md.csv"), Sample(start="1972-01"))
    origins, request = origins_of_batch(known, "1990-01"), Request((12,), (3, 120))
    race = forecast_together({"model": lambda: kind(FavarModel())}, known, origins, request)
    assert len(race.fits) > 420
    assert race.fits["converged"].mean() >= 0.99
