import numpy as np
import pytest
from arch import arch_model
from scipy.optimize import minimize

from macroterm.errors import InputError
from macroterm.numerics.garch import fit_garch
from macroterm.numerics.garch_kernels import deviance, simulated_variances


def simulated(seed, alpha=0.08, beta=0.9, length=588, freedom=None):
    rng = np.random.default_rng(seed)
    shocks = rng.standard_t(freedom, length) if freedom else rng.standard_normal(length)
    shocks /= np.sqrt(freedom / (freedom - 2)) if freedom else 1
    variances = simulated_variances(shocks[:, None].copy(), np.array([[0.02, alpha, beta]]))
    series = shocks * np.sqrt(variances[:, 0])
    return series / np.sqrt(np.mean(series**2))


def by_arch(series, initial):
    model = arch_model(series, mean="zero", rescale=False)
    return model.fit(disp="off", backcast=initial, show_warning=False)


@pytest.mark.parametrize("initial", [1.0, 0.3])
@pytest.mark.parametrize("seed", range(4))
def test_estimates_agree_with_arch(seed, initial):
    series = simulated(seed, 0.12, 0.8)
    ours, theirs = fit_garch(series, initial_variance=initial), by_arch(series, initial)
    assert ours.converged and not ours.bounds
    np.testing.assert_allclose([ours.omega, ours.alpha, ours.beta], theirs.params, atol=1e-3)
    np.testing.assert_allclose(ours.variance, theirs.conditional_volatility**2, rtol=3e-3)
    assert ours.loglik == pytest.approx(theirs.loglikelihood, abs=1e-5)
    following = theirs.forecast(horizon=1).variance.iloc[-1, 0]
    assert ours.next_variance == pytest.approx(following, rel=3e-3)


@pytest.mark.parametrize(
    "process",
    [
        {},
        {"length": 120},
        {"alpha": 0.0, "beta": 0.0},
        {"alpha": 0.5, "beta": 0.0, "length": 200},
        {"alpha": 0.2, "beta": 0.795},
        {"alpha": 0.05, "beta": 0.6, "freedom": 4},
    ],
)
def test_likelihood_is_never_below_that_of_arch(process):
    for seed in range(30):
        series = simulated(seed, **process)
        ours, theirs = fit_garch(series), by_arch(series, 1.0)
        # arch's optimiser may end just outside alpha + beta <= 1, and gains a little by it.
        outside = max(theirs.params.iloc[1:].sum() - 1, 0)
        assert ours.converged
        assert ours.loglik >= theirs.loglikelihood - 1e-8 - len(series) * outside


def test_recovers_the_parameters_despite_gaps():
    series = simulated(1, length=60_000)
    series[np.random.default_rng(2).random(len(series)) < 0.02] = np.nan
    fit = fit_garch(series)
    assert (fit.alpha, fit.beta) == pytest.approx((0.08, 0.9), abs=0.008)
    assert fit.converged and np.isfinite(fit.variance).all()


def test_with_gaps_no_other_optimiser_does_better():
    series = simulated(3, 0.15, 0.75, 300)
    series[::5] = series[100:120] = np.nan

    def minus_loglik(parameters):
        omega, alpha, beta = np.abs(parameters)
        total, square = 0.0, np.nanmean(series**2)
        variance = square
        for value in series.tolist():
            variance = omega + alpha * square + beta * variance
            square = variance if np.isnan(value) else value**2
            total += 0 if np.isnan(value) else np.log(2 * np.pi * variance) + square / variance
        return total / 2

    fit = fit_garch(series)
    assert -minus_loglik([fit.omega, fit.alpha, fit.beta]) == pytest.approx(fit.loglik)
    assert -minimize(minus_loglik, [0.1, 0.1, 0.8], method="Nelder-Mead").fun <= fit.loglik + 1e-9


def test_derivatives_match_differences():
    squares, point = simulated(0) ** 2, np.array([0.05, 0.1, 0.8])

    def evaluated(at):
        gradient, hessian = np.empty(3), np.empty((3, 3))
        return deviance(squares, 1.0, at, gradient, hessian), gradient, hessian

    _, gradient, hessian = evaluated(point)
    for i, step in enumerate(1e-6 * np.eye(3)):
        up, down = evaluated(point + step), evaluated(point - step)
        assert gradient[i] == pytest.approx((up[0] - down[0]) / 2e-6, rel=1e-5)
        np.testing.assert_allclose(hessian[i], (up[1] - down[1]) / 2e-6, rtol=1e-5)


@pytest.mark.parametrize("unit", [1e-9, 0.01, 100])
def test_units_change_nothing(unit):
    series = simulated(5)
    one, other = fit_garch(series), fit_garch(series * unit)
    assert (other.alpha, other.beta) == pytest.approx((one.alpha, one.beta), abs=1e-5)
    np.testing.assert_allclose(other.variance, one.variance * unit**2, rtol=1e-4)
    assert other.loglik == pytest.approx(one.loglik - len(series) * np.log(unit))


def test_bounds_are_named():
    noise = np.random.default_rng(0).standard_normal(400)
    assert "alpha + beta = 1" in fit_garch(noise * 1.01 ** np.arange(400)).bounds
    assert "alpha = 0" in fit_garch(noise * np.tile([0.1, 1], 200)).bounds


@pytest.mark.parametrize(
    ("series", "message"),
    [
        (np.full(100, 0.3), "constant"),
        (np.zeros(100), "constant"),
        (np.arange(10.0), "too short.* 10 observations"),
        (np.full(100, np.nan), "too short"),
        (np.append(np.arange(99.0), np.inf), "infinite"),
        (np.ones((50, 2)), "one series"),
    ],
)
def test_unusable_series_are_refused(series, message):
    with pytest.raises(InputError, match=message):
        fit_garch(series)
