import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

from macroterm.fitted.status import FitStatus
from macroterm.models.canonical.form import CanonicalForm, angles_of
from macroterm.models.canonical.model import FactorModel
from macroterm.numerics.var import Var, fit_var
from macroterm.studies.canonical.expectations import model_coefficients, sample_coefficients
from macroterm.studies.canonical.responses import impulse_responses
from tests.models.canonical.rotation import on_factors

MATURITIES = np.array([3, 6, 12, 24, 36, 60, 84, 120])
WEIGHTS = np.eye(8)[[0, 7]]
COVARIANCE = np.array([[0.2, 0.08], [0.08, 0.1]])
PRICING = CanonicalForm(
    angles_of(np.array([0.99, 0.93])), np.eye(2), COVARIANCE, WEIGHTS, MATURITIES
).risk_neutral(0.05, np.zeros(2))


def model_with(dynamics, pricing=PRICING, names=("short", "long")):
    curve = PRICING.curve(MATURITIES)
    return FactorModel(
        names, MATURITIES, WEIGHTS, dynamics, curve, 0.0, False, pricing, FitStatus()
    )


def test_constant_risk_premia_give_the_expectations_theory():
    neutral = on_factors(PRICING)
    model = model_with(Var(neutral.intercept + 0.1, neutral.feedback, COVARIANCE))
    assert_allclose(model_coefficients(model, 3, MATURITIES[1:]), 1)


@pytest.mark.parametrize("pricing", [PRICING, None])
def test_model_coefficients_are_those_of_a_long_simulation(pricing):
    dynamics = Var(np.zeros(2), np.array([[0.8, 0.1, 0.05, 0], [0.03, 0.8, 0, 0.1]]), COVARIANCE)
    shocks = np.random.default_rng(0).multivariate_normal([0, 0], COVARIANCE, 60_000)
    path = dynamics.simulate(np.zeros((2, 2)), shocks)
    yields = pd.DataFrame(PRICING.curve(MATURITIES).at(path), columns=MATURITIES)
    implied = model_coefficients(model_with(dynamics, pricing), 3, MATURITIES[1:])
    assert implied[-1] < 0
    assert_allclose(sample_coefficients(yields, 3, MATURITIES[1:]), implied, rtol=0.1, atol=0.03)


def test_responses_are_orthogonalised_with_inflation_before_growth():
    rng = np.random.default_rng(0)
    data = (rng.normal(size=(300, 4)) @ rng.normal(size=(4, 4))).cumsum(axis=0)
    order = [1, 0, 2, 3]
    oracle = VAR(data[:, order]).fit(2)
    expected = oracle.orth_ma_rep(12, P=np.linalg.cholesky(oracle.sigma_u_mle))
    model = model_with(fit_var(data, 2), names=("growth", "inflation", "short", "long"))
    assert_allclose(impulse_responses(model, 12)[:, order][:, :, order], expected, atol=1e-9)
