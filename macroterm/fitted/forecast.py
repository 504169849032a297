"""Expected yields."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.model import AffineCurve, FittedModel
from macroterm.panels.labels import labels
from macroterm.panels.returns import excess_return

EVERY_MONTH, LAST_MONTH = slice(None), slice(-1, None)


def forecast(
    model: FittedModel, horizons: Sequence[int], maturities: Sequence[int]
) -> pd.DataFrame:
    """Expected yields from the sample's last month: horizons by maturities, in percent a year."""
    values = expected_yields(model, horizons, maturities, LAST_MONTH)[:, 0]
    return pd.DataFrame(values, labels(horizons), labels(maturities))


def expected_yields(
    model: FittedModel,
    horizons: Sequence[int],
    maturities: Sequence[int],
    months: slice = EVERY_MONTH,
) -> Array:
    """The yields (H, months, N) that each of `months` expects, in percent a year.

    A curve that is not affine takes each month's state as known.
    """
    steps = np.array(horizons)
    means = _expected_states(model, model.states[months], steps.max())[steps]
    affine = isinstance(model.curve, AffineCurve)
    spread = None if affine else factor_covariances(model, steps.max())[steps, None]
    values = model.yields_at(means, maturities, spread)
    if model.error_rule == "vanish" and model.own_errors is None:
        return values
    errors = model.errors(maturities)
    return values + errors.values[months] * errors.persistence ** steps[:, None, None]


def return_premia(model: FittedModel, maturities: Sequence[int], holding: int = 12) -> pd.DataFrame:
    """Expected excess returns over `holding` months: months by bonds, in percent a year."""
    sold = [maturity - holding for maturity in maturities]
    later = model.by_month(expected_yields(model, [holding], sold)[0], sold)
    return excess_return(model.observed, later, maturities, holding)


def _expected_states(model: FittedModel, states: Array, steps: int) -> Array:
    """Expected states (1 + steps, months, K p). Doubling keeps ten years ahead cheap."""
    form = model.dynamics.companion()
    path, drift, power = states[None], form.intercept, form.feedback.T
    while len(path) <= steps:
        path = np.concatenate([path, drift + path[: steps + 1 - len(path)] @ power])
        drift, power = drift + drift @ power, power @ power
    return path


def factor_covariances(model: FittedModel, steps: int) -> Array:
    """Covariance (1 + steps, K, K) of the factors' forecast error at horizons 0 to `steps`."""
    responses = model.dynamics.responses(steps)
    terms = responses @ model.dynamics.covariance @ responses.mT
    return terms.cumsum(axis=0) - terms
