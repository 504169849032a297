from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from macroterm.fitted import premium_bands
from macroterm.fitted.model import AffineCurve, FittedModel, between
from macroterm.fitted.premia import term_premia
from macroterm.fitted.premium_bands import premia_with_bands
from macroterm.fitted.status import FitStatus
from macroterm.numerics.affine import AffineModel, price
from macroterm.numerics.var import Var, fit_var

COVARIANCE, RATE = np.diag([0.09, 0.04]), np.ones(2)
TRUTH = Var(np.array([0.1, 0.0]), np.array([[0.97, 0.02], [0.0, 0.85]]), COVARIANCE)
MATURITIES = [3, 24, 60]


def curve(dynamics):
    model = AffineModel(dynamics.intercept, dynamics.feedback, COVARIANCE, 1.0, RATE)
    return AffineCurve(lambda maturities: price(model, maturities), between(1, 60))


def simulated(seed, months=300):
    shocks = np.random.default_rng(seed).multivariate_normal([0, 0], COVARIANCE, months + 100)
    states = TRUTH.simulate(np.zeros((1, 2)), shocks)[100:]
    priced = curve(replace(TRUTH, feedback=np.diag([0.995, 0.9])))
    index = pd.period_range("1990-01", periods=months, freq="M")
    yields = pd.DataFrame(priced.expected(states, None, MATURITIES), index, MATURITIES)
    return FittedModel(
        ("a", "b"), fit_var(states), states, priced, yields, (3, 24, 60), 3, FitStatus(), list
    )


def test_the_bands_hold_the_true_premium_about_nine_times_in_ten():
    held = []
    for seed in range(100):
        model = simulated(seed)
        true = term_premia(replace(model, dynamics=TRUTH), [60]).term_premium
        premia = premia_with_bands(model, [60], 99, seed)
        held.append(((premia.lower_90 <= true) & (true <= premia.upper_90)).mean())
    assert 0.8 < np.mean(held) < 0.95


@pytest.mark.parametrize("convex", [False, True])
def test_a_draw_splits_yields_as_a_model_with_its_var_would(monkeypatch, convex):
    def with_var(dynamics):
        dynamics = replace(dynamics, covariance=COVARIANCE)
        return replace(model, dynamics=dynamics, premium_free=curve(dynamics) if convex else None)

    model = simulated(0)
    drawn = TRUTH.intercept[None], TRUTH.feedback[None]
    monkeypatch.setattr(premium_bands, "_drawn_vars", lambda *_: drawn)
    premia = premia_with_bands(with_var(model.dynamics), MATURITIES, 1, 1)
    ends = premia.lower_90 + premia.upper_90 - premia.term_premium
    np.testing.assert_allclose(
        ends, term_premia(with_var(TRUTH), MATURITIES).term_premium, atol=1e-9
    )


def test_a_sample_that_starts_far_from_its_mean_does_not_shift_the_drawn_means():
    model = simulated(0)
    states = model.states + np.outer(0.99 ** np.arange(300), [10, 0])
    intercepts, feedbacks = premium_bands._drawn_vars(replace(model, states=states), 1, range(200))
    means = np.linalg.solve(np.eye(2) - feedbacks, intercepts[:, :, None])[:, 0, 0]
    assert abs(means.mean() - states[:, 0].mean()) < 0.25 * means.std()


def test_the_seed_decides_the_bands_and_the_batches_do_not(monkeypatch):
    model = simulated(0)
    first, other = (premia_with_bands(model, [60, 120], 40, seed).lower_90 for seed in (1, 2))
    monkeypatch.setattr(premium_bands, "BATCH", 7)
    np.testing.assert_allclose(premia_with_bands(model, [60, 120], 40, 1).lower_90, first)
    assert not np.allclose(first[60], other[60])
    assert first[120].isna().all()
