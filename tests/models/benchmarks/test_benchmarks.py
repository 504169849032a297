from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from statsmodels.multivariate.pca import PCA
from statsmodels.tsa.api import VAR

from macroterm.errors import InputError
from macroterm.models.benchmarks import factors as factor_module
from macroterm.models.benchmarks.factors import ln_components
from macroterm.models.benchmarks.returns import CochranePiazzesi, CpLn, HistoricalMean, LudvigsonNg
from macroterm.models.benchmarks.yields import DieboldLi, ForwardRate, RandomWalk, YieldVar
from macroterm.models.interface import Request
from macroterm.numerics.nelson_siegel import loadings
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.settings.benchmarks import BenchmarkModel

MONTHS = months("1980-01", "1999-12")
MATURITIES = np.arange(3, 121)
REQUEST = Request((1, 12), (3, 24, 120), (24, 60))
DEFAULT = BenchmarkModel()


def knowing(curves, macro=None):
    index = MONTHS[: len(curves)]
    if macro is None:
        macro = np.random.default_rng(1).normal(size=(len(index), 15))
    levels = pd.DataFrame(macro, index).add_prefix("x")
    panel = MacroPanel(levels, dict.fromkeys(levels, 1))
    return known_at(None, pd.DataFrame(curves, index, MATURITIES), panel, Sample(macro_lag=0))


@pytest.fixture(scope="module")
def known():
    rng = np.random.default_rng(0)
    factors = [6, -1, 0] + 0.2 * rng.normal(size=(len(MONTHS), 3)).cumsum(axis=0)
    noise = 0.05 * rng.normal(size=(len(MONTHS), len(MATURITIES)))
    return knowing(factors @ loadings(MATURITIES, DEFAULT.decay).T + noise)


def test_random_walk_repeats_the_last_curve(known):
    forecast = RandomWalk(DEFAULT).forecast(known, REQUEST).yields
    assert (forecast == known.yields.iloc[-1][[3, 24, 120]]).all(axis=None)


def test_forward_rate_foresees_a_known_path_of_short_rates():
    short = np.minimum(2 + 0.05 * np.maximum(np.arange(200), 3), 5)  # flat at both ends
    curve = lambda month: short[month:].cumsum()[MATURITIES - 1] / MATURITIES  # noqa: E731
    answer = ForwardRate(DEFAULT).forecast(knowing([curve(0)]), REQUEST)
    for horizon in REQUEST.horizons:
        np.testing.assert_allclose(answer.yields.loc[horizon], curve(horizon)[[0, 21, 117]])
    assert "flat outside 3 to 120" in answer.status.note


def test_forward_rate_can_refuse_to_leave_the_curve(known):
    forecast = ForwardRate(BenchmarkModel(beyond_curve="skip")).forecast(known, REQUEST).yields
    assert forecast.notna().to_numpy().tolist() == [[False] * 3, [True, True, False]]


@pytest.mark.parametrize("dynamics", ["ar", "var"])
@pytest.mark.parametrize("multi_step", ["direct", "iterated"])
def test_diebold_li_continues_factors_that_decay_without_noise(dynamics, multi_step):
    factors = [6, -1, 0] + np.array([0.99, 0.97, 0.94]) ** np.arange(92)[:, None] * [3, -2, 4]
    curves = factors @ loadings(MATURITIES, DEFAULT.decay).T
    settings = BenchmarkModel(factor_dynamics=dynamics, multi_step=multi_step)
    forecast = DieboldLi(settings).forecast(knowing(curves[:80]), REQUEST).yields
    np.testing.assert_allclose(forecast, curves[[80, 91]][:, [0, 21, 117]])


def test_iterated_yield_var_is_statsmodels_var(known):
    levels = known.yields[list(DEFAULT.var_maturities)].to_numpy()
    expected = VAR(levels).fit(1).forecast(levels[-1:], 12)[[0, 11]][:, [0, 4]]
    forecast = YieldVar(BenchmarkModel(multi_step="iterated")).forecast(known, REQUEST).yields
    np.testing.assert_allclose(forecast[[3, 120]], expected)


def test_gaps_in_one_yield_leave_the_other_var_forecasts_alone(known):
    curves = known.yields.copy()
    curves.loc[:"1985-12", 24] = np.nan
    whole, gapped = (
        YieldVar(DEFAULT).forecast(data, REQUEST).yields for data in (known, knowing(curves))
    )
    np.testing.assert_allclose(gapped[[3, 120]], whole[[3, 120]])
    assert gapped[24].notna().all()


def returns_from_prices(known):
    log_price = -known.yields * MATURITIES / 12
    bonds = {
        n: log_price[n - 12].shift(-12) - log_price[n] + log_price[12] for n in range(24, 61, 12)
    }
    return pd.DataFrame(bonds)


def fitted(target, regressors):
    design = sm.add_constant(regressors)
    return sm.OLS(target, design, missing="drop").fit().predict(design)


def test_return_forecasts_equal_two_step_regressions_in_statsmodels(known):
    returns = returns_from_prices(known)
    scores = PCA(known.macro.levels, ncomp=8).factors
    cp = fitted(returns.mean(axis=1), known.yields[[12, 24, 36, 48, 60]])
    ln = fitted(returns.mean(axis=1), scores.assign(cube=scores["comp_0"] ** 3))
    for model, factors in ((CochranePiazzesi, [cp]), (LudvigsonNg, [ln]), (CpLn, [cp, ln])):
        expected = [fitted(returns[n], pd.concat(factors, axis=1)).iloc[-1] for n in (24, 60)]
        found = model(DEFAULT).forecast(known, REQUEST).excess_returns
        np.testing.assert_allclose(found, expected)
    mean = HistoricalMean(DEFAULT).forecast(known, REQUEST).excess_returns
    np.testing.assert_allclose(mean, returns[[24, 60]].mean())


def test_constant_and_short_series_stay_out_of_the_components(known):
    short = np.where(np.arange(len(MONTHS)) < 100, np.nan, np.arange(len(MONTHS)))
    wider = np.column_stack([known.macro.levels, np.ones(len(MONTHS)), short])
    expected = ln_components(known, DEFAULT)
    pd.testing.assert_frame_equal(ln_components(knowing(known.yields, wider), DEFAULT), expected)


def test_two_models_share_the_components_of_one_origin_and_of_no_other(known, monkeypatch):
    taken = Mock(wraps=factor_module.principal_components)
    monkeypatch.setattr(factor_module, "principal_components", taken)
    year = [known.at(origin) for origin in MONTHS[-12:]]
    for kind in (LudvigsonNg, CpLn):
        shared = [kind(DEFAULT).forecast(then, REQUEST).excess_returns for then in year]
    assert taken.call_count == 12
    alone = CpLn(DEFAULT).forecast(known.at(MONTHS[-3]), REQUEST).excess_returns
    pd.testing.assert_series_equal(shared[-3], alone)


def test_a_narrow_panel_and_a_short_sample_are_refused_with_a_remedy(known):
    narrow = knowing(known.yields, known.macro.levels.to_numpy()[:, :3])
    with pytest.raises(InputError, match=r"has 3\. Lower `benchmarks\.components`"):
        LudvigsonNg(DEFAULT).forecast(narrow, REQUEST)
    with pytest.raises(InputError, match="too short for diebold_li"):
        DieboldLi(DEFAULT).forecast(known.at(MONTHS[20]), REQUEST)


def test_a_missing_predictor_is_not_replaced_by_last_months(known):
    curves = known.yields.to_numpy(copy=True)
    curves[-1, MATURITIES == 48] = np.nan
    answer = CochranePiazzesi(DEFAULT).forecast(knowing(curves), REQUEST)
    assert not answer.status.converged and answer.excess_returns is None
