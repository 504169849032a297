import numpy as np
import pytest
from scipy import optimize, stats

from macroterm.models.favar import risk_prices
from macroterm.models.favar.likelihood import Likelihood
from macroterm.models.favar.model import fit_on_states
from macroterm.models.favar.risk_prices import estimate_prices
from macroterm.numerics.affine import price
from macroterm.numerics.derivatives import jacobian
from macroterm.numerics.var import Var


def data_of(economy):
    yields = economy.yields[list(economy.settings.maturities)]
    return np.column_stack([economy.macro, yields[1]]), yields.iloc[:, 1:]


def likelihood_of(economy):
    """With the true VAR, so that only the second step is on trial."""
    states, yields = data_of(economy)
    var = Var(economy.intercept, economy.feedback, economy.impact @ economy.impact.T)
    return Likelihood.of(var, states, yields.to_numpy(), yields.columns.to_numpy())


def month_by_month(economy, likelihood, prices):
    states, yields = data_of(economy)
    model = likelihood.risk_neutral(prices.reshape(3, 4))
    errors = yields.to_numpy() - price(model, likelihood.maturities).at(states)
    return stats.norm.logpdf(errors, scale=np.sqrt((errors**2).mean(axis=0))).sum()


def test_the_likelihood_and_its_gradient_match_a_sum_over_months(economy):
    likelihood = likelihood_of(economy)
    trial = likelihood.trial(economy.prices[:, 1:] + 0.02)
    direct = month_by_month(economy, likelihood, trial.prices)
    assert likelihood.ceiling - trial.loss == pytest.approx(direct, rel=1e-10)

    numerical = jacobian(
        lambda x: month_by_month(economy, likelihood, x), trial.prices.ravel(), 1e-6
    )
    exact = -trial.residuals @ likelihood.jacobian(trial)
    assert np.abs(exact).max() > 100
    np.testing.assert_allclose(exact, numerical, rtol=1e-5, atol=1e-3)


def test_scipy_improves_on_no_stage(economy):
    likelihood = likelihood_of(economy)
    for stage in vars(estimate_prices(likelihood, 0.4)).values():
        free = np.column_stack([np.ones(3, bool), stage.free])

        def cost(values, free=free):
            prices = np.zeros((3, 4))
            prices[free] = values
            return -month_by_month(economy, likelihood, prices)

        best = optimize.minimize(cost, stage.trial.prices[free], method="BFGS")
        assert stage.converged
        assert -best.fun == pytest.approx(likelihood.ceiling - stage.trial.loss, abs=1e-3)


def test_known_prices_and_their_zeros_are_recovered(simulated):
    economy = simulated(3000, noise=0.005)
    stages = estimate_prices(likelihood_of(economy), 4 / 9)
    np.testing.assert_allclose(stages.unpruned.trial.prices, economy.prices, atol=0.02)
    np.testing.assert_array_equal(stages.pruned.free, economy.prices[:, 1:] != 0)
    np.testing.assert_allclose(stages.pruned.trial.prices, economy.prices, atol=0.01)


def test_pruning_spares_significant_entries_and_respects_its_share(simulated):
    economy = simulated(3000, noise=0.005)
    likelihood = likelihood_of(economy)
    assert estimate_prices(likelihood, 1.0).pruned.free[economy.prices[:, 1:] != 0].all()
    assert (~estimate_prices(likelihood, 0.25).pruned.free).sum() == 2
    assert estimate_prices(likelihood, 0.0).pruned.free.all()


def test_earlier_zeros_are_kept_only_while_the_data_accept_them(economy):
    likelihood, truth = likelihood_of(economy), economy.prices[:, 1:]
    one_zero = np.where(truth == 0, 1e-3, truth)
    one_zero[0, 1] = 0
    assert (~estimate_prices(likelihood, 0.4, one_zero).pruned.free).sum() == 1
    wrong = estimate_prices(likelihood, 0.4, np.diag([0.1, 0, 0]))
    assert wrong.pruned.trial.loss == estimate_prices(likelihood, 0.4).pruned.trial.loss


def test_a_search_cut_short_says_so(economy, monkeypatch):
    monkeypatch.setattr(risk_prices, "TOLERANCE", 0.0)
    monkeypatch.setattr(risk_prices, "MAX_ITERATIONS", 1)
    yields = economy.yields[list(economy.settings.maturities)]
    status = fit_on_states(yields, economy.macro, economy.settings).status
    assert not status.converged
    assert "did not converge" in status.note


@pytest.mark.parametrize("persistence", [0.0, 0.6])
def test_standard_errors_match_the_spread_over_samples(simulated, persistence):
    economy, rng = simulated(600, noise=0), np.random.default_rng(5)
    settings = economy.settings.model_copy(update={"prune": 0})
    exact = economy.yields[list(settings.maturities)]
    estimates, errors = [], []
    for _ in range(100):
        noise = 0.002 * rng.normal(size=exact.shape) * (exact.columns > 1)
        for t in range(1, len(noise)):
            noise[t] += persistence * noise[t - 1]
        fit = fit_on_states(exact + noise, economy.macro, settings)
        estimates.append(fit.prices_of_risk)
        errors.append(fit.standard_errors())
    spread = np.std(estimates, axis=0)
    plain = np.mean([error.prices_of_risk for error in errors], axis=0) / spread
    robust = np.mean([error.robust_prices_of_risk for error in errors], axis=0) / spread
    np.testing.assert_allclose(robust, 1, atol=0.3)
    if persistence:
        assert plain.max() < 0.7
    else:
        np.testing.assert_allclose(plain, 1, atol=0.25)
