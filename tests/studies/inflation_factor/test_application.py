from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from macroterm import storage
from macroterm.errors import InputError
from macroterm.exhibits import Findings
from macroterm.models.inflation_factor.forecaster import InflationFactor
from macroterm.models.interface import Request
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.replication.scorecard import scorecard
from macroterm.settings.base import Sample
from macroterm.settings.studies.inflation_factor import InflationFactorStudy
from macroterm.studies.inflation_factor.application import Application, run_application
from macroterm.studies.inflation_factor.findings import findings_of
from macroterm.studies.inflation_factor.monte_carlo import run_paths

PUBLISHED = Path(__file__).parents[3] / "config/published/inflation_factor.yaml"
SETTINGS = InflationFactorStudy(holdout_months=36, test_draws=200)


@pytest.fixture(scope="module")
def known(economy):
    return known_at(None, *economy[:2], Sample())


@pytest.fixture(scope="module")
def findings(known, tmp_path_factory):
    """By way of the files that the workflow passes between its jobs."""
    file = tmp_path_factory.mktemp("study") / "record.json"
    storage.write_record(run_application(known, SETTINGS, seed=1), file)
    application = storage.read_record(Application, file)
    storage.write_record(findings_of(application, run_paths(range(3), seed=1)), file)
    return storage.read_record(Findings, file)


def test_regressions_agree_with_statsmodels(known, findings):
    y = known.yields / 100
    returns = {n: (n * y[n] - (n - 12) * y[n - 12].shift(-12)) / 12 - y[12] for n in y.columns[1:]}
    months = slice("1960-03", "1995-12")
    short = sm.add_constant(y[[12, 24, 36, 48, 60]])
    average = sum(returns[n] for n in (24, 36, 48, 60)) / 4
    cp = sm.OLS(average[:"1995-12"], short[:"1995-12"]).fit().predict(short)
    stored = findings.estimates["factor_kalman"]["variance"]["values"]
    variance = pd.Series(stored, y.index[2:])
    design = sm.add_constant(pd.concat([cp, variance], axis=1))
    theirs = sm.OLS(returns[120][months], design[months]).fit(
        cov_type="HAC", cov_kwds={"maxlags": 18}
    )
    terms = ("intercept", "slope", "variance_ik")
    ours = findings.figures
    np.testing.assert_allclose([ours[f"M3.{term}.120"] for term in terms], theirs.params)
    np.testing.assert_allclose([ours[f"M3.t_{term}.120"] for term in terms], theirs.tvalues)
    errors = (returns[120] - theirs.predict(design))["1996-01":"1998-12"]
    assert ours["M3.mse.120"] == pytest.approx((errors**2).mean())
    assert ours["M3.mae.120"] == pytest.approx(errors.abs().mean())


def test_the_true_predictor_is_found_and_the_others_are_rejected(findings):
    tables = {table.name: table for table in findings.tables}
    subsets = tables["best_subsets"].frame.loc["10-year"]
    (chosen,) = subsets.index[subsets["Chosen"] == "yes"]
    assert "Variance" in chosen and "Level" not in chosen
    assert tables["table_2"].marks.loc[("10-year", "Variance (IK)", "estimate"), "M3"] == "***"
    for name in ("table_9", "table_9_recursive"):
        tests = tables[name].frame["10-year"].loc["Squared", ["SPA p", "MCS p"]]
        assert (tests.loc[["M1", "M2", "M4"]] < 0.1).all(axis=None)
        assert (tests.loc[["M3", "M5", "M6", "M7"]].max() > 0.4).all()


def test_the_recursive_m3_is_the_forecaster_of_the_race(known, findings):
    row = findings.forecasts.query("model == 'M3' and maturity == 120").iloc[5]
    request = Request((12,), (12,), (120,))
    raced = InflationFactor(SETTINGS.model).forecast(known.at(row["origin"]), request)
    assert row["forecast"] == pytest.approx(raced.excess_returns[120])


def test_what_the_data_lack_is_named(findings):
    omitted = " | ".join(omission.part for omission in findings.omitted)
    assert all(word in omitted for word in ("NAPMPRI", "20-year", "30-year", "1,000"))
    assert {"table_3", "table_5"}.isdisjoint(table.name for table in findings.tables)


def test_the_latest_volatility_is_that_of_the_last_published_month(economy, findings):
    (reading,) = findings.latest
    volatility = np.sqrt(economy[2] / 4)
    assert str(reading.month) == "1999-11"
    assert reading.value == pytest.approx(volatility.iloc[-1] / volatility.mean(), rel=0.25)
    assert reading.percentile == pytest.approx(100 * volatility.rank(pct=True).iloc[-1], abs=20)


def test_every_published_figure_up_to_ten_years_has_a_counterpart(findings):
    card = scorecard("inflation_factor", PUBLISHED, findings.figures)
    assert card["id"].is_unique
    assert {f"Table {number}" for number in range(1, 10)} <= set(card["table"])
    assert card["ours"].isna().equals(card["id"].str.contains("240|360"))


def test_a_factor_that_fails_enters_no_table(economy):
    yields, macro, _ = economy
    noise = np.random.default_rng(0).normal(0, 0.004, macro.levels.shape).cumsum(axis=0)
    known = known_at(None, yields, MacroPanel(macro.levels * np.exp(noise)), Sample())
    (part,) = run_application(known, SETTINGS, seed=1).parts
    assert not part.tables and not part.fits["converged"].all()
    assert any("too little in common" in omission.reason for omission in part.omitted)


def test_a_short_sample_is_refused(economy):
    known = known_at("1967-12", *economy[:2], Sample())
    with pytest.raises(InputError, match="need 96 months"):
        run_application(known, SETTINGS, seed=1)


def test_another_market_is_not_correlated_with_american_recessions(known, findings):
    abroad = run_application(known, SETTINGS, seed=1, united_states=False)
    tables = [table for part in abroad.parts for table in part.tables] + list(findings.tables)
    rows = [set(table.frame.index) for table in tables if table.name == "table_1"]
    assert rows[1] - rows[0] == {"NBER recession"}
