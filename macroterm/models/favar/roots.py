"""A search over the risk-neutral roots alone, which puts the full search at its optimum.

Any feedback is a companion matrix in other coordinates, X = H Z. Given its characteristic
polynomial, the loadings are linear in H and the intercepts in the drift, so both come from
regressions and K parameters are left of K (K + 1) (variable projection). A search over the prices
of risk themselves crawls wherever H is nearly singular; this one steps across.
"""

from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from macroterm.arrays import Array
from macroterm.models.favar.kernels import regressed
from macroterm.models.favar.likelihood import Likelihood, Misfit
from macroterm.numerics.affine import (
    AffineModel,
    YieldMap,
    price,
    price_with_derivatives,
    price_with_intercept_effects,
)
from macroterm.numerics.optimise.marquardt import minimise
from macroterm.numerics.optimise.result import Optimum

# The polynomial is in (root - 1) / _UNIT: in the roots themselves, all near one, it is ill-posed.
_UNIT = 0.1


@dataclass(frozen=True)
class _Rotated(Misfit):
    """`model` is the companion form around the states' means, and `rotation` is H."""

    model: AffineModel
    rotation: Array


def search_roots(likelihood: Likelihood, roots: ArrayLike, tolerance: float) -> Optimum[Array]:
    """The search from `roots` (K,). Its detail is lambda_1 (K, K) at the best roots found."""
    start = np.real(np.poly((np.asarray(roots) - 1) / _UNIT))[:0:-1]
    found = minimise(
        partial(_rotate, likelihood), partial(_slope, likelihood), start, tolerance, 50
    )
    rotation = found.detail.rotation
    feedback = np.linalg.lstsq(rotation, found.detail.model.feedback @ rotation, rcond=0)[0]
    sensitivities = np.linalg.solve(likelihood.impact, likelihood.feedback - feedback)
    return Optimum(found.point, found.value, found.converged, found.iterations, sensitivities)


def _rotate(likelihood: Likelihood, polynomial: Array) -> _Rotated:
    size = len(polynomial)
    axes, shift = _companion(size)
    feedback, zeros = shift.copy(), np.zeros((size, size))
    feedback[-1] -= _UNIT * polynomial
    model = AffineModel(zeros[0], feedback, zeros, 0.0, axes[0])
    plain, effects = price_with_intercept_effects(model, likelihood.maturities)
    basis = plain.loadings
    if not np.abs(basis).max() < 1e50:
        return _Rotated(np.inf, np.zeros(0), np.zeros(0), model, axes)

    # The first coordinate is the short rate, which fixes H's first row.
    weights = likelihood.squares[:, None] ** -0.5
    wanted = likelihood.slopes - basis[:, :1] * likelihood.short_rate
    rest = regressed(wanted * weights, basis[:, 1:] * weights)[0]
    rotation = np.concatenate([likelihood.short_rate[None], rest])
    covariance = rotation @ likelihood.var.covariance @ rotation.T
    convexity = price(replace(model, covariance=covariance), likelihood.maturities).intercepts
    drift, misfit = likelihood.best_level(YieldMap(convexity, basis @ rotation), effects)
    centred = drift + (feedback - axes) @ rotation @ likelihood.state_means
    return _Rotated(
        misfit.loss, misfit.weights, misfit.residuals, replace(model, intercept=centred), rotation
    )


@cache
def _companion(size: int) -> tuple[Array, Array]:
    """The identity, and the feedback of a polynomial whose roots are all one."""
    return np.eye(size), np.eye(size) + _UNIT * np.eye(size, k=1)


def _slope(likelihood: Likelihood, point: _Rotated) -> Array:
    """The residuals' Jacobian by the polynomial, with H and the drift projected out.

    It leaves out convexity, which the fitted loadings all but fix.
    """
    yields, by = price_with_derivatives(point.model, likelihood.maturities)
    count, size = yields.loadings.shape
    weights = point.weights[:, None]
    levels = np.sqrt(likelihood.months) * by.intercepts_by_feedback[:, -1]
    tilts = (point.rotation @ likelihood.state_root).T @ by.loadings_by_feedback[:, :, -1]
    parts = [
        regressed(levels * weights, by.intercepts_by_intercept * weights)[1],
        regressed(tilts.reshape(count, -1) * weights, yields.loadings[:, 1:] * weights)[1],
    ]
    return -_UNIT * np.hstack(parts).reshape(-1, size)
