"""The state space of a fitted model, for its likelihood and for what it infers about Z."""

from dataclasses import dataclass, replace

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError
from macroterm.models.canonical.model import FactorModel
from macroterm.models.canonical.observations import Observations, complement
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.state_space.kalman import StateSpace


@dataclass(frozen=True)
class Filtering:
    """A system whose state is (Z_t, ..., Z_{t-p+1}), and its data from the row `first` on.

    The p months up to `first` are conditioned on: they make the initial state.
    """

    system: StateSpace
    observations: Array
    first: int


def filtering(model: FactorModel, data: Observations, portfolios: Array | None = None) -> Filtering:
    """The state space of `model`, which observes the macro factors and then `portfolios` (n, J).

    The portfolios' errors must be independent. By default they are the yields themselves or, if the
    model's own portfolios are exact, these and their complement.
    """
    lags, size, macro_count = model.dynamics.lags, len(model.names), model.macro_count
    first = first_row(data, lags)
    opening = first - np.arange(lags)
    states, uncertainty = data.factors[opening], np.zeros((size, size))
    if model.filtered:
        states, dilution = _opening_states(model.curve, data, opening)
        uncertainty[macro_count:, macro_count:] = model.error_sd**2 * dilution
    elif portfolios is None:
        portfolios = np.vstack([model.weights, complement(model.weights)])

    curve, yields = model.curve, data.yields
    noise = np.full(len(curve.intercepts), model.error_sd**2)
    if portfolios is not None:
        curve = YieldMap(portfolios @ curve.intercepts, portfolios @ curve.loadings)
        yields, noise = yields @ portfolios.T, portfolios**2 @ noise
    if not model.filtered:
        noise[: len(model.weights)] = 0
    observations = np.hstack([data.macro, yields])[first:]
    observations[0] = np.nan
    companion = model.dynamics.companion()
    system = StateSpace(
        observation_intercept=np.concatenate([np.zeros(macro_count), curve.intercepts]),
        loadings=np.vstack([np.eye(macro_count, size), curve.loadings]) @ np.eye(size, size * lags),
        noise_variances=np.concatenate([np.zeros(macro_count), noise]),
        state_intercept=companion.intercept,
        transition=companion.feedback,
        innovation_covariance=companion.covariance,
        initial_mean=states.ravel(),
        initial_covariance=np.kron(np.eye(lags), uncertainty),
    )
    return Filtering(system, observations, first)


def first_row(data: Observations, lags: int) -> int:
    """The row that ends the first run of `lags` months with all their data."""
    run = 0
    for row, (macro, yields) in enumerate(zip(data.macro, data.yields, strict=True)):
        run = run + 1 if np.isfinite(macro).all() and np.isfinite(yields).all() else 0
        if run == lags:
            return row
    raise InputError(f"No {lags} months in a row have all yields and macro factors.")


def by_measurement(
    model: FactorModel, data: Observations, first: int, by: StateSpace
) -> tuple[YieldMap, float]:
    """The gradients by a filtered model's curve and by sigma_y^2, from that `by` its system.

    The initial state depends on both, and so adds to their direct effects.
    """
    lags, size, count = model.dynamics.lags, len(model.names), model.macro_count
    opening = first - np.arange(lags)
    states, dilution = _opening_states(model.curve, data, opening)
    on_yields = model.curve.loadings[:, count:]
    pull = by.initial_mean.reshape(lags, size)[:, count:] @ dilution
    by_yields = pull @ on_yields.T
    blocks = by.initial_covariance.reshape(lags, size, lags, size)
    by_uncertainty = np.einsum("iaib->ab", blocks)[count:, count:]

    by_loadings = by.loadings[count:, :size] - by_yields.T @ states
    by_loadings[:, count:] += (data.yields[opening] - model.curve.at(states)).T @ pull
    by_loadings[:, count:] -= (
        2 * model.error_sd**2 * on_yields @ dilution @ by_uncertainty @ dilution
    )
    by_curve = YieldMap(by.observation_intercept[count:] - by_yields.sum(axis=0), by_loadings)
    return by_curve, float(by.noise_variances[count:].sum() + np.sum(by_uncertainty * dilution))


def _opening_states(curve: YieldMap, data: Observations, rows: IntArray) -> tuple[Array, Array]:
    """Z given one month's data under a flat prior, and the portfolios' covariance / sigma_y^2.

    Unlike the observed portfolios, this start is the same in every rotation.
    """
    macro = data.macro[rows]
    count = macro.shape[1]
    on_yields = curve.loadings[:, count:]
    dilution = np.linalg.inv(on_yields.T @ on_yields)
    unexplained = data.yields[rows] - replace(curve, loadings=curve.loadings[:, :count]).at(macro)
    return np.hstack([macro, unexplained @ on_yields @ dilution]), dilution
