"""The free parameters as one unbounded vector, with the exact score and EM's metric in it.

R is floor * cosh(x), Q is floor * I + X X for a symmetric X, and a bounded coefficient is a sine of
x. A bound is then an ordinary maximum, which a quasi-Newton method reaches in a few steps and EM
only in thousands.
"""

from itertools import pairwise

import numpy as np

from macroterm.arrays import Array
from macroterm.fitted.model import MAX_PERSISTENCE
from macroterm.models.macro_yields.expectation import Expectation, quasi_differenced
from macroterm.models.macro_yields.maximisation import (
    dynamics_information,
    lag_squares,
    shock_squares,
)
from macroterm.models.macro_yields.maximisation_kernels import series_slopes
from macroterm.models.macro_yields.parameters import (
    DECAY_BOUNDS,
    FIRST_MONTH_SPREAD,
    Parameters,
    Restrictions,
    with_decay,
)
from macroterm.numerics.state_space.information_smoother import LAG

_DECAY_MIDDLE, _DECAY_REACH = sum(DECAY_BOUNDS) / 2, (DECAY_BOUNDS[1] - DECAY_BOUNDS[0]) / 2


class Coordinates:
    """The map between `Parameters` and a vector of their free entries. `fixed` has the others."""

    def __init__(self, fixed: Parameters, restrictions: Restrictions) -> None:
        self._fixed, self._restrictions = fixed, restrictions
        series, factors = len(fixed.persistence), fixed.factor_count
        self._lower = np.tri(factors, dtype=bool)
        self._floor = restrictions.variance_floor * np.eye(factors)
        places = np.cumsum(self._lower).reshape(factors, factors) - 1
        self._symmetric = np.where(self._lower, places, places.T)  # X is its lower half[these]
        self._copies = np.bincount(self._symmetric.ravel())
        counts = [restrictions.free_measurement.sum(), series, series]
        counts += [restrictions.free_dynamics.sum(), self._lower.sum(), factors]
        ends = np.cumsum([0, *counts, restrictions.free_decay]).tolist()
        self._parts = [slice(*pair) for pair in pairwise(ends)]

    def vector(self, at: Parameters, margin: float = 0.0) -> Array:
        """The vector for `at`, kept `margin` off the bounds, where the score is zero."""
        restrictions, floor = self._restrictions, self._restrictions.variance_floor
        sine = np.cos(margin / 10)
        values, vectors = np.linalg.eigh(at.shock_covariance)
        root = (vectors * np.sqrt(np.maximum(values - floor, floor * margin**2))) @ vectors.T
        decay = np.full(int(restrictions.free_decay), (at.decay - _DECAY_MIDDLE) / _DECAY_REACH)
        return np.concatenate(
            (
                at.measurement[restrictions.free_measurement],
                np.arcsin((at.persistence / MAX_PERSISTENCE).clip(-sine, sine)),
                np.arccosh(np.maximum(at.noise_variance / floor, np.cosh(margin))),
                at.dynamics[restrictions.free_dynamics],
                root[self._lower],
                at.first_mean,
                np.arcsin(decay.clip(-sine, sine)),
            )
        )

    def parameters(self, vector: Array) -> Parameters:
        fixed, restrictions = self._fixed, self._restrictions
        loadings, angle, noise, feedback, half, first_mean, turn = self._split(vector)
        measurement, dynamics, decay = fixed.measurement.copy(), fixed.dynamics.copy(), fixed.decay
        measurement[restrictions.free_measurement] = loadings
        dynamics[restrictions.free_dynamics] = feedback
        if restrictions.free_decay:
            decay = float(_DECAY_MIDDLE + _DECAY_REACH * np.sin(turn[0]))
            measurement = with_decay(measurement, restrictions.maturities, decay)
        root = half[self._symmetric]
        return Parameters(
            measurement,
            MAX_PERSISTENCE * np.sin(angle),
            restrictions.variance_floor * np.cosh(noise),
            dynamics,
            self._floor + root @ root,
            first_mean.copy(),
            decay,
        )

    def score(self, vector: Array, expectation: Expectation) -> Array:
        """The log-likelihood's gradient: by Fisher's identity, that of the M-step's objective."""
        at, moments, restrictions = expectation.parameters, expectation.moments, self._restrictions
        _, angle, noise, _, half, _, turn = self._split(vector)
        months = len(expectation.factors)
        by_loading, by_own = np.empty(at.measurement.shape), np.empty((2, len(noise)))
        series_slopes(
            moments.mixed,
            moments.own,
            at.persistence,
            at.noise_variance,
            months,
            by_loading,
            by_own,
        )

        sums, precision = moments.factors, np.linalg.inv(at.shock_covariance)
        by_feedback = precision @ (sums[LAG, 1:] - at.dynamics @ lag_squares(sums))
        excess = shock_squares(sums, at.dynamics, at.first_mean) - months * at.shock_covariance
        by_root = precision @ excess @ precision @ half[self._symmetric]
        if restrictions.free_decay:
            turn = np.vdot(by_loading, self._decay_slope(at)) * _DECAY_REACH * np.cos(turn)
        return np.concatenate(
            (
                by_loading[restrictions.free_measurement],
                by_own[0] * MAX_PERSISTENCE * np.cos(angle),
                by_own[1] * np.tanh(noise),
                by_feedback[restrictions.free_dynamics],
                np.bincount(self._symmetric.ravel(), by_root.ravel()),
                precision @ (expectation.factors[0] - at.first_mean) / FIRST_MONTH_SPREAD,
                turn,
            )
        )

    def em_metric(self, expectation: Expectation) -> Array:
        """The inverse complete-data information (n, n). Times the score, it is nearly EM's step.

        Near a bound the information in these coordinates would vanish, so it is taken as it is far
        from one.
        """
        at, moments, restrictions = expectation.parameters, expectation.moments, self._restrictions
        months, series = expectation.idiosyncratic.shape
        free, precision = restrictions.free_measurement, np.linalg.inv(at.shock_covariance)
        grams = quasi_differenced(moments.common, at.persistence[:, None, None])
        grams /= at.noise_variance[:, None, None]
        rows, columns = np.nonzero(free)
        inverses = np.linalg.inv(
            np.where(free[:, :, None] & free[:, None, :], grams, np.eye(free.shape[1]))
        )
        blocks = [
            inverses[rows[:, None], columns[:, None], columns] * (rows[:, None] == rows),
            np.eye(series) / months,
            np.eye(series) * 2 / months,
            np.linalg.inv(
                dynamics_information(
                    precision, lag_squares(moments.factors), restrictions.free_dynamics
                )
            ),
            self._root_metric(at.shock_covariance) / months,
            FIRST_MONTH_SPREAD * at.shock_covariance,
        ]
        if restrictions.free_decay:
            slope = self._decay_slope(at) * _DECAY_REACH
            blocks.append(1 / np.einsum("ni,nij,nj", slope, grams, slope))
        metric = np.zeros((self._parts[-1].stop,) * 2)
        for part, block in zip(self._parts, blocks, strict=False):
            metric[part, part] = block
        return metric

    def _split(self, vector: Array) -> list[Array]:
        return [vector[part] for part in self._parts]

    def _root_metric(self, covariance: Array) -> Array:
        """The covariance of the lower half of X in one month's data; diagonal in Q's eigenbasis."""
        values, vectors = np.linalg.eigh(covariance)
        scale = np.sqrt(values)
        spread = (np.outer(scale, scale) / np.add.outer(scale, scale))[self._lower]
        rows, columns = np.nonzero(self._lower)
        left, right = vectors[rows], vectors[columns]
        turn = left[:, rows] * right[:, columns] + left[:, columns] * right[:, rows]
        return (turn * spread**2 * self._copies / 2) @ turn.T

    def _decay_slope(self, at: Parameters, step: float = 1e-6) -> Array:
        above, below = (
            with_decay(at.measurement, self._restrictions.maturities, at.decay + shift)
            for shift in (step, -step)
        )
        return (above - below) / (2 * step)
