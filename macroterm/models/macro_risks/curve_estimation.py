"""Kalman maximum likelihood for the discount factor, given the macro states and their law."""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array, BoolArray, IntArray
from macroterm.models.macro_risks.pricing import DiscountFactor, Economy, yield_loadings
from macroterm.models.macro_risks.quarterly import QUARTERLY_TO_PERCENT
from macroterm.models.macro_risks.risks import RISKS, STATES
from macroterm.numerics.derivatives import hessian, jacobian
from macroterm.numerics.optimise.within_bounds import Problem, climb
from macroterm.numerics.regression import ols
from macroterm.numerics.state_space.kalman import StateSpace, kalman_filter, loglik_gradient, smooth

PARAMETERS = (
    "a_constant",
    *(f"a_{name}" for name in STATES),
    *(f"lambda_{name}" for name in RISKS),
    "rho_z",
    "sigma_z",
    "lambda_z",
)
_COUNT = len(PARAMETERS)
# The search runs over 1 / (1 - lambda), in which prices are nearly linear, -ln(1 - rho_z),
# ln sigma_z and the logs of the errors' standard deviations; the rest are as they stand.
_LOWER = np.r_[np.full(7, -np.inf), np.full(4, 0.01), 0.0, np.log(1e-5), -np.inf]
_UPPER = np.r_[np.full(7, np.inf), np.full(4, 100.0), np.log(1e4), np.log(0.1), np.inf]
_ERROR_BOUNDS = np.log(np.array([0.01, 20.0]) / QUARTERLY_TO_PERCENT)


@dataclass(frozen=True)
class CurveData:
    """What the likelihood takes: `states` X (T, 6), and `yields` (T, m) in decimals a quarter."""

    economy: Economy
    states: Array
    yields: Array
    quarters: IntArray  # (m,), each column's maturity
    nominal: BoolArray  # (m,)


@dataclass(frozen=True)
class CurveEstimate:
    """The discount factor's estimate, in decimals a quarter, and how its search went."""

    discount: DiscountFactor
    errors: Array  # of `values`; NaN for a parameter that is fixed, on a bound or not identified
    error_deviations: Array  # (m,), standard deviations of the yields' measurement errors
    latent: Array  # (T,), filtered z
    loglik: float
    converged: bool
    iterations: int
    bounds: tuple[str, ...]

    @property
    def values(self) -> Array:
        """The estimates, following PARAMETERS."""
        return _values(self.discount)


def estimate_curve(data: CurveData) -> CurveEstimate:
    """The best estimate of several searches, each with another yield as the best measured."""
    width = len(data.quarters)
    lower = np.r_[_LOWER, np.full(width, _ERROR_BOUNDS[0])]
    upper = np.r_[_UPPER, np.full(width, _ERROR_BOUNDS[1])]
    free = np.ones(len(lower), dtype=bool)
    # A constant shape's term in the short rate is part of a_0.
    free[3:7] = np.diag(data.economy.impact[2:]) > 0
    problem = Problem(
        lambda point: loglik_and_gradient(point, data),
        lambda point: _units(point, data),
        lower,
        upper,
        free,
    )
    summits = [climb(problem, start) for start in _starts(data)]
    best = max(summits, key=lambda summit: (summit.converged, summit.value))
    point, (low, high) = best.point, best.detail

    names = [*PARAMETERS]
    for quarters, nominal in zip(data.quarters, data.nominal, strict=True):
        names.append(f"error of the {3 * quarters}-month {'nominal' if nominal else 'real'} yield")
    bounds = tuple(
        f"{names[k]} at its {'lower' if low[k] else 'upper'} bound"
        for k in np.flatnonzero(low | high)
    )
    system, gaps = _state_space(point, data, _loadings(point, data))
    return CurveEstimate(
        _discount(point),
        _standard_errors(point, data, free & ~low & ~high),
        np.exp(point[_COUNT:]),
        kalman_filter(system, gaps).mean[:, 0],
        best.value,
        best.converged,
        best.iterations,
        bounds,
    )


def loglik_and_gradient(point: Array, data: CurveData) -> tuple[float, Array]:
    """The log-likelihood and its gradient at `point`. Only the pricing's part is by differences."""
    loadings = _loadings(point, data)
    if not np.abs(loadings).max() < 1e3:
        return -np.inf, np.zeros_like(point)
    system, gaps = _state_space(point, data, loadings)
    filtered = kalman_filter(system, gaps)
    slope = loglik_gradient(system, filtered)
    misfit = np.nan_to_num(gaps - smooth(system, filtered).mean * loadings[:, 7])
    by_loadings = np.column_stack(
        [slope.observation_intercept, (misfit / system.noise_variances).T @ data.states]
    )
    by_loadings = np.column_stack([by_loadings, slope.loadings])
    gradient = np.r_[
        jacobian(lambda x: np.vdot(by_loadings, _loadings(x, data)), point[:_COUNT], 1e-5, 1e-2),
        2 * system.noise_variances * slope.noise_variances,
    ]
    rho = system.transition[0, 0]
    by_start = (slope.initial_covariance * system.initial_covariance).item()
    by_innovation = (slope.innovation_covariance * system.innovation_covariance).item()
    gradient[11] += (1 - rho) * slope.transition.item() + by_start * 2 * rho / (1 + rho)
    gradient[12] += 2 * (by_innovation + by_start)
    return filtered.loglik, gradient


def _discount(point: Array) -> DiscountFactor:
    persistence, volatility = float(-np.expm1(-point[11])), float(np.exp(point[12]))
    return DiscountFactor(point[:7], 1 - 1 / point[7:11], persistence, volatility, float(point[13]))


def _values(discount: DiscountFactor) -> Array:
    latent = discount.latent_persistence, discount.latent_volatility, discount.latent_price
    return np.r_[discount.short_rate, discount.risk_prices, latent]


def _loadings(point: Array, data: CurveData) -> Array:
    discount, loadings = _discount(point), np.empty((len(data.quarters), 8))
    for nominal in (True, False):
        columns = data.nominal == nominal
        if len(quarters := data.quarters[columns]):
            curve = yield_loadings(data.economy, discount, int(quarters.max()), nominal)
            loadings[columns] = curve[quarters - 1]
    return loadings


def _state_space(point: Array, data: CurveData, loadings: Array) -> tuple[StateSpace, Array]:
    """The system for z, and its observations: the yields less their macro part."""
    discount = _discount(point)
    rho, variance = discount.latent_persistence, discount.latent_volatility**2
    system = StateSpace(
        observation_intercept=np.zeros(len(loadings)),
        loadings=loadings[:, 7:],
        noise_variances=np.exp(2 * point[_COUNT:]),
        state_intercept=np.zeros(1),
        transition=np.array([[rho]]),
        innovation_covariance=np.array([[variance]]),
        initial_mean=np.zeros(1),
        initial_covariance=np.array([[variance / (1 - rho**2)]]),
    )
    return system, data.yields - loadings[:, 0] - data.states @ loadings[:, 1:7].T


def _starts(data: CurveData) -> list[Array]:
    """No prices of risk, and the short rate from the shortest yield's regression on the means."""
    short = data.yields[:, data.nominal][:, np.argmin(data.quarters[data.nominal])]
    rate = np.r_[ols(short - data.states[:, 1], data.states[:, :2]).coefficients, np.zeros(4)]
    starts = []
    for best in np.flatnonzero(data.nominal):
        deviations = (
            np.where(np.arange(len(data.quarters)) == best, 0.15, 0.7) / QUARTERLY_TO_PERCENT
        )
        starts.append(np.r_[rate, np.ones(4), np.log(50), np.log(1.5e-3), 0, np.log(deviations)])
    return starts


def _units(point: Array, data: CurveData) -> Array:
    """Moves of each parameter that change the likelihood by about as much."""
    slopes = jacobian(lambda x: _loadings(x, data), point[:_COUNT], 1e-5, 1e-2)
    regressors = np.column_stack([np.ones(len(data.states)), data.states])
    moves = np.einsum("ti,mik->tmk", regressors, slopes[:, :7]) * QUARTERLY_TO_PERCENT
    units = np.r_[1 / np.sqrt(1 + (moves**2).sum(axis=(0, 1))), np.full(len(data.quarters), 0.1)]
    units[11:13] = 0.1
    return units


def _standard_errors(point: Array, data: CurveData, inside: BoolArray) -> Array:
    """From the observed information of the parameters `inside` their bounds."""
    moves = np.diag(_units(point, data))[:, inside]
    information = -hessian(
        lambda step: loglik_and_gradient(point + moves @ step, data)[1] @ moves,
        np.zeros(inside.sum()),
        step=1e-3,
    )
    if not (np.isfinite(information).all() and np.linalg.eigvalsh(information)[0] > 0):
        return np.full(_COUNT, np.nan)
    slopes = jacobian(lambda x: _values(_discount(x)), point, 1e-6) @ moves
    errors = np.sqrt(np.diag(slopes @ np.linalg.solve(information, slopes.T)))
    return np.where(inside[:_COUNT], errors, np.nan)
