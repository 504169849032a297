"""The distribution of what is to come: simulated paths, their moments, and impulse responses.

A series is a maturity, the name of a macro series, or the name of a factor.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array, IntArray
from macroterm.fitted.forecast import factor_covariances
from macroterm.fitted.model import AffineCurve, FittedModel


@dataclass(frozen=True)
class Future:
    """The process after the sample: s' = `intercept` + `transition` s + `shock_root` z.

    z is standard normal. s, of length n, holds the model's state and then the errors of the series.
    It starts at `mean` + `start_root` z. `picks` (N, n) takes each series' error out of it.
    """

    model: FittedModel
    series: tuple[Hashable, ...]
    mean: Array
    start_root: Array
    intercept: Array
    transition: Array
    shock_root: Array
    picks: Array

    def values(self, states: Array) -> Array:
        """The series (..., N) at states (..., n)."""
        return common_part(self.model, states, self.series) + states @ self.picks.T

    def means(self, horizon: int) -> Array:
        """The series' means (1 + horizon, N) at horizons from 0. The curve must be affine."""
        path = [self.mean]
        for _ in range(horizon):
            path.append(self.intercept + self.transition @ path[-1])
        return self.values(np.array(path))

    def exposures(self, horizons: IntArray, columns: IntArray, longest: int) -> Array:
        """The loadings (m, n (1 + longest)) on all z of m pairs of a horizon and a series' column.

        The product of two rows is their covariance. The curve must be affine.
        """
        size = len(self.mean)
        effects = [(self.values(self.mean + np.eye(size)) - self.values(self.mean)).T]
        for _ in range(longest):
            effects.append(effects[-1] @ self.transition)
        stacked = np.array(effects)
        ages = horizons[:, None] - np.arange(1, longest + 1)
        shocks = (stacked @ self.shock_root)[ages, columns[:, None]] * (ages >= 0)[..., None]
        start = stacked[horizons, columns] @ self.start_root
        return np.hstack([start, shocks.reshape(len(horizons), longest * size)])


def future(model: FittedModel, series: Sequence[Hashable]) -> Future:
    """The distribution of `series` after the sample. The model must cover their maturities.

    A curve that is not affine gets no pricing errors, since added ones would cross its bound. As
    in its forecasts, its last state is taken as known.
    """
    form, own = model.dynamics.companion(), model.own_errors
    affine = isinstance(model.curve, AffineCurve)
    maturities = [name for name in series if isinstance(name, int)]
    others = [name for name in maturities if name not in model.own_series] if affine else []
    errors = [part for part in (own, model.errors(others) if others else None) if part]
    state, labels = model.states[-1], [*model.own_series, *others]
    lead, size = len(state), len(state) + len(labels)

    start = np.zeros((size, size))
    if affine and model.state_covariance:
        known = size - len(others)
        start[:known, :known] = _root(model.state_covariance()[-1])
    if others:  # their yields are observed, so their errors offset the doubt about the factors
        slopes = model.yields_at(state + np.eye(lead), others) - model.yields_at(state, others)
        start[-len(others) :] = -slopes.T @ start[:lead]

    def extended(block: Array, diagonal: list[Array]) -> Array:
        whole = np.diag(np.concatenate([np.zeros(lead), *diagonal]))
        whole[:lead, :lead] = block
        return whole

    picks = np.array([[name == label for label in labels] for name in series], dtype=float)
    return Future(
        model,
        tuple(series),
        np.concatenate([state, *(part.values[-1] for part in errors)]),
        start,
        np.pad(form.intercept, (0, len(labels))),
        extended(form.feedback, [part.persistence for part in errors]),
        extended(_root(form.covariance), [np.sqrt(part.variance) for part in errors]),
        np.hstack([np.zeros((len(series), lead)), picks]),
    )


def simulate(
    model: FittedModel,
    series: Sequence[Hashable],
    horizon: int,
    paths: int,
    generator: np.random.Generator,
) -> Array:
    """Random values (paths, horizon, N) of `series` from one month ahead, at known parameters."""
    law = future(model, series)
    shape = (paths, len(law.mean))
    states, values = law.mean + generator.standard_normal(shape) @ law.start_root.T, []
    for _ in range(horizon):
        shocks = generator.standard_normal(shape) @ law.shock_root.T
        states = law.intercept + states @ law.transition.T + shocks
        values.append(law.values(states))
    return np.stack(values, axis=1)


def impulse_responses(model: FittedModel, series: Sequence[Hashable], horizon: int) -> pd.DataFrame:
    """Responses to shocks of one standard deviation: horizons from 0 by (shock, series).

    The shocks are orthogonalised in the order of the factors. Where the curve is not affine, a
    response depends on the start, which is the last month.
    """
    dynamics, count = model.dynamics, len(model.names)
    moves = (dynamics.responses(horizon) @ np.linalg.cholesky(dynamics.covariance)).mT
    last = model.states[-1] if len(model.states) else np.zeros(count * dynamics.lags)
    ahead = dynamics.forecast(last.reshape(-1, count)[::-1], horizon)
    path, spread = np.vstack([last[:count], ahead])[:, None], factor_covariances(model, horizon)
    shocked, calm = (common_part(model, at, series, spread[:, None]) for at in (path + moves, path))
    columns = pd.MultiIndex.from_product([model.names, series], names=["shock", "response"])
    table = pd.DataFrame((shocked - calm).reshape(horizon + 1, -1), columns=columns)
    return table.rename_axis(index="horizon")


def common_part(
    model: FittedModel, states: Array, series: Sequence[Hashable], covariance: Array | None = None
) -> Array:
    """The series (..., N) without their errors, at `states` (..., K or more)."""
    factors = states[..., : len(model.names)]
    maturities = [name for name in series if isinstance(name, int)]
    yields = np.moveaxis(model.yields_at(factors, maturities, covariance), -1, 0)
    parts: dict[Hashable, Array] = dict(zip(model.names, np.moveaxis(factors, -1, 0), strict=True))
    parts |= {name: own.intercept + factors @ own.loadings for name, own in model.macro.items()}
    parts |= zip(maturities, yields, strict=True)
    return np.stack([parts[name] for name in series], axis=-1)


def _root(covariance: Array) -> Array:
    """R with R R' = `covariance`, which may be singular. The symmetric one is unique."""
    values, vectors = np.linalg.eigh(covariance)
    return (vectors * np.sqrt(values.clip(0))) @ vectors.T
