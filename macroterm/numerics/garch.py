"""Zero-mean GARCH(1,1) by Gaussian maximum likelihood.

    x_t ~ N(0, h_t),   h_t = omega + alpha x_{t-1}^2 + beta h_{t-1}

with omega > 0, alpha >= 0, beta >= 0 and alpha + beta <= 1.
"""

import math
from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.errors import InputError, ShortSample
from macroterm.numerics.garch_kernels import MIN_OMEGA, ON_BOUND, fill_variances, minimise_deviance

MIN_OBSERVATIONS = 30

# Weak heteroskedasticity leaves the likelihood with several maxima, which differ mainly in beta.
_ALPHAS = np.array([0.08, 0.02, 0.02, 0.05, 0.05, 0.001, 0.5])
_BETAS = np.array([0.88, 0.97, 0.8, 0.5, 0.0, 0.998, 0.2])
STARTS = np.column_stack([1 - _ALPHAS - _BETAS, _ALPHAS, _BETAS])


@dataclass(frozen=True)
class GarchFit:
    """A fitted GARCH(1,1), in the units of the data."""

    omega: float
    alpha: float
    beta: float
    variance: Array
    """h_t, given the observations before t. Shape (T,)."""
    next_variance: float
    """h_{T+1}."""
    loglik: float
    converged: bool
    iterations: int
    bounds: tuple[str, ...]
    """The constraints that hold with equality."""


def fit_garch(
    series: Array, *, initial_variance: float | None = None, start: GarchFit | None = None
) -> GarchFit:
    """The GARCH(1,1) of `series` (T,), which may have gaps (NaN) and be in any unit.

    `initial_variance` stands for both the square and the variance before the sample, like
    `backcast` in the arch package; by default it is the mean square. With `start`, only the maximum
    nearest to that fit is sought.
    """
    squares, count, scale = _scaled_squares(np.asarray(series, dtype=np.float64))
    initial = 1.0 if initial_variance is None else initial_variance / scale
    if not 0 < initial < math.inf:
        raise InputError(f"initial_variance is {initial_variance}: give a positive number.")
    starts = STARTS
    if start is not None:
        starts = np.array([[max(start.omega / scale, MIN_OMEGA), start.alpha, start.beta]])

    best, variances = np.full(3, np.nan), np.empty(len(squares) + 1)
    deviance, steps, converged = minimise_deviance(squares, initial, starts, best)
    fill_variances(squares, initial, best, variances)
    variances *= scale
    omega, alpha, beta = best.tolist()
    slack = {
        "omega = 0": omega - MIN_OMEGA,
        "alpha = 0": alpha,
        "beta = 0": beta,
        "alpha + beta = 1": 1 - alpha - beta,
    }
    return GarchFit(
        omega=omega * scale,
        alpha=alpha,
        beta=beta,
        variance=variances[:-1],
        next_variance=float(variances[-1]),
        loglik=-0.5 * (deviance + count * math.log(2 * math.pi * scale)),
        converged=converged,
        iterations=steps,
        bounds=tuple(name for name, room in slack.items() if room <= ON_BOUND),
    )


def _scaled_squares(series: Array) -> tuple[Array, int, float]:
    """The squares over their mean, the number of observations, and that mean."""
    if series.ndim != 1:
        raise InputError(f"GARCH takes one series, not an array of shape {series.shape}.")
    observed = series[~np.isnan(series)]
    if len(observed) < MIN_OBSERVATIONS:
        raise ShortSample(
            f"The series is too short for GARCH: it has {len(observed)} observations. "
            f"Give at least {MIN_OBSERVATIONS}."
        )
    sizes = np.abs(observed)
    largest = sizes.max()
    if largest == math.inf:
        raise InputError("The series has an infinite value. Correct it, or mark it missing (NaN).")
    if largest - sizes.min() <= 1e-10 * largest:
        raise InputError(
            "The series is constant in size, so it has no changing variance for GARCH to fit. "
            "Give a series that varies."
        )
    if not 1e-150 < largest < 1e150:
        raise InputError(f"The series reaches {largest:g}, which cannot be squared. Rescale it.")
    scale = float(observed @ observed) / len(observed)
    return series * series / scale, len(observed), scale
