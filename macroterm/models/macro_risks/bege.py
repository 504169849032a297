"""One shock with a bad and a good environment (BEGE, equation 11): its law and its filter."""

from dataclasses import astuple, dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.models.macro_risks.filter_kernels import run_filter

# The paper's symbols, in the order of `Bege.values`.
PARAMETERS = ["sigma_p", "p_bar", "rho_p", "sigma_pp", "sigma_n", "n_bar", "rho_n", "sigma_nn"]
_BURN_IN = 200


@dataclass(frozen=True)
class Side:
    """The good or the bad part of a shock. With no `volatility` the shape is constant."""

    scale: float  # sigma_p
    mean_shape: float  # p bar
    persistence: float = 0.0  # rho_p
    volatility: float = 0.0  # sigma_pp

    def __post_init__(self) -> None:
        positive = self.scale > 0 and self.mean_shape > 0
        if not (positive and 0 <= self.volatility <= self.persistence < 1):
            raise InputError(
                f"{self} does not keep the shape positive and stationary. Give a positive scale "
                "and mean shape, and 0 <= volatility <= persistence < 1."
            )

    @property
    def shape_variance(self) -> float:
        """The unconditional variance of the shape."""
        return self.volatility**2 * self.mean_shape / (1 - self.persistence**2)


@dataclass(frozen=True)
class Bege:
    """u = good.scale * omega_p - bad.scale * omega_n, each omega a demeaned gamma variable."""

    good: Side
    bad: Side

    @classmethod
    def from_values(cls, values: Array) -> "Bege":
        good, bad = np.reshape(values, (2, 4)).tolist()
        return cls(Side(*good), Side(*bad))

    @property
    def values(self) -> Array:
        """The parameters (2, 4): the good side's fields, then the bad side's."""
        return np.array(astuple(self), dtype=float)

    def cumulants(self) -> Array:
        """The second, third and fourth unconditional cumulants of the shock."""
        total = np.zeros(3)
        for side, a in ((self.good, self.good.scale), (self.bad, -self.bad.scale)):
            shape = side.mean_shape
            total += [a**2 * shape, 2 * a**3 * shape, a**4 * (6 * shape + 3 * side.shape_variance)]
        return total


@dataclass(frozen=True)
class Filtered:
    """What is known after each quarter's shock. Pairs of columns are (good, bad)."""

    logliks: Array  # (T,), zero where the shock is missing
    scores: Array  # (T, 8), derivatives of `logliks` with respect to `Bege.values`
    shapes: Array  # (T, 2), E_t p_t and E_t n_t: they govern the next quarter's shock
    shape_variances: Array  # (T, 2)
    innovations: Array  # (T, 2), E_t omega_t

    @property
    def loglik(self) -> float:
        return float(self.logliks.sum())


def filter_shocks(shocks: Array, process: Bege, fineness: float = 1.0) -> Filtered:
    """Appendix B's filter on `shocks` (T,). `fineness` divides each panel of the integrals."""
    shocks = np.array(shocks, dtype=float)
    count = len(shocks)
    logliks, scores, states = np.empty(count), np.empty((count, 8)), np.empty((count, 3, 2))
    run_filter(shocks, process.values, float(fineness), logliks, scores, states)
    return Filtered(logliks, scores, states[:, 0], states[:, 1], states[:, 2])


def simulate(process: Bege, quarters: int, rng: np.random.Generator, paths: int = 1) -> Array:
    """Simulated shocks (quarters, paths), from a stationary start."""
    shocks = np.zeros((_BURN_IN + quarters, paths))
    for side, sign in ((process.good, 1), (process.bad, -1)):
        shape = np.full(paths, side.mean_shape)
        if side.volatility > 0:
            spread = side.shape_variance / side.mean_shape
            shape = rng.gamma(shape / spread, spread)
        for row in shocks:
            innovation = rng.standard_gamma(shape) - shape
            row += sign * side.scale * innovation
            drift = (1 - side.persistence) * side.mean_shape
            shape = drift + side.persistence * shape + side.volatility * innovation
    return shocks[_BURN_IN:]
