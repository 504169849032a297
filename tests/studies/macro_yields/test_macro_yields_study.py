from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from macroterm import storage
from macroterm.errors import InputError
from macroterm.exhibits import Findings
from macroterm.models.interface import Request
from macroterm.models.macro_yields.fit import WarmStart, fit, fit_data
from macroterm.numerics.random import stream
from macroterm.panels.macro import MacroPanel
from macroterm.race.loop import run_race
from macroterm.race.store import Store
from macroterm.replication.scorecard import claims, scorecard
from macroterm.settings.base import Outliers
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.entrant import Entrant
from macroterm.settings.studies.macro_yields import MacroYieldsModel, MacroYieldsStudy
from macroterm.studies.macro_yields import bootstrap as resampling
from macroterm.studies.macro_yields.bootstrap import bootstrap, resample
from macroterm.studies.macro_yields.claims import forecast_claims
from macroterm.studies.macro_yields.coefficients import coefficient_tables
from macroterm.studies.macro_yields.estimates import Estimates
from macroterm.studies.macro_yields.findings import summarise
from macroterm.studies.macro_yields.in_sample import examine
from macroterm.studies.macro_yields.recursion import Raced, forecast_batch
from macroterm.studies.macro_yields.unspanning import likelihood_ratios
from macroterm.studies.macro_yields.variants import data_for, variants

PUBLISHED = Path(__file__).parents[3] / "config/published/macro_yields.yaml"
MODEL = MacroYieldsModel(maturities=(3, 12, 24, 36, 48, 60), tolerance=0.01)
STUDY = MacroYieldsStudy(model=MODEL, max_factors=6, first_origin="1990-01", reality_check_draws=50)


def table(findings, name):
    return next(table for table in findings.tables if table.name == name).frame


@pytest.fixture(scope="module")
def known(bundled):
    return bundled.at(pd.Period("1996-06"))


@pytest.fixture(scope="module")
def findings(known, tmp_path_factory):
    in_sample = examine(known, STUDY, BenchmarkModel())
    recursions = forecast_batch(known, STUDY, BenchmarkModel(), 0, 1)
    draws = bootstrap(in_sample.models["macro_yields"], range(4), seed=1)
    path = tmp_path_factory.mktemp("macro_yields") / "findings.json"
    storage.write_record(summarise(in_sample, recursions, draws, STUDY, seed=1), path)
    return storage.read_record(Findings, path)


def test_every_table_and_figure_of_the_paper_is_there(findings):
    assert [table.name for table in findings.tables][:18] == [f"table_{n}" for n in range(1, 19)]
    assert [chart.name for chart in findings.charts] == [f"figure_{n}" for n in range(1, 7)]
    assert findings.fits["converged"].all()


def test_the_table_of_estimations_counts_the_fits_whose_notes_name_a_bound_or_a_root(findings):
    counts = next(table.frame for table in findings.tables if table.name == "convergence").sum()
    notes = findings.fits["note"]
    assert 0 < counts["on a bound"] == notes.str.contains("floor|bound").sum()
    assert counts["explosive"] == notes.str.contains("explosive").sum()


def test_the_published_figures_of_tables_3_to_6_all_have_a_counterpart(findings):
    rows = scorecard("macro_yields", PUBLISHED, findings.figures)
    rows = rows[rows["table"].isin([f"Table {number}" for number in range(3, 7)])]
    assert len(rows) == 20 + 4 + 60 + 20
    assert rows["ours"].notna().all()
    assert claims("macro_yields", PUBLISHED, findings.figures)["ours"].notna().all()


def test_the_variance_ratio_is_the_r2_for_a_regression_only(findings):
    figures = findings.figures
    assert figures["r2.CP.24@variance_ratio"] == pytest.approx(figures["r2.CP.24"])
    assert figures["r2.MY.24@variance_ratio"] != pytest.approx(figures["r2.MY.24"], abs=0.005)


def test_nominal_consumption_grows_by_its_prices_and_its_volume(known):
    study = MacroYieldsStudy(model=MODEL, nominal_consumption=True)
    growth = data_for(known, [study.main_model]).series(
        dict.fromkeys(["nominal PCE", "PCEPI", "DPCERA3M086SBEA"], "growth_12")
    )
    nominal, prices, volume = growth.dropna().to_numpy().T
    np.testing.assert_allclose(nominal, prices + volume)
    assert "PCEPI" in study.model.series
    assert "PCEPI" not in variants(study)["block_diagonal"].series


def test_a_readings_forecasts_are_those_of_its_own_models():
    study = MacroYieldsStudy(model=MODEL, nominal_consumption=True, sensitivity=True)
    ratios = {name: 1 + number / 100 for number, name in enumerate(variants(study))}
    rows = pd.DataFrame({"model": list(ratios), "relative_msfe": list(ratios.values())})
    rows = rows.assign(target="yield", horizon=12, maturity=3, p_reality_check=0.5)
    figures = forecast_claims(rows, study).figures
    assert figures["msfe.MY.h12.3@early_em"] == ratios["early_em"]
    assert figures["msfe.two_step.h12.3@pce_prices"] == ratios["pce_prices_two_step"]
    assert figures["claim.against_only_yields@pce_prices_early_em"] == pytest.approx(
        ratios["pce_prices_early_em"] / ratios["early_em_only_yields"]
    )


def test_table_5_is_the_ratio_of_squared_errors(findings, known):
    rows = findings.forecasts.query("model == 'macro_yields' and target == 'yield'")
    forecast = rows.query("horizon == 6 and maturity == 24").set_index("origin")["forecast"]
    now = known.yields[24].loc["1990-01":]
    outcome = now.shift(-6)
    ratio = ((outcome - forecast) ** 2).mean() / ((outcome - now) ** 2).mean()
    assert table(findings, "table_5").loc[("macro_yields", 6), 24] == pytest.approx(ratio)


def test_the_summary_gives_the_outcome_of_both_unspanning_tests(findings):
    table = next(table for table in findings.tables if table.name == "table_4")
    kept = (table.frame.loc["macro_yields", "p, identified"] >= 0.05).tolist()
    sentence = next(sentence for sentence in findings.summary if "hypothesis" in sentence)
    assert ["not rejected" in clause for clause in sentence.split(", and ")] == kept


def test_two_step_variance_shares_end_at_the_regressions_r2(findings, known):
    start = fit(known, MODEL.variant(estimator="two_step"))
    series, design = start.data["INDPRO"].dropna(), start.factors.assign(constant=1).iloc[:-1]
    residual = np.linalg.lstsq(design, series)[1][0]
    share = table(findings, "table_14").loc[("two_step", "INDPRO"), "macro_2"]
    assert share == pytest.approx(1 - residual / len(series) / series.var(ddof=0))


def test_the_bundled_sample_runs_through_2020_and_october_2025(bundled):
    fitted = fit(bundled)
    assert fitted.status.converged
    assert np.isnan(fitted.data.loc["2025-10", "CPIAUCSL"])
    assert np.isnan(fitted.data.loc["2020-04", "PAYEMS"])
    assert fitted.factors.notna().all(axis=None)
    assert fitted.factors["macro_1"].idxmin().year == 2020

    def under(outliers):
        return fit(
            replace(bundled, sample=bundled.sample.model_copy(update={"outliers": outliers}))
        )

    kept = under(Outliers(threshold=None))
    pandemic = pd.period_range("2020-03", "2021-06", freq="M").astype(str)
    dropped = under(Outliers(drop_months=tuple(pandemic)))
    assert kept.status.converged and dropped.status.converged
    assert kept.data.loc["2020-04"].notna().all()
    depths = [abs(one.factors.loc["2020-04", "macro_1"]) for one in (dropped, fitted, kept)]
    assert depths == sorted(depths)


def test_parts_that_the_data_cannot_support_are_left_out_by_name(known):
    few = replace(known, macro=MacroPanel(known.macro.select(MODEL.series)))
    study = STUDY.model_copy(update={"first_origin": "2005-01", "max_factors": 3})
    in_sample = examine(few, study, BenchmarkModel())
    recursions = forecast_batch(few, study, BenchmarkModel(), 0, 1)
    findings = summarise(in_sample, recursions, [], study, seed=1)
    left_out = " ".join(omission.part for omission in findings.omitted)
    assert all(part in left_out for part in ("Ludvigson-Ng", "out-of-sample", "Standard errors"))
    assert not {"table_5", "table_13"} & {table.name for table in findings.tables}


def test_a_main_model_that_does_not_converge_stops_the_study(known):
    study = STUDY.model_copy(update={"model": MODEL.variant(max_iterations=2)})
    with pytest.raises(InputError, match="max_iterations"):
        examine(known, study, BenchmarkModel())


def test_a_draw_depends_on_its_number_alone(known):
    fitted = fit(known, MODEL)
    first, second = bootstrap(fitted, [0, 1], seed=1)
    [alone] = bootstrap(fitted, [1], seed=1)
    np.testing.assert_array_equal(alone.parameters.measurement, second.parameters.measurement)
    assert not np.allclose(first.parameters.loadings, second.parameters.loadings)


def test_only_free_draws_can_start_at_the_estimate(known):
    anchored, free = (fit(known, MODEL.variant(loadings=how)) for how in ("anchored", "free"))
    [afresh], [same] = (bootstrap(anchored, [0], 1, warm) for warm in (False, True))
    assert same.status == afresh.status
    [afresh], [warm] = (bootstrap(free, [0], 1, warm) for warm in (False, True))
    assert warm.status.converged
    assert warm.status != afresh.status
    sample = resample(free, stream(1, "macro_yields.bootstrap", 0))
    assert warm.status == fit_data(sample, free.settings, WarmStart(free.parameters))[0].status


def test_draws_are_aligned_whatever_the_rotation_of_the_estimate(known):
    fitted = fit(known, MODEL)
    turn = np.eye(5)
    turn[3:, 3:] = [[0.6, 0.8], [0.8, -0.6]]
    mirrored = replace(
        fitted,
        parameters=fitted.parameters.in_basis(np.zeros(5), turn),
        factors=fitted.factors @ turn.T,
    )
    drawn, of_mirrored = (
        np.array([draw.parameters.loadings for draw in bootstrap(model, range(6), seed=1)])
        for model in (fitted, mirrored)
    )
    np.testing.assert_allclose(of_mirrored, drawn @ turn.T, atol=1e-8)
    for factor in (3, 4):
        assert (drawn[:, :, factor] @ fitted.parameters.loadings[:, factor] > 0).all()


def test_a_failed_draw_is_kept_out_of_the_standard_errors(known, monkeypatch):
    fitted = fit(known, MODEL)
    good = bootstrap(fitted, range(3), seed=1)
    monkeypatch.setattr(resampling, "fit_data", lambda *_: np.linalg.inv(np.zeros((2, 2))))
    [failed] = bootstrap(fitted, [3], seed=1)
    assert not failed.status.converged
    assert "LinAlgError" in failed.status.note
    errors = table(coefficient_tables({"macro_yields": fitted}, [*good, failed]), "table_18")
    expected = np.std([draw.parameters.dynamics[0, 1] for draw in good], ddof=1)
    assert errors.loc[("macro_yields", "level", "se"), "A level"] == pytest.approx(expected)


def test_the_feedback_test_keeps_its_size_and_has_power(known):
    """Under A_yx = 0 the statistic is chi-squared with mean 6, up to small-sample bias."""
    model = MODEL.variant(loadings="free", macro_factors=2)
    narrow = model.variant(macro_predicts_curve=False)

    def statistics(truth, count):
        for seed in range(count):
            sample = resample(truth, np.random.default_rng(seed))
            wide, restricted = (fit_data(sample, one)[0].status.loglik for one in (model, narrow))
            yield 2 * (wide - restricted)

    fitted = fit(known, model)
    null = np.median(list(statistics(fit(known, narrow), 15)))
    assert 3 < null < 12
    assert np.median(list(statistics(fitted, 5))) > 16.8  # the 1% critical value
    tests = likelihood_ratios(Estimates(known), "model", fitted)
    assert (tests["statistic"] > 0).all()
    assert tests[["df, paper", "df, identified"]].to_numpy().tolist() == [[12, 6], [6, 6]]


def test_the_races_blocks_spare_fits_and_change_no_number(known, tmp_path, caplog):
    study, origins = STUDY.model_copy(update={"first_origin": "1996-05"}), known.yields.index[-2:]
    target = "macroterm.models.macro_yields.forecaster:MacroYields"
    entrants = [Entrant("macro_yields", target, MODEL.model_dump())]
    wide = Request(study.horizons, (3, 6, 12, 24, 36, 60, 120), (24, 60, 120))

    def recursion(request):
        raced = request and Raced(entrants, request, Store(tmp_path, read_only=True))
        caplog.clear()
        with caplog.at_level("INFO"):
            return forecast_batch(known, study, BenchmarkModel(), 0, 1, raced)[0]

    alone, early = recursion(None), recursion(wide)
    assert not list(tmp_path.iterdir()) and "fitting macro_yields from" in caplog.text
    run_race(entrants, known, origins, wide, Store(tmp_path))
    late = recursion(wide)
    assert "fitting macro_yields from" not in caplog.text
    pd.testing.assert_frame_equal(late.forecasts, early.forecasts, check_exact=True)
    for found in (late, recursion(replace(wide, horizons=(12,)))):
        pd.testing.assert_frame_equal(found.forecasts, alone.forecasts, rtol=0, atol=1e-10)
        pd.testing.assert_frame_equal(found.fits, alone.fits)


def test_draws_keep_the_noise_of_a_series_that_is_never_seen_twice_in_a_row(known):
    fitted = fit(known, MODEL)
    at, data = fitted.parameters, fitted.data.copy()
    data.iloc[np.arange(len(data)) % 3 > 0, -1] = np.nan
    # The last series is white noise alone, whose smoothed value in a gap is zero.
    measurement, persistence = at.measurement.copy(), at.persistence.copy()
    measurement[-1] = persistence[-1] = 0
    noise = fitted.idiosyncratic.copy()
    deviation = np.sqrt(at.noise_variance[-1])
    noise.iloc[:, -1] = np.random.default_rng(0).normal(0, deviation, len(data))
    quarterly = replace(
        fitted,
        parameters=replace(at, measurement=measurement, persistence=persistence),
        data=data,
        idiosyncratic=noise.where(data.notna().to_numpy(), 0),
    )
    draws = [resample(quarterly, np.random.default_rng(seed)).iloc[:, -1] for seed in range(20)]
    assert np.nanstd(draws) == pytest.approx(deviation, rel=0.15)
