from itertools import product

import numpy as np
import pytest
from scipy.special import gammaln, logsumexp

from benchmarks.bege_references import DEMAND, SUPPLY, particle_filter, quadrature_loglik
from macroterm.errors import InputError
from macroterm.models.macro_risks import bege_estimation
from macroterm.models.macro_risks.bege import Bege, Side, filter_shocks, simulate
from macroterm.models.macro_risks.bege_estimation import fit_bege

SHAPES = [pair for pair in product([0.01, 0.1, 1, 1.5, 2.99, 20, 200], repeat=2) if sum(pair) >= 3]


def unit_variance(good, bad, share):
    return Bege(Side(np.sqrt(share / good), good), Side(np.sqrt((1 - share) / bad), bad))


def convolved(shock, process):
    """The log density of a difference of two gammas, by a double-exponential rule."""
    long, short = process.good, process.bad
    gap = shock + long.scale * long.mean_shape - short.scale * short.mean_shape
    if gap < 0:
        long, short, gap = short, long, -gap
    step = 0.004
    grid = np.arange(-9, 9, step)
    log_y = grid - np.exp(-grid)
    log_x = np.logaddexp(np.log(gap), np.log(short.scale) + log_y) - np.log(long.scale)
    terms = short.mean_shape * log_y - np.exp(log_y) + (long.mean_shape - 1) * log_x - np.exp(log_x)
    total = logsumexp(terms + np.log1p(np.exp(-grid))) + np.log(step / long.scale)
    return total - gammaln(long.mean_shape) - gammaln(short.mean_shape)


@pytest.mark.parametrize(("good", "bad"), SHAPES)
def test_log_density_agrees_with_convolution_out_to_ten_deviations(good, bad):
    shocks = np.linspace(-10, 10, 42)
    for share in (0.05, 0.5, 0.95):
        process = unit_variance(good, bad, share)
        expected = [convolved(shock, process) for shock in shocks]
        np.testing.assert_allclose(
            filter_shocks(shocks, process).logliks, expected, atol=1e-3, rtol=0
        )


@pytest.mark.parametrize(
    "process", [DEMAND, SUPPLY, unit_variance(0.01, 3, 0.3), unit_variance(200, 200, 0.5)]
)
def test_one_step_density_has_unit_mass_and_the_right_moments(process):
    grid, step = np.linspace(-6, 6, 1501, retstep=True)
    shocks = np.sinh(grid)
    first = [filter_shocks([shock], process) for shock in shocks]
    mass = np.exp([each.loglik for each in first]) * np.cosh(grid) * step
    second, third, fourth = process.cumulants()
    assert mass.sum() == pytest.approx(1, abs=1e-5)
    moments = [mass @ shocks**order for order in (1, 2, 3, 4)]
    np.testing.assert_allclose(moments, [0, second, third, fourth + 3 * second**2], 1e-3, 1e-4)
    # Averaged over the shock, the update returns the stationary law.
    shapes = np.array([each.shapes[0] for each in first])
    np.testing.assert_allclose(mass @ shapes, process.values[:, 1], rtol=1e-4)


@pytest.mark.parametrize("process", [DEMAND, SUPPLY])
def test_likelihood_agrees_with_quadrature_on_the_papers_path(process):
    shocks = simulate(process, 30, np.random.default_rng(0))[:, 0]
    expected = quadrature_loglik(shocks, process)
    assert filter_shocks(shocks, process).loglik == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("process", [DEMAND, SUPPLY])
def test_filter_is_near_a_particle_filter(process):
    rng = np.random.default_rng(0)
    shocks = simulate(process, 175, rng)[:, 0]
    loglik, shapes = particle_filter(shocks, process, 30_000, rng)
    ours = filter_shocks(shocks, process)
    assert ours.loglik == pytest.approx(loglik, abs=1.0)
    squares = process.values[:, 0] ** 2
    gaps = (ours.shapes - shapes) @ squares
    assert np.sqrt(np.mean(gaps**2)) < 0.15 * (shapes @ squares).std()


def test_scores_are_the_derivatives_even_across_a_gap_and_an_outlier():
    shocks = simulate(DEMAND, 60, np.random.default_rng(1))[:, 0]
    shocks[[20, 21, 40]] = np.nan, np.nan, -12
    values = DEMAND.values.ravel()
    for k, move in enumerate(np.diag(1e-5 * values)):
        up, down = (filter_shocks(shocks, Bege.from_values(values + s * move), 3) for s in (1, -1))
        expected = (up.logliks - down.logliks) / (2 * move[k])
        np.testing.assert_allclose(filter_shocks(shocks, DEMAND).scores[:, k], expected, 1e-3, 1e-3)


def test_filtered_innovations_add_up_to_the_shock():
    shocks = simulate(DEMAND, 100, np.random.default_rng(2))[:, 0]
    innovations = filter_shocks(shocks, DEMAND).innovations
    scales = [DEMAND.good.scale, -DEMAND.bad.scale]
    np.testing.assert_allclose(innovations @ scales, shocks, atol=1e-4)


def test_missing_quarters_lead_back_to_the_stationary_law():
    filtered = filter_shocks(np.r_[4.0, -9.0, np.full(400, np.nan)], DEMAND)
    assert not filtered.logliks[2:].any()
    np.testing.assert_allclose(filtered.shapes[-1], DEMAND.values[:, 1], rtol=1e-6)
    variances = [DEMAND.good.shape_variance, DEMAND.bad.shape_variance]
    np.testing.assert_allclose(filtered.shape_variances[-1], variances, rtol=1e-6)


def test_a_constant_shape_is_the_limit_of_a_moving_one():
    shocks = simulate(SUPPLY, 100, np.random.default_rng(3))[:, 0]
    nearly = Bege(Side(SUPPLY.good.scale, SUPPLY.good.mean_shape, 0.5, 1e-7), SUPPLY.bad)
    expected = filter_shocks(shocks, SUPPLY).loglik
    assert filter_shocks(shocks, nearly).loglik == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("truth", "constant"),
    [
        (Bege(Side(0.25, 10, 0.95, 0.6), Side(1.2, 0.25, 0.7, 0.25)), ()),
        (Bege(Side(0.45, 1.7), Side(0.45, 4.4, 0.97, 0.35)), ("good",)),
    ],
)
def test_parameters_are_recovered_from_a_long_series(truth, constant):
    shocks = simulate(truth, 10_000, np.random.default_rng(4))[:, 0]
    neutral = Side(0.5, 2, 0.8, 0.3)
    fit = fit_bege(shocks, constant, starts=[Bege(neutral, neutral)])
    assert fit.converged and not fit.bounds
    free = truth.values.ravel() > 0
    scores = filter_shocks(shocks, fit.process).scores[:, free]
    errors = np.sqrt(np.diag(np.linalg.inv(scores.T @ scores)))
    assert (errors < 0.25 * truth.values.ravel()[free]).all()
    assert (np.abs(fit.process.values - truth.values).ravel()[free] < 3.5 * errors).all()


def test_a_fit_pressed_towards_an_unbounded_density_is_flagged():
    shocks = simulate(unit_variance(0.3, 0.3, 0.5), 300, np.random.default_rng(5))[:, 0]
    fit = fit_bege(shocks, ("good", "bad"))
    assert "total shape at its lower bound" in fit.bounds
    assert fit.process.values[:, 1].sum() == pytest.approx(2.5, rel=1e-4)


def test_a_shape_that_does_not_move_is_reported_as_the_nested_model():
    # Large and small shocks alternate, which no persistent shape can imitate.
    rng = np.random.default_rng(6)
    shocks = simulate(unit_variance(3, 3, 0.5), 400, rng)[:, 0] * np.tile([1.4, 0.4], 200)
    fit = fit_bege(shocks, ("good",))
    assert "bad volatility at its lower bound" in fit.bounds
    assert not fit.process.values[:, 2:].any()
    assert fit.loglik == pytest.approx(fit_bege(shocks, ("good", "bad")).loglik, abs=1e-3)


def test_a_shape_that_could_turn_negative_is_refused():
    with pytest.raises(InputError, match="volatility <= persistence"):
        Side(1.0, 2.0, 0.5, 0.6)


def test_a_path_that_uses_up_its_budget_is_stopped_and_counts_as_failed(monkeypatch):
    def refit():
        observed, rng = np.ones(175, dtype=bool), np.random.default_rng(0)
        return bege_estimation.refit_simulated(SUPPLY, observed, ["good"], rng)

    path = simulate(SUPPLY, 175, np.random.default_rng(0))[:, 0]
    assert refit() == fit_bege(path, ["good"], [SUPPLY]) and refit().converged
    runs = []
    monkeypatch.setattr(bege_estimation, "PATH_BUDGET", 5)
    monkeypatch.setattr(
        bege_estimation, "filter_shocks", lambda *given: runs.append(1) or filter_shocks(*given)
    )
    assert not refit().converged and len(runs) == 5


@pytest.mark.parametrize(
    ("bound", "flags"),
    [
        ("good variance at its lower bound", [-1, 0, 0, 0, 0, 0, 0, 0]),
        ("bad mean shape at its upper bound", [0, 0, 0, 0, -1, 1, 0, 0]),
        ("good volatility at its lower bound", [0, 0, 0, 0, 0, 0, 0, 0]),
        ("total shape at its lower bound", [0, 0, 0, 0, 1, -1, 0, 0]),
    ],
)
def test_a_bound_on_a_shape_holds_its_scale_the_other_way(bound, flags):
    fit = bege_estimation.BegeFit(unit_variance(0.1, 2.4, 0.5), 0.0, True, 1, (bound,), 0.0)
    assert bege_estimation.censoring(fit).tolist() == flags


def test_finer_integrals_keep_the_maximum_and_one_that_never_settles_is_flagged(monkeypatch):
    truth = unit_variance(2, 4, 0.5)
    shocks = simulate(truth, 40, np.random.default_rng(0))[:, 0]
    usual = fit_bege(shocks, ("good", "bad"), [truth])
    monkeypatch.setattr(bege_estimation, "GRID_TOLERANCE", 0)
    refined = fit_bege(shocks, ("good", "bad"), [truth])
    assert usual.converged and not refined.converged
    exact = sum(convolved(shock, refined.process) for shock in shocks)
    assert [refined.loglik, usual.loglik] == pytest.approx([exact, exact], abs=2e-3)
