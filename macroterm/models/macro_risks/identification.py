"""Supply and demand shocks from the second and third moments of two residuals (equation 10)."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import least_squares
from scipy.special import chdtrc

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.numerics.derivatives import jacobian

# Powers of the (growth, inflation) residuals in each moment, in the order of Table 1.
POWERS = np.array([(0, 2), (2, 0), (1, 1), (0, 3), (3, 0), (1, 2), (2, 1)])
PARAMETERS = ("sigma_gs", "sigma_gd", "sigma_pis", "sigma_pid", "supply_skew", "demand_skew")
_ANGLES = 8


@dataclass(frozen=True)
class Minimum:
    """A local minimum of the GMM objective. `values` and `errors` follow PARAMETERS."""

    values: Array
    errors: Array
    statistic: float  # Hansen's J, with one degree of freedom
    bounds: tuple[str, ...]  # the loadings that their sign restriction holds at zero

    @property
    def p_value(self) -> float:
        return float(chdtrc(1, self.statistic))

    @property
    def loadings(self) -> Array:
        """(2, 2): growth and inflation residuals by supply and demand shocks (equation 2)."""
        return _loadings(self.values)

    @property
    def demand_shares(self) -> Array:
        """(2,): demand's share in the variance of the growth and of the inflation residual."""
        squares = self.loadings**2
        return squares[:, 1] / squares.sum(axis=1)

    def shocks(self, residuals: Array) -> Array:
        """(T, 2) supply and demand shocks behind (T, 2) growth and inflation residuals."""
        return residuals @ np.linalg.inv(self.loadings).T


@dataclass(frozen=True)
class Identification:
    """The residuals' moments, and every local minimum of the GMM objective."""

    moments: Array  # (7,), following POWERS
    moment_errors: Array  # (7,), from the bootstrap
    minima: tuple[Minimum, ...]  # the lowest first

    def choose(self, rank: int) -> Minimum:
        """The minimum of this `rank`, counted from 1 for the lowest."""
        if rank > len(self.minima):
            raise InputError(
                f"`gmm_minimum` is {rank}, and on these data the GMM objective has "
                f"{len(self.minima)} local minima. Choose a lower number."
            )
        return self.minima[rank - 1]


def implied_moments(values: Array) -> Array:
    """The moments (7,) of POWERS at `values` (6,), for independent shocks of unit variance."""
    weights = (_loadings(values) ** POWERS[:, :, None]).prod(axis=1)  # (7, 2)
    return np.where(POWERS.sum(axis=1) == 2, weights.sum(axis=1), weights @ values[4:])


def identify(residuals: Array, draws: int, rng: np.random.Generator) -> Identification:
    """The GMM minima for `residuals` (T, 2) without gaps, weighted by `draws` resamples of them."""
    scale = residuals.std(axis=0)
    standard = residuals / scale
    if not abs(np.corrcoef(standard[:, 0], standard[:, 1])[0, 1]) < 0.999:
        raise InputError(
            "The growth and inflation residuals move as one, so two shocks cannot be told apart. "
            "Check `gdp_series` and `price_series`."
        )
    products = (standard[:, None, :] ** POWERS).prod(axis=2)
    moments, count = products.mean(axis=0), len(products)
    resampled = [products[rng.integers(count, size=count)].mean(axis=0) for _ in range(draws)]
    covariance = np.cov(np.transpose(resampled))
    whitener = np.linalg.inv(np.linalg.cholesky(covariance))

    def misfit(values: Array) -> Array:
        return whitener @ (implied_moments(values) - moments)

    units = np.r_[np.repeat(scale, 2), 1, 1]
    minima: list[Minimum] = []
    for start in _rotations(standard):
        fit = least_squares(
            misfit, start, bounds=([0] * 4 + [-np.inf] * 2, np.inf), ftol=1e-13, xtol=1e-13
        )
        is_new = all(np.abs(fit.x - seen.values / units)[:4].max() > 0.02 for seen in minima)
        if fit.success and is_new and abs(np.linalg.det(_loadings(fit.x))) > 0.01:
            slopes = jacobian(misfit, fit.x)
            errors = np.sqrt(np.diag(np.linalg.pinv(slopes.T @ slopes)))
            bounds = tuple(PARAMETERS[k] for k in np.flatnonzero(fit.x[:4] < 1e-5))
            minima.append(Minimum(fit.x * units, errors * units, 2 * fit.cost, bounds))
    if not minima:
        raise InputError(
            "GMM found no split of the residuals into supply and demand shocks. Use a longer "
            "sample, or list extreme quarters in `skipped_quarters`."
        )
    moment_units = (scale**POWERS).prod(axis=1)
    return Identification(
        moments * moment_units,
        np.sqrt(np.diag(covariance)) * moment_units,
        tuple(sorted(minima, key=lambda minimum: minimum.statistic)),
    )


def _loadings(values: Array) -> Array:
    return np.array([[values[0], values[1]], [-values[2], values[3]]])


def _rotations(standard: Array) -> list[Array]:
    """Starts that fit the covariance exactly, spread over the angles with the right signs.

    The skewness starts at its sample value and with each pair of signs.
    """
    between = np.arccos(np.corrcoef(standard[:, 0], standard[:, 1])[0, 1])
    low, high = max(0, np.pi / 2 - between), min(np.pi / 2, np.pi - between)
    starts = []
    for angle in np.linspace(low, high, _ANGLES):
        values = np.abs([trig(x) for x in (angle, angle + between) for trig in (np.cos, np.sin)])
        shocks = standard @ np.linalg.inv(_loadings(values)).T
        for skews in ((shocks**3).mean(axis=0), *product((-0.5, 0.5), repeat=2)):
            starts.append(np.r_[values, skews])
    return starts
