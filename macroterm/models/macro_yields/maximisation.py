"""The restricted M-step of Appendix A, as conditional maximisations that each raise the fit."""

import numpy as np

from macroterm.arrays import Array, BoolArray
from macroterm.fitted.model import MAX_PERSISTENCE
from macroterm.models.macro_yields import maximisation_kernels as kernels
from macroterm.models.macro_yields.expectation import Expectation, Moments, quasi_differenced
from macroterm.models.macro_yields.parameters import (
    DECAY_BOUNDS,
    FIRST_MONTH_SPREAD,
    Parameters,
    Restrictions,
    floored,
    with_decay,
)
from macroterm.numerics.state_space.information_smoother import ALL, LAG, LAST


def maximise(expectation: Expectation, restrictions: Restrictions) -> Parameters:
    """The parameters after one M-step: mu and A, Q, a and Gamma, the decay, B and R, in turn."""
    old, moments, months = expectation.parameters, expectation.moments, len(expectation.factors)
    floor = restrictions.variance_floor
    dynamics = _best_dynamics(moments.factors, old, restrictions.free_dynamics)
    first_mean = expectation.factors[0].copy()
    shock_covariance = floored(shock_squares(moments.factors, dynamics, first_mean) / months, floor)

    change = np.empty_like(old.measurement)
    kernels.solve_loadings(
        moments.common, moments.mixed, old.persistence, restrictions.free_measurement, change
    )
    measurement: Array = old.measurement + change
    decay = old.decay
    if restrictions.free_decay:
        decay = _best_decay(moments, old, measurement, restrictions.maturities)
        measurement = with_decay(measurement, restrictions.maturities, decay)

    own = _own_after(moments, measurement - old.measurement)
    persistence = np.empty_like(old.persistence)
    kernels.solve_persistence(own, old.noise_variance, MAX_PERSISTENCE, persistence)
    noise = np.maximum(quasi_differenced(own, persistence) / months, floor)
    return Parameters(
        measurement, persistence, noise, dynamics, shock_covariance, first_mean, decay
    )


def lag_squares(sums: Array) -> Array:
    """The sum (1 + k, 1 + k) of x_{t-1} x_{t-1}', from `Moments.factors`."""
    return sums[ALL] - sums[LAST]


def shock_squares(sums: Array, dynamics: Array, first_mean: Array) -> Array:
    """The sum (k, k) of u_t u_t', with the first month's distance from pi_1 scaled to be one u."""
    squares = np.empty((len(dynamics), len(dynamics)))
    kernels.sum_shocks(sums, dynamics, first_mean, FIRST_MONTH_SPREAD, squares)
    return squares


def _best_dynamics(sums: Array, old: Parameters, free: BoolArray) -> Array:
    """The new (mu, A), by least squares or, under restrictions, generalised ones given Q.

    Zeroing entries of the least-squares answer would not maximise anything, as the shocks are
    correlated across equations.
    """
    dynamics = old.dynamics.copy()
    if free.all():
        kernels.solve_dynamics(sums, dynamics)
        return dynamics
    precision, squares = np.linalg.inv(old.shock_covariance), lag_squares(sums)
    slopes = precision @ (sums[LAG, 1:] - old.dynamics @ squares)
    dynamics[free] += np.linalg.solve(dynamics_information(precision, squares, free), slopes[free])
    return dynamics


def dynamics_information(precision: Array, squares: Array, free: BoolArray) -> Array:
    """The complete-data information of the free entries of (mu, A)."""
    rows, columns = np.nonzero(free)
    return precision[rows[:, None], rows] * squares[columns[:, None], columns]


def _own_after(moments: Moments, change: Array) -> Array:
    """`Moments.own` once `change`, (N, 1 + k), is added to a and Gamma."""
    own = moments.own.copy()
    kernels.move_loadings(moments.common, moments.mixed, change, own)
    return own


def _best_decay(moments: Moments, old: Parameters, measurement: Array, maturities: Array) -> float:
    """The best decay given the rest, by a search, since the loadings are nonlinear in it."""
    from scipy.optimize import minimize_scalar  # slow to import, and seldom needed

    def misfit(decay: float) -> float:
        own = _own_after(moments, with_decay(measurement, maturities, decay) - old.measurement)
        return float((quasi_differenced(own, old.persistence) / old.noise_variance).sum())

    found = minimize_scalar(misfit, bounds=DECAY_BOUNDS, method="bounded", options={"xatol": 1e-9})
    return min(float(found.x), old.decay, key=misfit)
