from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from macroterm.fitted.premia import term_premia
from macroterm.fitted.status import FitStatus
from macroterm.models.canonical.estimate import fit
from macroterm.replication.scorecard import claims, scorecard
from macroterm.settings.studies.canonical import CanonicalModel, CanonicalStudy
from macroterm.studies.canonical import findings
from macroterm.studies.canonical.claims import claim_figures
from macroterm.studies.canonical.families import families, fit_families

PUBLISHED = Path(__file__).parents[3] / "config" / "published" / "canonical.yaml"
SETTINGS = CanonicalStudy(higher_lags=2)


@pytest.fixture(scope="module")
def known(bundled):
    return bundled.at(pd.Period("1995-01", "M"))


@pytest.fixture(scope="module")
def fits(known):
    return fit_families(known, SETTINGS, 1)


def study_of(fits, known, monkeypatch):
    monkeypatch.setattr(findings, "fit_families", lambda *_: fits)
    return findings.study(known, SETTINGS, 1)


def test_every_published_figure_has_a_counterpart(fits, known, monkeypatch):
    found = study_of(fits, known, monkeypatch)
    assert found.fits["converged"].all()
    assert not found.omitted
    assert {f"figure_{number}" for number in range(1, 7)} < {chart.name for chart in found.charts}
    assert scorecard("canonical", PUBLISHED, found.figures)["ours"].notna().all()
    assert claims("canonical", PUBLISHED, found.figures)["ours"].notna().all()
    # Equation 10 predicts how far filtering moves the level.
    predicted, actual = (
        found.figures[f"GM3_g_pi.pc1.{kind}_gap_bp"] for kind in ("predicted", "filtered")
    )
    assert actual == pytest.approx(predicted, rel=0.25)


def test_a_model_set_against_itself_leaves_no_gap(fits):
    alike = {name: group | {"FVn": group["TS"]} for name, group in fits.items()}
    names = [f"claim.{name}" for name in ("responses", "more_lags", "unspanned", "term_premia")]
    assert claim_figures(alike, {}) == dict.fromkeys(names, 0)
    assert min(claim_figures(fits, {}).values()) > 0


def test_a_failed_fit_is_recorded_and_enters_no_table(fits, known, monkeypatch):
    good = fits["GM3_g_pi"]["FV"]
    bad = replace(good, model=replace(good.model, status=FitStatus(False)))
    found = study_of(fits | {"GM3_g_pi": fits["GM3_g_pi"] | {"FV": bad}}, known, monkeypatch)
    tables = {table.name: table.frame for table in found.tables}
    assert [omission.part for omission in found.omitted] == ["Table 1"]
    assert "table_1" not in tables
    assert ("GM3(g, pi)", "FV") not in tables["estimates"].index
    assert found.fits.query("not converged")["model"].tolist() == ["GM3_g_pi.FV"]


def test_without_macro_factors_the_papers_exercises_are_left_out(known):
    settings = CanonicalStudy(model=CanonicalModel(macro_factors={}, yield_factors=3))
    found = findings.study(known, settings, 1)
    assert "two `macro_factors`" in found.omitted[0].reason
    premia = found.term_premia.pivot(index=["month", "maturity"], columns="model")["term_premium"]
    assert np.allclose(premia["canonical"], premia["canonical_unspanned"])


def test_premia_do_not_hang_on_an_extrapolated_one_month_yield(bundled):
    spanned, unspanned = (fit(bundled, CanonicalModel(), spanned=form) for form in (True, False))
    one, other = (
        each.model.risk_neutral.curve([1]).at(each.as_model().factors.dropna().to_numpy())
        for each in (unspanned, spanned)
    )
    assert (one - other).mean() > 0.3
    gap = (
        term_premia(spanned.as_model(), [12, 120]).term_premium
        - term_premia(unspanned.as_model(), [12, 120]).term_premium
    )
    assert gap.mean().abs().max() < 0.08


@pytest.mark.parametrize("family", families(SETTINGS))
def test_five_seeds_reach_one_optimum(bundled, family):
    # On this curve the four-factor macro models have a second optimum, 10 points lower.
    model, spanned = families(SETTINGS)[family], family != "unspanned"
    logliks = [fit(bundled, model, "TSn", spanned, seed).model.status.loglik for seed in range(5)]
    assert np.ptp(logliks) < 0.01
