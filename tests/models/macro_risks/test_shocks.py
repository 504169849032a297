from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from macroterm.errors import InputError
from macroterm.models.macro_risks.expectations import fit_expectations, rank_by_bic
from macroterm.models.macro_risks.identification import identify
from macroterm.models.macro_risks.liquidity import liquidity_premium
from macroterm.models.macro_risks.quarterly import quarterly_panel
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.settings.studies.macro_risks import MacroRisksModel, MacroRisksStudy

LOADINGS = np.array([[0.007, 0.002], [-0.0025, 0.006]])
FEEDBACK = np.array([[0.4, -0.2], [0.1, 0.8]])
LAGS = ["growth_1", "inflation_1"]


def residuals(count, rng):
    """From a supply shock with skewness 1 and a demand shock with skewness -2."""
    shocks = (rng.standard_gamma([4, 1], (count, 2)) - [4, 1]) * [0.5, -1]
    return shocks @ LOADINGS.T, shocks


def known_of(rates, **more):
    """Levels whose quarterly log changes are `rates`, from 1801Q2, with noise in other months."""
    calendar = months("1801-01", pd.Period("1801-03", "M") + 3 * len(rates))
    levels = pd.DataFrame({"GDPC1": np.nan, "CPIAUCSL": 7.0, **more}, calendar)
    levels.iloc[2::3, :2] = np.exp(np.vstack([[0, 0], rates]).cumsum(axis=0))
    return known_at(None, pd.DataFrame({3: 1.0}, calendar), MacroPanel(levels), Sample(macro_lag=0))


@pytest.fixture(scope="module")
def rates():
    values = residuals(1500, np.random.default_rng(0))[0]
    for t in range(1, len(values)):
        values[t] += 0.004 + FEEDBACK @ values[t - 1]
    return values


def test_the_panel_dates_rates_lags_and_surveys(rates):
    panel = quarterly_panel(known_of(rates, dpgdp3=4.0, RECESS2=25.0), MacroRisksModel(), ())
    np.testing.assert_allclose(panel.rates.loc["1801Q2":], rates, atol=1e-12)
    row = panel.predictors.loc["1802Q1"]
    np.testing.assert_allclose(row[["growth_1", "inflation_3"]], [rates[3, 0], rates[1, 1]])
    assert np.exp(4 * row["survey_inflation_1"]) == pytest.approx(1.04)
    assert row["anxious_1"] == 0.25


def test_bic_search_agrees_with_statsmodels_on_every_subset(rates):
    panel = quarterly_panel(known_of(rates[:200]), MacroRisksModel(), ())
    table = panel.predictors.assign(target=panel.rates["growth"].shift(-1)).dropna()
    expected = {
        ", ".join(names): sm.OLS(table["target"], sm.add_constant(table[list(names)])).fit().bic
        for size in range(1, 7)
        for names in combinations(panel.predictors, size)
    }
    best = pd.Series(expected).nsmallest(10) - len(table) * (1 + np.log(2 * np.pi))
    ranking = rank_by_bic(table["target"], table.drop(columns="target"))
    assert ranking["regressors"].tolist() == best.index.tolist()
    np.testing.assert_allclose(ranking["bic"], best)


def test_the_search_finds_a_var_whose_expectations_inherit_its_feedback(rates):
    means = fit_expectations(quarterly_panel(known_of(rates), MacroRisksModel(), ()), None, None)
    slopes = [mean.coefficients.drop("constant") for mean in (means.growth, means.inflation)]
    assert [each.index.tolist() for each in slopes] == [LAGS, LAGS]
    np.testing.assert_allclose(slopes, FEEDBACK, atol=0.06)
    np.testing.assert_allclose(means.dynamics.feedback, slopes, atol=0.01)


def test_skipped_quarters_have_no_influence_and_keep_their_expectations(rates):
    wild = rates[:200].copy()
    wild[100:102] += [[-0.09, -0.01], [0.08, 0.02]]  # 1826Q2 and Q3
    fits = [
        fit_expectations(
            quarterly_panel(known_of(each), MacroRisksModel(), ["1826Q2", "1826Q3"]), LAGS, LAGS
        )
        for each in (rates[:200], wild)
    ]
    pd.testing.assert_frame_equal(fits[0].expected, fits[1].expected, atol=1e-10)
    assert fits[1].expected.notna().all().all()
    missing = fits[1].residuals.index[fits[1].residuals["growth"].isna()]
    assert missing.astype(str).tolist() == ["1826Q2", "1826Q3", "1826Q4"]


def test_gmm_recovers_loadings_and_shocks():
    rng = np.random.default_rng(1)
    values, shocks = residuals(20_000, rng)
    found = identify(values, 300, rng).minima[0]
    truth = [0.007, 0.002, 0.0025, 0.006, 1, -2]
    assert (np.abs(found.values - truth) < 3.5 * found.errors).all()
    np.testing.assert_allclose(found.loadings, LOADINGS, atol=3e-4)
    assert np.abs(found.shocks(values) - shocks).mean() < 0.03
    assert found.p_value > 0.01


def test_the_overidentification_test_rejects_dependent_shocks():
    rng = np.random.default_rng(2)
    x, y = rng.standard_normal((2, 5000))
    # Threefold symmetry: no rotation makes both mixed third moments vanish.
    shocks = np.column_stack([x + 0.2 * (x**2 - y**2), y - 0.4 * x * y])
    identification = identify(shocks @ LOADINGS.T, 300, rng)
    assert identification.minima[0].p_value < 1e-4
    with pytest.raises(InputError, match="gmm_minimum"):
        identification.choose(len(identification.minima) + 1)


def test_the_liquidity_premium_is_recovered_and_has_gaps_where_its_inputs_do():
    rng = np.random.default_rng(3)
    measures = pd.DataFrame({"level": rng.normal(size=200), "traded": rng.normal(size=200)})
    premium = 0.3 * (measures["level"].max() - measures["level"])
    real = pd.DataFrame({60: 1 + premium + 0.01 * rng.normal(size=200)})
    real.loc[5] = np.nan
    found = liquidity_premium(pd.DataFrame({60: np.full(200, 3.0)}), real, measures)[60]
    assert np.isnan(found[5]) and found.min() == 0
    np.testing.assert_allclose(found.drop(5), premium.drop(5), atol=0.01)


def test_unusable_data_and_settings_are_refused_with_a_remedy(rates):
    settings = MacroRisksModel()
    with pytest.raises(InputError, match="needs 60 quarters"):
        fit_expectations(quarterly_panel(known_of(rates[:40]), settings, ()), None, None)
    with pytest.raises(InputError, match="Survey of Professional"):
        fit_expectations(quarterly_panel(known_of(rates), settings, ()), ["anxious_1"], None)
    with pytest.raises(InputError, match="positive level"):
        quarterly_panel(known_of(rates, RATE=-1.0), MacroRisksModel(price_series="RATE"), ())
    with pytest.raises(InputError, match="move as one"):
        identify(rates[:, [0, 0]], 100, np.random.default_rng(0))
    with pytest.raises(ValueError, match="multiples of 3"):
        MacroRisksModel(nominal_maturities=(3, 10, 60))
    with pytest.raises(ValueError, match="needs the survey"):
        MacroRisksStudy(model={"growth_regressors": ["anxious_1"]})
