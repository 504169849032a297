"""The whole study on a simulated economy whose shocks and yields are known."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from macroterm import storage
from macroterm.errors import InputError
from macroterm.exhibits import Findings
from macroterm.models.macro_risks import model as model_module
from macroterm.models.macro_risks import term_structure
from macroterm.models.macro_risks.bege import Bege, Side, simulate
from macroterm.models.macro_risks.model import MacroRisksFit, fit, fit_supported
from macroterm.models.macro_risks.quarterly import joined
from macroterm.models.macro_risks.term_structure import fit_term_structure
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.replication.scorecard import scorecard
from macroterm.scoring.bootstrap import stationary_resamples
from macroterm.settings.base import Sample
from macroterm.settings.studies.macro_risks import MacroRisksModel, MacroRisksStudy
from macroterm.studies.macro_risks.bege_table import bege_table
from macroterm.studies.macro_risks.claims import history_claims
from macroterm.studies.macro_risks.findings import findings
from macroterm.studies.macro_risks.minima import (
    _percentile,
    accepted_minima,
    latest_readings,
    minima_sentences,
)
from macroterm.studies.macro_risks.paths import PathFit, refit_paths
from macroterm.studies.macro_risks.projections import project
from macroterm.studies.macro_risks.regressions import regression_exhibits

PUBLISHED = Path(__file__).parents[3] / "config/published/macro_risks.yaml"
SUPPLY = Bege(Side(0.6, 1.7), Side(0.25, 6, 0.95, 0.6))
DEMAND = Bege(Side(0.2, 10, 0.95, 0.7), Side(0.9, 0.7, 0.7, 0.4))
LOADINGS = np.array([[0.007, 0.003], [-0.003, 0.006]])
QUARTERS = 320
MODEL = MacroRisksModel(
    growth_regressors=("growth_1", "inflation_1"),
    inflation_regressors=("survey_inflation_1", "inflation_1"),
    gmm_draws=500,
)
STUDY = MacroRisksStudy(
    model=MODEL, survey="survey", real_yields="tips", paths=10, regression_draws=100
)


@pytest.fixture(scope="module")
def economy():
    """To 2024Q4, with a pandemic. Yields follow expected inflation and a persistent factor."""
    rng = np.random.default_rng(0)
    shocks = np.hstack([simulate(process, QUARTERS, rng) for process in (SUPPLY, DEMAND)])
    rates, latent = shocks @ LOADINGS.T, rng.normal(0, 0.5, QUARTERS)
    survey = 3 + rng.normal(size=QUARTERS)
    for t in range(1, QUARTERS):
        rates[t, 0] += 0.006 + 0.3 * rates[t - 1, 0] - 0.15 * rates[t - 1, 1]
        rates[t, 1] += 0.5 * rates[t - 1, 1] + 0.5 * survey[t - 1] / 400
        latent[t] += 0.97 * latent[t - 1]
    ends = months("1945-01", "2024-12")[2::3]
    rates[ends.get_loc("2020-06") + np.arange(2), 0] += -0.09, 0.09
    levels = pd.DataFrame(np.exp(rates.cumsum(axis=0)), ends, ["GDPC1", "CPIAUCSL"])
    levels = levels.assign(dpgdp3=survey, level=rng.normal(size=QUARTERS))
    maturities = np.arange(3, 181, 3)
    real = 2 + maturities / 120 + np.outer(latent, np.exp(-maturities / 200))
    nominal = real + 3 + np.outer(200 * (rates[:, 1] - 3 / 400), np.exp(-maturities / 12))
    nominal, real = (
        pd.DataFrame(values + rng.normal(0, 0.1, values.shape), ends, maturities)
        for values in (nominal, real)
    )
    real.loc["2014-09":"2022-09"] = np.nan
    known = known_at(None, nominal, MacroPanel(levels), Sample(macro_lag=0))
    return known, real, pd.DataFrame(shocks, ends.asfreq("Q"), ["supply", "demand"])


@pytest.fixture(scope="module")
def fitted(economy):
    return fit_supported(economy[0], MODEL, economy[1], economy[0].macro, seed=1)


@pytest.fixture(scope="module")
def unique(fitted):
    """The risks without rival minima, which tests of other things need not refit."""
    risks = fitted.risks
    return replace(risks, identification=replace(risks.identification, minima=(risks.minimum,)))


@pytest.fixture(scope="module")
def paths(fitted):
    return refit_paths(fitted.risks, MODEL.constant_shapes, range(10), seed=1)


@pytest.fixture(scope="module")
def found(economy, fitted, paths):
    return findings(fitted, economy[0].yields, paths, STUDY, [1, 3, 36, 120, 240], seed=1)


def test_the_shocks_are_recovered_and_the_pandemic_is_reported(economy, fitted, found):
    assert (fitted.risks.shocks.corrwith(economy[2]) > 0.95).all()
    assert found.fits["converged"].all()
    assert fitted.risks.states.notna().all().all()
    assert fitted.risks.skipped_shocks.loc["2020Q2", "supply"] < -7
    assert any("2020Q2" in sentence for sentence in found.summary)


def test_the_table_of_parameters_has_the_true_ones_within_three_errors(fitted):
    truth = {"growth[growth_1]": 0.3, "inflation[inflation_1]": 0.5, "sigma_pid": LOADINGS[1, 1]}
    rows = fitted.parameter_table().loc[list(truth)]
    assert ((rows["estimate"] - pd.Series(truth)).abs() < 3 * rows["std_error"]).all()


def test_conditional_moments_match_the_next_quarters_residuals(fitted):
    risks = fitted.risks
    standard = risks.expectations.residuals / np.sqrt(risks.variances.shift())
    np.testing.assert_allclose(standard.std(), 1, atol=0.1)
    correlation = standard.corr().iloc[0, 1]
    assert risks.correlation.mean() == pytest.approx(correlation, abs=0.12)


def test_the_pricing_model_moves_the_states_as_they_moved(fitted):
    """Its matrices, fed the filtered innovations, must give back residuals and expectations."""
    risks, law = fitted.risks, fitted.curve.economy
    omega, residuals = risks.innovations.to_numpy(), risks.expectations.residuals
    np.testing.assert_allclose(omega @ law.inflation_impact, residuals["inflation"], atol=1e-6)
    moved = law.intercept + risks.states.shift().to_numpy() @ law.feedback.T + omega @ law.impact.T
    moved = pd.DataFrame(moved, risks.states.index, risks.states.columns).dropna()
    varying = ["expected_growth", "expected_inflation", *risks.moving]
    assert (moved[varying].corrwith(risks.states[varying]) > 0.85).all()


def test_term_premia_add_up_to_the_observed_yields(economy, fitted, found):
    rows = found.term_premia.set_index(["maturity", "month"])
    assert rows.index.unique("maturity").tolist() == [3, 36, 120]  # 36 is not in the likelihood
    total = rows["expected_short_rate"] + rows["term_premium"]
    np.testing.assert_allclose(total, economy[0].yields.T.stack()[total.index])
    np.testing.assert_allclose(rows.loc[3, "term_premium"], rows.loc[3, "pricing_error"])
    assert 0.05 < rows.loc[36, "pricing_error"].std() < 0.2  # the simulated noise is 0.1
    assert fitted.curve.term_premia([120, 180]).term_premium.count().tolist() == [318, 0]
    # The simulated curve rises by one point over ten years.
    assert rows.loc[120, "term_premium"].mean() == pytest.approx(1, abs=0.5)


def test_every_exhibit_and_published_figure_is_there(found, fitted, tmp_path):
    assert {chart.name for chart in found.charts} >= {f"figure_{n}" for n in range(1, 16)}
    storage.write_record(found, tmp_path / "findings.json")
    figures = storage.read_record(Findings, tmp_path / "findings.json").figures
    card = scorecard("macro_risks", PUBLISHED, figures)
    assert set(card["table"]) >= {f"Table {n}" for n in range(1, 9)}
    assert card["id"].is_unique
    # Only a parameter on a bound may lack its standard error.
    absent = card.loc[card["ours"].isna(), "id"]
    assert absent.str.fullmatch(r"macro_risks\.table_6\.lambda_\w+\.error").all()
    assert len(absent) <= len(fitted.curve.estimate.bounds)


def test_a_path_is_numbered_in_its_name_and_has_a_note_only_on_a_bound(found, paths):
    notes = found.fits.set_index("model")["note"]
    noted = [bool(notes[f"macro_risks_{each.shock}_path.{each.path}"]) for each in paths]
    assert noted == [bool(each.fit.bounds) for each in paths]
    assert any(noted) and not all(noted)


def test_without_real_yields_or_long_maturities_the_rest_still_runs(economy, unique):
    known = replace(economy[0], yields=economy[0].yields[[12, 24, 36, 48, 60]])
    model = MODEL.model_copy(update={"nominal_maturities": (12, 36, 60)})
    nominal = MacroRisksFit(unique, fit_term_structure(unique, known, model, None))
    settings = MacroRisksStudy(paths=0, regression_draws=100, holding_months=12)
    found = findings(nominal, known.yields, [], settings, [12, 60], seed=1)
    names = {each.name for each in (*found.tables, *found.charts)}
    assert "table_5" in names and not names & {"table_8", "figure_11", "figure_13"}
    omitted = " ".join(each.part for each in found.omitted)
    assert all(word in omitted for word in ("Table 8", "Survey", "slope", "percentiles"))
    with pytest.raises(InputError, match="real yields"):
        nominal.curve.decomposition(60)


def test_regressions_share_one_sample_which_a_short_history_does_not_cut(economy, fitted):
    def exhibits(yields):
        return {
            getattr(each, "name", None) or each.part: each
            for each in regression_exhibits(fitted.risks, yields, STUDY, seed=1)
        }

    ragged = economy[0].yields.copy()
    ragged.loc[:"1954", 96:] = ragged.loc[:"1999", 123:] = np.nan
    found, expected = exhibits(ragged), exhibits(economy[0].yields.loc["1955":, :120])
    for name in ("table_4", "table_5"):
        pd.testing.assert_frame_equal(found[name].frame, expected[name].frame)
    assert "280 quarters from 1955Q1" in found["table_4"].note
    assert any("beyond 10 years" in name for name in found)


def test_tips_volume_takes_its_premium_out_and_its_gaps_are_reported(economy, unique):
    known, real = economy[:2]
    volume = pd.Series(np.random.default_rng(2).uniform(1, 3, len(real)), real.index)
    premium = 2 * (3 - volume)
    levels = known.macro.levels.drop(columns="level").assign(VOLUME=volume.loc["2006":])
    known = replace(known, macro=MacroPanel(levels))
    model = MODEL.model_copy(update={"tips_volume_series": "VOLUME"})
    curve = fit_term_structure(unique, known, model, real.add(premium, axis=0))
    taken = (curve.real.quoted - curve.real.adjusted)[120].dropna()
    expected = premium.set_axis(real.index.asfreq("Q"))[taken.index]
    np.testing.assert_allclose(taken, expected - expected.min(), atol=0.2)

    settings = STUDY.model_copy(update={"model": model})
    found = findings(MacroRisksFit(unique, curve), known.yields, [], settings, [120], seed=1)
    omitted = [each.part for each in found.omitted]
    assert "Real yields in 8 quarters from 2004Q1 to 2005Q4" in omitted
    assert not any("volume" in part for part in omitted)

    short = replace(known, macro=MacroPanel(levels.assign(VOLUME=volume.loc["2023":])))
    with pytest.raises(InputError, match="VOLUME has the fewest"):
        fit_term_structure(unique, short, model, real)
    with pytest.raises(ValueError, match="`tips_volume_series` adjusts real yields"):
        MacroRisksStudy(model=model, survey="survey")


def test_a_users_series_is_no_liquidity_factor_for_its_name(economy, fitted, monkeypatch):
    known, real = economy[:2]
    monkeypatch.setattr(model_module, "fit_risks", lambda *_: fitted.risks)
    monkeypatch.setattr(term_structure, "estimate_curve", lambda _: fitted.curve.estimate)
    assert "level" in known.macro
    assert fit_supported(known, MODEL, real, None, seed=1).curve.real.measures == ()
    with pytest.warns(UserWarning, match=r"level is not.*liquidity"):
        assert fit(known, MODEL, real).curve.real.measures == ()

    # Nor does it hide the true factor of that name.
    factor = pd.Series(np.random.default_rng(3).normal(size=len(real)), real.index)
    panel = MacroPanel(pd.DataFrame({"level": factor, "innovation": 0.0, "traded": factor**2}))
    illiquid = real.sub(factor, axis=0)
    taken = fit_supported(known, MODEL, illiquid, panel, seed=1).curve.real
    premium = (taken.quoted - taken.adjusted)[120].dropna()
    assert premium.corr(factor.set_axis(real.index.asfreq("Q"))) < -0.95
    whole = replace(known, macro=joined(panel, known.macro))
    pd.testing.assert_frame_equal(fit(whole, MODEL, illiquid).curve.real.adjusted, taken.adjusted)


def test_a_sample_that_ends_before_tips_leaves_the_real_curve_out(economy, unique, monkeypatch):
    known, real = economy[:2]
    monkeypatch.setattr(model_module, "fit_risks", lambda *_: unique)
    late = MODEL.model_copy(update={"real_start": "2024-01"})
    without = fit_supported(known, late, real, known.macro, seed=1)
    assert without.curve.real is None and without.curve.status.converged
    omitted = findings(without, known.yields, [], STUDY, [120], seed=1).omitted
    assert "has 4 quarters of real yields" in {o.part: o.reason for o in omitted}["Real yields"]
    # A maturity that the curve lacks is a mistake, not a short sample.
    with pytest.raises(InputError, match="0 quarters at 24 months"):
        fit_supported(known, MODEL, real.drop(columns=24), None, seed=1)


def test_readings_span_the_minima(fitted):
    """Calling supply demand, and demand supply, must swap the two risks."""
    risks = fitted.risks
    gs, gd, ps, pd_, *skews = risks.minimum.values
    swapped = replace(risks.minimum, values=np.array([gd, gs, -pd_, -ps, *skews]), statistic=2.0)
    rejected = replace(swapped, statistic=9.0)
    found = replace(risks.identification, minima=(risks.minimum, swapped, rejected))
    minima = accepted_minima(replace(risks, identification=found), ["good_demand"])
    assert list(minima) == [1, 2]
    for name in ("shocks", "skipped_shocks"):
        np.testing.assert_allclose(getattr(minima[2], name), getattr(risks, name).iloc[:, ::-1])
    supply, demand = latest_readings(risks, minima)[:2]
    ranks = sorted([supply.percentile, demand.percentile])
    assert supply.percentile_range == pytest.approx(ranks, abs=1) and ranks[1] - ranks[0] > 5
    share = risks.minimum.demand_shares[0]
    assert f"{share:.0%} to {1 - share:.0%} of" in next(minima_sentences(risks, minima))


def test_table_2_marks_the_percentiles_that_a_bound_holds_back(fitted):
    def path(shape, *bounds):
        process = Bege(Side(0.6, 1.7), Side(shape**-0.5, shape, 0.9, 0.5))
        return PathFit("supply", 0, replace(fitted.risks.supply, process=process, bounds=bounds))

    paths = [path(shape, "bad volatility at its upper bound") for shape in range(3, 21)]
    paths += 2 * [path(200, "bad mean shape at its upper bound")]
    table = bege_table(fitted.risks, paths)
    frame, marks = table.frame.loc["supply"], table.marks.loc["supply", "5th percentile":].stack()
    assert set(marks.index[marks != ""]) == {
        ("n_bar", "95th percentile"),
        ("sigma_n", "5th percentile"),
    }
    assert frame.index[frame["error"].isna()].tolist() == ["sigma_n", "n_bar"]
    assert frame.loc["n_bar", ["median", "share censored"]].tolist() == [12.5, 0.1]


def test_the_claims_about_history_find_what_is_planted(fitted):
    risks = fitted.risks
    shapes = risks.shapes * 0 + 1
    shapes.loc["2008Q4", "bad_demand"], shapes.loc["1990Q1", "bad_demand"] = 900, 3
    shapes.loc["1970":"1979", "bad_supply"] = shapes.loc["2005":, "bad_supply"] = 50
    planted = history_claims(replace(risks, shapes=shapes))
    assert planted["claim.bad_demand_peak"] == pytest.approx(300)
    assert planted["claim.supply_risk_eras"] > 1 and planted["claim.correlation_peak"] > 0
    early = history_claims(replace(risks, shapes=shapes.loc[:"2004"]))
    assert np.isnan([early["claim.bad_demand_peak"], early["claim.supply_risk_eras"]]).all()


def test_a_path_depends_on_its_number_alone_and_a_failed_one_is_left_out(fitted, paths, tmp_path):
    storage.write_record(fitted, tmp_path / "fit.json")
    risks = storage.read_record(MacroRisksFit, tmp_path / "fit.json").risks
    assert refit_paths(risks, MODEL.constant_shapes, [7], seed=1) == paths[14:16]
    wild = Bege(Side(99, 99), Side(99, 99))
    failed = replace(paths[0], fit=replace(paths[0].fit, process=wild, converged=False))
    pd.testing.assert_frame_equal(
        bege_table(risks, [*paths, failed]).frame, bege_table(risks, paths).frame
    )


def test_projections_agree_with_statsmodels_and_with_refitting_each_resample():
    rng = np.random.default_rng(1)
    regressors = pd.DataFrame(rng.normal(size=(120, 3)) * [1e-3, 1, 30], columns=list("abc"))
    target = regressors @ [300, 0.2, 0] + rng.normal(size=120)
    resamples = stationary_resamples(120, 12, 100, rng)
    ours = project(target, regressors, (3, 1), 8, resamples)

    design = sm.add_constant(regressors)
    full, small = sm.OLS(target, design).fit(), sm.OLS(target, design.iloc[:, :2]).fit()
    robust = full.get_robustcov_results("HAC", maxlags=8, use_correction=False)
    np.testing.assert_allclose(ours.coefficients["error"], robust.bse)
    assert ours.fit["p"][1] == pytest.approx(full.compare_f_test(small)[1])
    refits = [sm.OLS(target.values[rows], design.values[rows]).fit() for rows in resamples.indices]
    lower = np.quantile([[*each.params, each.rsquared_adj] for each in refits], 0.025, axis=0)
    np.testing.assert_allclose([*ours.coefficients["lower"], ours.r2_band["lower"]], lower, 1e-6)


def test_a_regression_that_drops_nothing_has_no_f_test():
    rng = np.random.default_rng(0)
    regressors, target = pd.DataFrame(rng.normal(size=(60, 2))), pd.Series(rng.normal(size=60))
    found = project(target, regressors, [2, 2, 1], 2, stationary_resamples(60, 4, 20, rng))
    oracle = sm.OLS(target, sm.add_constant(regressors.to_numpy())).fit()
    np.testing.assert_allclose(found.fit["p"], [np.nan, np.nan, oracle.pvalues.iloc[-1]])


def test_a_risk_that_moves_only_by_rounding_is_at_its_median():
    assert _percentile(pd.Series([2.0, 2.0, 2.0 + 1e-12])) == 50
    assert _percentile(pd.Series([1.0, 2.0, 4.0, 3.0])) == 75
