"""The uncertainty of a fit: of its parameters, and of its states."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.parameters import labelled, of_var, table
from macroterm.models.macro_yields.coordinates import Coordinates
from macroterm.models.macro_yields.expectation import Smoother
from macroterm.models.macro_yields.parameters import FIRST_MONTH_SPREAD, Parameters, on_bounds
from macroterm.models.macro_yields.start import restrictions_of
from macroterm.numerics.derivatives import delta_method
from macroterm.numerics.state_space.kalman import StateSpace, kalman_filter, smooth
from macroterm.settings.studies.macro_yields import MacroYieldsModel


def parameter_table(
    at: Parameters, data: pd.DataFrame, factors: Sequence[str], settings: MacroYieldsModel
) -> pd.DataFrame:
    """Columns `estimate` and `std_error`, from the curvature given the anchored loadings.

    Free loadings are identified only up to a rotation, and the other estimators stop short of the
    maximum. For those the errors are NaN, and the study's bootstrap gives them.
    """

    def values(at: Parameters) -> pd.Series:
        parts = [
            of_var(at.var, factors),
            labelled("level", at.intercept, data.columns),
            labelled("loading", at.loadings, data.columns, factors),
            labelled("error_persistence", at.persistence, data.columns),
            labelled("error_variance", at.noise_variance, data.columns),
            labelled("decay", at.decay),
        ]
        return pd.concat(parts)

    if settings.loadings != "anchored" or settings.estimator != "em":
        return table(values(at))
    space = Coordinates(at, restrictions_of(data.shape[1], settings))
    smoother = Smoother(data.to_numpy(), at.factor_count)
    errors = delta_method(
        lambda point: space.score(point, smoother(space.parameters(point))),
        space.vector(at),
        lambda point: values(space.parameters(point)).to_numpy(),
    )
    rows = table(values(at), errors)
    variance, persistence = on_bounds(at, settings.variance_floor)
    rows.loc[[f"error_variance[{name}]" for name in data.columns[variance]], "std_error"] = np.nan
    bound = data.columns[persistence]
    rows.loc[[f"error_persistence[{name}]" for name in bound], "std_error"] = np.nan
    return rows


def state_space(at: Parameters) -> StateSpace:
    """Equations 19 to 21 with the state (F_t, v_t), which the series reveal without noise."""
    factors, series = at.factor_count, len(at.persistence)

    def joined(first: Array, diagonal: Array) -> Array:
        whole = np.diag(np.pad(diagonal, (factors, 0)))
        whole[:factors, :factors] = first
        return whole

    return StateSpace(
        observation_intercept=at.intercept,
        loadings=np.hstack([at.loadings, np.eye(series)]),
        noise_variances=np.zeros(series),
        state_intercept=np.pad(at.var.intercept, (0, series)),
        transition=joined(at.var.feedback, at.persistence),
        innovation_covariance=joined(at.shock_covariance, at.noise_variance),
        initial_mean=np.pad(at.first_mean, (0, series)),
        initial_covariance=joined(
            FIRST_MONTH_SPREAD * at.shock_covariance, at.noise_variance / (1 - at.persistence**2)
        ),
    )


def filtered_states(data: Array, at: Parameters) -> tuple[Array, Array]:
    """The means of F_t (T, k) and v_t (T, N), given the rows of `data` (T, N) up to t."""
    states = kalman_filter(state_space(at), data).mean
    return states[:, : at.factor_count], states[:, at.factor_count :]


def state_covariance(at: Parameters, data: Array, units: Array) -> Array:
    """The covariance (T, k + N, k + N) of (F_t, v_t) given all data, with v_t times `units`."""
    system, scale = state_space(at), np.r_[np.ones(at.factor_count), units]
    return smooth(system, kalman_filter(system, data)).covariance * np.outer(scale, scale)
