"""Standard errors of a fit. As in the paper, each step takes the earlier ones as given."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.parameters import labelled, of_var, table, var_errors
from macroterm.models.favar.likelihood import Likelihood
from macroterm.models.favar.risk_prices import inverse_information
from macroterm.numerics.regression import long_run_covariance
from macroterm.numerics.var import Var, lagged

if TYPE_CHECKING:
    from macroterm.models.favar.model import FavarFit

NEWEY_WEST_LAGS = 12


@dataclass(frozen=True)
class StandardErrors:
    """Shaped like the parameters, and missing where one is held at zero.

    `prices_of_risk` assumes what the likelihood does, errors that are independent over months and
    maturities. They are far from that, which `robust_prices_of_risk` (Newey-West) allows for.
    """

    intercept: Array  # (K,)
    feedback: Array  # (K, K p)
    impact: Array  # (K, K), of Sigma
    prices_of_risk: Array  # (K, 1 + K)
    robust_prices_of_risk: Array  # (K, 1 + K)


def standard_errors(fit: "FavarFit") -> StandardErrors:
    """Asymptotic standard errors of the VAR and of the prices of risk."""
    states, past = _complete(fit)
    dynamics = var_errors(fit.var, past)
    impact = _of_cholesky(np.linalg.cholesky(fit.var.covariance), len(past))
    return StandardErrors(dynamics.intercept, dynamics.feedback, impact, *_of_prices(fit, states))


def parameter_table(fit: "FavarFit") -> pd.DataFrame:
    """The VAR, and the prices of risk with their Newey-West errors."""
    (states, past), names = _complete(fit), list(fit.states.columns)

    def values(dynamics: Var, prices: Array) -> pd.Series:
        risk = labelled("price_of_risk", prices, names, ["constant", *names])
        return pd.concat([of_var(dynamics, names), risk])

    errors = values(var_errors(fit.var, past), _of_prices(fit, states)[1])
    return table(values(fit.var, fit.prices_of_risk), errors)


def _complete(fit: "FavarFit") -> tuple[Array, Array]:
    """The states of the months without a gap, and the VAR's regressors."""
    states = np.where(fit.observed.to_numpy()[:, None], fit.states.to_numpy(), np.nan)
    past = lagged(states, fit.var.lags)
    return states, past[np.isfinite(np.hstack([states, past])).all(axis=1)]


def _of_cholesky(factor: Array, count: int) -> Array:
    """By Bartlett's decomposition of a Wishart matrix."""
    to_the_right = (factor**2)[:, ::-1].cumsum(axis=1)[:, ::-1]
    errors = np.sqrt((to_the_right - factor**2 / 2) / count)
    return np.where(np.tri(len(factor), dtype=bool), errors, np.nan)


def _of_prices(fit: "FavarFit", states: Array) -> tuple[Array, Array]:
    priced = fit.yields.iloc[:, 1:]
    likelihood = Likelihood.of(fit.var, states, priced.to_numpy(), priced.columns.to_numpy())
    trial = likelihood.trial(fit.prices_of_risk[:, 1:])
    free = (fit.prices_of_risk != 0).ravel()
    covariance = inverse_information(likelihood.jacobian(trial)[:, free])

    errors = fit.pricing_errors().reindex(priced.index).to_numpy()[:, 1:] * trial.weights**2
    design = np.column_stack([np.ones(len(states)), states])
    moments = np.nan_to_num(errors[:, :, None] * design[:, None, :]).reshape(len(design), -1)
    derivatives = likelihood.derivatives(trial.prices).reshape(-1, len(free))[:, free]
    influence = moments @ derivatives @ covariance
    robust = len(influence) * long_run_covariance(influence, NEWEY_WEST_LAGS)

    both = np.full((2, len(free)), np.nan)
    both[:, free] = np.sqrt([np.diag(covariance), np.diag(robust)])
    return both[0].reshape(trial.prices.shape), both[1].reshape(trial.prices.shape)
