"""Standard errors of the FAVAR. As in the paper, each step takes the earlier ones as given."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.parameters import var_errors
from macroterm.models.favar.likelihood import Likelihood
from macroterm.models.favar.risk_prices import inverse_information
from macroterm.numerics.regression import long_run_covariance
from macroterm.numerics.var import Var, lagged

NEWEY_WEST_LAGS = 12


@dataclass(frozen=True)
class StandardErrors:
    """Standard errors, each shaped like its parameter, and NaN where that is held at zero.

    `prices_of_risk` assumes what the likelihood does, errors that are independent over months and
    maturities. They are far from that, which `robust_prices_of_risk` (Newey-West) allows for.
    """

    var: Var  # of mu, Phi and the shocks' covariance
    impact: Array  # (K, K), of Sigma
    prices_of_risk: Array  # (K, 1 + K)
    robust_prices_of_risk: Array  # (K, 1 + K)


def standard_errors(
    var: Var, prices: Array, states: Array, yields: pd.DataFrame, pricing_errors: Array
) -> StandardErrors:
    """Asymptotic standard errors of the states' `var` and of the `prices` of risk (K, 1 + K).

    `yields` and `pricing_errors` are (T, N), without the short rate. Like `states` (T, K), the
    errors are NaN in the months that did not enter the likelihood.
    """
    past = lagged(states, var.lags)
    past = past[np.isfinite(np.hstack([states, past])).all(axis=1)]
    likelihood = Likelihood.of(var, states, yields.to_numpy(), yields.columns.to_numpy())
    return StandardErrors(
        var_errors(var, past),
        _of_cholesky(likelihood.impact, len(past)),
        *_of_prices(likelihood, prices, states, pricing_errors),
    )


def _of_cholesky(factor: Array, count: int) -> Array:
    """Standard errors (K, K) of a covariance's Cholesky `factor`, by Bartlett's decomposition."""
    to_the_right = (factor**2)[:, ::-1].cumsum(axis=1)[:, ::-1]
    errors = np.sqrt((to_the_right - factor**2 / 2) / count)
    return np.where(np.tri(len(factor), dtype=bool), errors, np.nan)


def _of_prices(
    likelihood: Likelihood, prices: Array, states: Array, pricing_errors: Array
) -> tuple[Array, Array]:
    """The plain and the robust standard errors of `prices`."""
    trial, free = likelihood.trial(prices[:, 1:]), (prices != 0).ravel()
    covariance = inverse_information(likelihood.jacobian(trial)[:, free])

    errors = pricing_errors * trial.weights**2
    design = np.column_stack([np.ones(len(states)), states])
    moments = np.nan_to_num(errors[:, :, None] * design[:, None, :]).reshape(len(design), -1)
    derivatives = likelihood.derivatives(trial.prices).reshape(-1, len(free))[:, free]
    influence = moments @ derivatives @ covariance
    robust = len(influence) * long_run_covariance(influence, NEWEY_WEST_LAGS)

    both = np.full((2, len(free)), np.nan)
    both[:, free] = np.sqrt([np.diag(covariance), np.diag(robust)])
    return both[0].reshape(trial.prices.shape), both[1].reshape(trial.prices.shape)
