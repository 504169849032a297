"""The coordinates in which the likelihood is climbed.

The factors x change their meaning with the roots, so the parameters lie along a narrow, curved
valley. The coordinates instead hold the VAR of delta_0 + W x, the shadow forward rates at three
horizons, which the data pin down whatever the roots. Near a unit root the data tell only the
product delta_0 (1 - root), so that stands for delta_0. Logarithms keep the roots below one and the
deviations positive.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import lapack

from macroterm.arrays import Array
from macroterm.models.shadow_rate.pricing import LOWER, Parameters

HIGHEST_ROOT = 1 - 1e-5  # one above this is on its bound
_BELOW_ONE = 1 - 1e-12  # a search can end on a root that rounds to one, whose log gap is infinite
_HORIZONS = (3, 24, 96)
# Places in the vector, which is ordered like `Parameters.values`.
_ROOTS, _VOLATILITY, _LEVEL, _ERROR = slice(12, 14), slice(14, 20), 20, 21
_POSITIVE = np.array([14, 16, 19, _ERROR])


def coordinates(parameters: Parameters) -> Array:
    """The search's vector (22,) at `parameters`."""
    rotation = _rotation(parameters.roots)[0]
    feedback = rotation @ parameters.feedback @ np.linalg.inv(rotation)
    vector = replace(
        parameters,
        intercept=rotation @ parameters.intercept + parameters.level * (1 - feedback.sum(axis=1)),
        feedback=feedback,
        roots=np.log1p(-np.minimum(parameters.roots, _BELOW_ONE)),
        volatility=_triangular(rotation @ parameters.volatility),
        level=parameters.level * (1 - parameters.roots[0]),
    ).values
    vector[_POSITIVE] = np.log(vector[_POSITIVE])
    return vector


def free_moves(parameters: Parameters) -> Array:
    """Moves (22, n) of like size, for numerical derivatives. A root on its bound has none.

    Nor has the level if that root is the second, since x2 then shifts the curve as the level does.
    """
    sizes = np.ones(_ERROR + 1)
    sizes[_LEVEL] = 1 - parameters.roots[0] if parameters.roots[1] <= HIGHEST_ROOT else 0
    sizes[_ROOTS] = parameters.roots <= HIGHEST_ROOT
    return np.diag(sizes)[:, sizes > 0]


def at_coordinates(vector: Array) -> Parameters:
    """The parameters at the search's `vector` (22,): the inverse of `coordinates`."""
    parameters = Place(vector).parameters
    return replace(parameters, volatility=_triangular(parameters.volatility))


class Place:
    """The `parameters` at a vector, with a volatility that is not yet a triangle."""

    def __init__(self, vector: Array) -> None:
        self._values = values = vector.copy()
        values[_POSITIVE] = np.exp(vector[_POSITIVE])
        self._gaps = np.exp(vector[_ROOTS])
        roots, level = 1 - self._gaps, values[_LEVEL] / self._gaps[0]
        self._rotation, self._by_roots = _rotation(roots)
        *_, back, singular = lapack.dgesv(self._rotation, np.eye(3))
        self._back = back = back * np.nan if singular else back
        feedback, volatility = values[3:12].reshape(3, 3), np.zeros((3, 3))
        volatility[LOWER] = values[_VOLATILITY]
        self._reversion = 1 - feedback.sum(axis=1)
        self.parameters = Parameters(
            intercept=back @ (values[:3] - level * self._reversion),
            feedback=back @ feedback @ self._rotation,
            roots=roots,
            volatility=back @ volatility,
            level=float(level),
            error_deviation=float(values[_ERROR]),
        )

    def gradient(self, by: Parameters) -> Array:
        """The gradient (22,) by the vector, from the derivatives `by` the parameters."""
        at, back = self.parameters, self._back.T
        by_intercept = back @ by.intercept
        by_level = by.level - by_intercept @ self._reversion
        by_rotation = back @ (
            at.feedback.T @ by.feedback
            - by.feedback @ at.feedback.T
            - by.intercept[:, None] * at.intercept
            - by.volatility @ at.volatility.T
        )
        by_roots = by.roots + self._by_roots @ by_rotation.ravel()
        gradient = Parameters(
            intercept=by_intercept,
            feedback=back @ by.feedback @ self._rotation.T + at.level * by_intercept[:, None],
            roots=-self._gaps * by_roots - [at.level * by_level, 0.0],
            volatility=back @ by.volatility,
            level=by_level / self._gaps[0],
            error_deviation=by.error_deviation,
        ).values
        gradient[_POSITIVE] *= self._values[_POSITIVE]
        return gradient


def _rotation(roots: Array) -> tuple[Array, Array]:
    """W (3, 3), whose rows are b_n at `_HORIZONS`, and its derivatives (2, 9) by the roots."""
    first, second = roots
    rotation = np.array([(first**n, second**n, n * second ** (n - 1)) for n in _HORIZONS])
    by_roots = np.zeros((2, 3, 3))
    for row, n in enumerate(_HORIZONS):
        by_roots[0, row, 0] = n * first ** (n - 1)
        by_roots[1, row, 1:] = n * second ** (n - 1), n * (n - 1) * second ** (n - 2)
    return rotation, by_roots.reshape(2, 9)


def _triangular(root: Array) -> Array:
    """The Cholesky factor of `root` @ `root`', without squaring its condition."""
    lower = np.linalg.qr(root.T).R.T
    return lower * np.copysign(1, np.diag(lower))
