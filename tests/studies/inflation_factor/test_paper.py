"""The paper's sample and Monte Carlo, against a separate computation and the printed figures."""

from pathlib import Path

import numpy as np
import pytest
from arch import arch_model

from macroterm.models.inflation_factor.model import known_rates
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.replication.scorecard import scorecard
from macroterm.settings.base import Outliers, Sample
from macroterm.settings.sources import SOURCES
from macroterm.settings.studies.inflation_factor import InflationFactorModel, InflationFactorStudy
from macroterm.sources.recognise import read_source
from macroterm.studies.inflation_factor import monte_carlo
from macroterm.studies.inflation_factor.application import run_application
from macroterm.studies.inflation_factor.designs import DESIGNS, LOADINGS
from macroterm.studies.inflation_factor.findings import findings_of
from macroterm.studies.inflation_factor.variables import extract
from macroterm.studies.inflation_factor.variants import with_constant_mean, with_unit_mean_square
from tests.studies.targets import assert_targets

PUBLISHED = Path(__file__).parents[3] / "config/published/inflation_factor.yaml"
SETTINGS = InflationFactorStudy(macro_end="2007-12", test_draws=100)


@pytest.fixture(scope="module")
def known(real_data):
    yields = read_source(
        SOURCES["gsw"], real_data / "data/feds200628.csv", extrapolate=True
    ).monthly
    macro = read_source(SOURCES["fred_md_2016"], real_data / "data/2016-02.csv").monthly
    sample = Sample(end="2008-12", macro_lag=0, outliers=Outliers(threshold=None))
    return known_at(None, yields, MacroPanel(macro), sample)


@pytest.fixture(scope="module")
def findings(known):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(monte_carlo, "DESIGNS", DESIGNS[:1])
        paths = monte_carlo.run_paths(range(400), seed=1, variants=True)
    return findings_of(run_application(known, SETTINGS, seed=1, variants=True), paths)


@pytest.fixture(scope="module")
def annual(known):
    """The rates and the filter's factor of 12-month changes."""
    model = InflationFactorModel(growth_months=12)
    rates = known_rates(known, model).loc[: SETTINGS.macro_end]
    return rates, with_unit_mean_square(extract(rates, model, "kalman"))


def test_agrees_with_an_independent_computation(findings):
    assert_targets("inflation_factor", findings.figures)
    card = scorecard("inflation_factor", PUBLISHED, findings.figures)
    with_cp_alone = card[card["id"].str.contains(r"\.M1\.(?!spa)")]
    assert (with_cp_alone["verdict"] == "replicates").all()
    assert findings.fits["converged"].all()


@pytest.mark.parametrize(
    ("figure", "printed", "tolerance"),
    [
        ("mean.level_ik@annual", 0.838, 0.01),
        ("ac1.level_ik@annual", 0.989, 0.003),
        ("M2.level_ik.120@annual", -0.035, 0.002),
        ("sd.variance_ik@constant_mean", 2.109, 0.05),
        ("M3.variance_ik.120@constant_mean", -0.011, 0.001),
        ("ac1.level_pca@raw_component", 0.973, 0.003),
        ("correlation.level_pca.level_ik@raw_component", 0.55, 0.02),
        ("M5.mse.120@root_variance", 0.0075, 0.0002),
        ("M1.spa_mse.240@short_blocks", 0.0, 0.01),
        ("mc.factor_analysis.volatility_rmse@unscaled_truth", 0.1293, 0.02),
        ("mc.kalman.volatility_rmse@true_loadings", 0.0548, 0.01),
    ],
)
def test_each_variant_gives_the_printed_figures_that_it_is_named_for(
    findings, figure, printed, tolerance
):
    assert findings.figures[figure] == pytest.approx(printed, abs=tolerance)


def test_the_variance_about_a_constant_mean_is_that_of_arch(annual):
    level = annual[1].level
    theirs = arch_model(level, rescale=False).fit(disp="off").conditional_volatility ** 2
    ours = with_constant_mean(annual[1]).variance
    assert (ours - theirs / theirs.mean())[12:].abs().mean() < 0.03


def test_appendix_a_has_the_loadings_of_annual_changes(annual):
    rates, factor = annual
    consumer_prices = rates.loc[:, "CPIAUCSL":].mul(factor.level, axis=0).mean()
    np.testing.assert_allclose(consumer_prices, 100 * LOADINGS[5:19], rtol=0.05)
