"""The five data-generating processes of sections 2.2 and 2.3.

The paper gives the loadings and the base design's alpha and beta. The noise variances and all
parameters of the two robustness designs are this project's choice.
"""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.numerics.garch_kernels import simulated_variances
from macroterm.studies.inflation_factor.kernels import two_regime_variances

# fmt: off
LOADINGS = np.array([  # Appendix A
    4.77, 5.36, 6.04, 4.53, 6.22, 4.80, 2.72, 5.16, 5.75, 4.38,
    3.48, 5.37, 4.82, 4.58, 4.74, 4.23, 2.60, 4.37, 4.57, 4.65,
]) / 100
# fmt: on
# Calibrated so that the estimators are about as accurate as in Table 6.
STANDARDISED_LOADINGS = np.linspace(0.40, 0.98, len(LOADINGS))
NOISE_DEVIATIONS = LOADINGS * np.sqrt(STANDARDISED_LOADINGS**-2 - 1)

ALPHA, BETA = 0.08, 0.90
# Each noise draws its own alpha and alpha + beta, uniformly, for each path.
NOISE_ALPHA, NOISE_PERSISTENCE = (0.05, 0.15), (0.90, 0.98)

FIGARCH_OMEGA, FIGARCH_BETA, FIGARCH_D, FIGARCH_LAGS = 0.12, 0.3, 0.4, 500
# The two-regime process has no closed-form variance; this one is from ten million months.
TWO_REGIME_VARIANCE = 0.603
BURN_IN = 500


@dataclass(frozen=True)
class Design:
    """One Monte Carlo design. `table` is the paper's, and `name` labels its random streams."""

    name: str
    title: str
    table: int
    months: int = 588
    garch_noise: bool = False
    two_regimes: bool = False

    @property
    def prefix(self) -> str:
        """The start of the ids of this design's figures in the scorecard."""
        return "mc" if self.name == "base" else f"mc.{self.name}"


DESIGNS = (
    Design("base", "GARCH factor", 6),
    Design("garch_noise", "GARCH factor and noise", 7, garch_noise=True),
    Design("two_regimes", "Two regimes", 7, two_regimes=True),
    Design("30_years", "Two regimes, 30 years", 8, months=360, two_regimes=True),
    Design("15_years", "Two regimes, 15 years", 8, months=180, two_regimes=True),
)


@dataclass(frozen=True)
class Path:
    """The observables r_t (T, N), and the true f_t and sigma_t (T,)."""

    panel: Array
    factor: Array
    volatility: Array


def simulate(design: Design, generator: np.random.Generator) -> Path:
    """One simulated path of `design`. The factor's unconditional variance is always one."""
    shocks = generator.standard_normal(BURN_IN + design.months)
    if design.two_regimes:
        variance = two_regime_variances(shocks, FIGARCH_OMEGA, FIGARCH_BETA, figarch_weights())
        variance /= TWO_REGIME_VARIANCE
    else:
        variance = _unit_garch(shocks[:, None], np.array([ALPHA]), np.array([BETA]))[:, 0]
    volatility = np.sqrt(variance[BURN_IN:])
    factor = volatility * shocks[BURN_IN:]

    count = len(LOADINGS)
    if design.garch_noise:
        alpha = generator.uniform(*NOISE_ALPHA, count)
        beta = generator.uniform(*NOISE_PERSISTENCE, count) - alpha
        noise = generator.standard_normal((BURN_IN + design.months, count))
        noise = (noise * np.sqrt(_unit_garch(noise, alpha, beta)))[BURN_IN:]
    else:
        noise = generator.standard_normal((design.months, count))
    return Path(np.outer(factor, LOADINGS) + noise * NOISE_DEVIATIONS, factor, volatility)


def figarch_weights() -> Array:
    """Coefficients of 1 - beta L - (1 - L)^d from the first lag on: FIGARCH(1, d, 1) at phi = 0."""
    lags = np.arange(1, FIGARCH_LAGS + 1)
    weights = -np.cumprod((lags - 1 - FIGARCH_D) / lags)
    weights[0] -= FIGARCH_BETA
    return weights


def _unit_garch(shocks: Array, alpha: Array, beta: Array) -> Array:
    parameters = np.column_stack([1 - alpha - beta, alpha, beta])
    return simulated_variances(np.ascontiguousarray(shocks), parameters)
