"""A fit's trouble goes with every number that leaves it."""

import json
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from macroterm import api
from macroterm.api.stored import as_fit
from macroterm.models.shadow_rate.model import ShadowRate
from macroterm.models.shadow_rate.settings import ShadowRateSettings
from macroterm.numerics import nelson_siegel
from macroterm.outlook.scenarios import work_out
from macroterm.race.premia import estimate_premia

MATURITIES = [3, 6, 12, 24, 36, 60, 84, 120]


def curve_with_root(root):
    """Ten years in which the level's distance from 3% follows an autoregression with this root."""
    rng, factors = np.random.default_rng(4), np.zeros((120, 3))
    factors[0, 0] = 1
    for month in range(1, len(factors)):
        factors[month] = [root, 0.8, 0.7] * factors[month - 1] + 0.1 * rng.normal(size=3)
    yields = 3 + factors @ nelson_siegel.loadings(np.array(MATURITIES), 0.0609).T
    yields += 0.005 * rng.normal(size=yields.shape)
    months = pd.period_range("2001-01", periods=len(yields), freq="M")
    return api.known(pd.DataFrame(yields, months, MATURITIES))


@pytest.fixture(scope="module")
def surge():
    return curve_with_root(1.025)


@pytest.mark.parametrize("name", ["acm", "acm_corrected", "only_yields"])
def test_an_explosive_fit_warns_at_every_use_and_after_saving(name, surge, tmp_path):
    settings = {"maturities": MATURITIES} if name == "only_yields" else {}
    api.fit_model(name, surge, **settings).save(tmp_path / "fit.json")
    fit = api.load_fit(tmp_path / "fit.json")
    assert fit.status.converged
    assert "explosive" in repr(fit) and fit.status.warning in str(fit.summary())
    for use in (
        lambda: fit.forecast([12], [120]),
        lambda: fit.simulate(2, 2),
        lambda: fit.impulse_responses(2),
    ):
        with pytest.warns(api.FitWarning, match="explosive"):
            use()
    with pytest.warns(api.FitWarning, match="explosive"):
        assert set(fit.term_premia([120]).long(name)["warning"]) == {fit.status.warning}
    with pytest.warns(api.FitWarning):
        assert "unreliable" in str(fit.plot().findobj(Text))


def test_a_stationary_fit_does_not_warn():
    fit = api.fit_acm(curve_with_root(0.9))
    with warnings.catch_warnings(action="error"):
        assert set(fit.term_premia([120]).long("acm")["warning"]) == {""}


@pytest.mark.parametrize("corrected", [False, True])
def test_a_file_from_before_the_warning_gets_it(corrected, surge, tmp_path):
    path = tmp_path / "fit.json"
    api.fit_acm(surge, corrected).save(path)
    earlier = json.loads(path.read_text(), object_hook=lambda o: (o.pop("warning", 0), o)[1])
    path.write_text(json.dumps(earlier))
    with pytest.warns(api.FitWarning, match="explosive"):
        split = api.load_fit(path).term_premia([120], daily=surge.yields.to_timestamp())
    assert "explosive" in split.status.warning


def test_the_races_fits_say_which_origins_were_explosive(surge):
    fits = api.race(surge, ["acm"], first_origin="2010-10", return_maturities=[24]).fits.set_index(
        "model"
    )
    assert fits.loc["acm", "warning"].str.contains("explosive").all()
    assert set(fits.loc["random_walk", "warning"]) == {""}


def test_the_rows_of_shadow_rates_and_scenarios_carry_the_warning(surge):
    forecaster = ShadowRate(ShadowRateSettings())
    found = estimate_premia("shadow_rate", forecaster, surge, [120])
    model = api.fit_acm(surge).estimates.as_model()
    keys = {"first_origin": str(surge.origin), "maturities": [120]}
    view = api.view(surge, pool={"members": ["random_walk"]}, **keys)
    scenario = work_out("acm", model, None, view._curves).rows
    for rows in (found.rows, found.shadow_rates, scenario):
        assert len(rows) and rows["warning"].str.contains("explosive").all()


def test_premia_of_a_failed_fit_say_so():
    flat = pd.DataFrame({120: [1.0]}, pd.period_range("2020-01", periods=1, freq="M"))
    rows = api.TermPremia(flat, flat, api.FitStatus(False, note="it stalled")).long("mine")
    assert rows["warning"].tolist() == ["the fit did not converge (it stalled)"]


def test_explosive_pricing_matters_only_between_the_fitted_maturities(data):
    record = api.fit_favar(data, maturities=[3, 6, 12, 24, 36, 60, 120]).estimates
    neutral = record.risk_neutral
    feedback = 1.02 * neutral.feedback / np.abs(np.linalg.eigvals(neutral.feedback)).max()
    fit = as_fit("FAVAR", replace(record, risk_neutral=replace(neutral, feedback=feedback)))
    with pytest.warns(api.FitWarning, match=r"risk-neutral.*\[90\]"):
        fit.forecast([1], [60, 90])
    with warnings.catch_warnings(action="error"):
        fit.forecast([1], [60, 120])
