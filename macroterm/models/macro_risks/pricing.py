"""Real and nominal yields, affine in the macro states and one latent factor (section 5).

Rates are in decimals a quarter, and maturities in quarters. Loadings are on (1, X, z), with X in
the order of `risks.STATES`.
"""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.models.macro_risks.pricing_kernels import recurse
from macroterm.models.macro_risks.risks import MacroRisks

EXPECTED_INFLATION = np.eye(8)[2]  # the loadings of E_t pi_{t+1}


@dataclass(frozen=True)
class Economy:
    """X' = intercept + feedback X + impact omega, and pi' = E pi' + inflation_impact . omega."""

    intercept: Array  # (6,)
    feedback: Array  # (6, 6)
    impact: Array  # (6, 4)
    inflation_impact: Array  # (4,)

    @classmethod
    def of(cls, risks: MacroRisks) -> "Economy":
        values = np.vstack([fit.process.values for fit in risks.fits.values()])
        scale, shape, persistence, volatility = values.T
        residuals = np.repeat(risks.minimum.loadings, 2, axis=1) * scale * [1, -1, 1, -1]
        dynamics = risks.expectations.dynamics
        feedback = np.diag(np.r_[0, 0, persistence])
        feedback[:2, :2] = dynamics.feedback
        return cls(
            np.r_[dynamics.intercept, shape * (1 - persistence)],
            feedback,
            np.vstack([dynamics.impact[:, None] * residuals, np.diag(volatility)]),
            residuals[1].copy(),
        )


@dataclass(frozen=True)
class DiscountFactor:
    """Equations 12 to 14, with the term -lambda_z^2 / 2 that makes equation 12 the short rate."""

    short_rate: Array  # (7,), a_0 and the real rate's loadings on X
    risk_prices: Array  # (4,), lambda of each gamma shock, below one
    latent_persistence: float  # rho_z
    latent_volatility: float  # sigma_z
    latent_price: float  # lambda_z


def yield_loadings(
    economy: Economy, discount: DiscountFactor, longest: int, nominal: bool
) -> Array:
    """The yields' loadings (longest, 8) on (1, X, z). Row n - 1 is that of n quarters."""
    log_prices = np.zeros((longest + 1, 7))
    recurse(
        economy.intercept,
        economy.feedback,
        economy.impact,
        discount.short_rate + nominal * EXPECTED_INFLATION[:7],
        nominal * economy.inflation_impact,
        1 / (1 - discount.risk_prices),
        log_prices,
    )
    latent = -np.cumsum(discount.latent_persistence ** np.arange(longest))
    exposure = discount.latent_volatility * latent[:-1]
    log_prices[2:, 0] += np.cumsum(exposure * (discount.latent_price + exposure / 2))
    return np.column_stack([log_prices[1:], latent]) / -np.arange(1, longest + 1)[:, None]


def average_forecast_loadings(
    economy: Economy, discount: DiscountFactor, loadings: Array, longest: int
) -> Array:
    """Loadings (longest, 8) of the expected mean of `loadings` . (1, X, z) over n quarters."""
    step = np.diag(np.r_[1, np.zeros(6), discount.latent_persistence])
    step[1:7, 0], step[1:7, 1:7] = economy.intercept, economy.feedback
    ahead = [loadings]
    for _ in range(longest - 1):
        ahead.append(ahead[-1] @ step)
    return np.cumsum(ahead, axis=0) / np.arange(1, longest + 1)[:, None]
