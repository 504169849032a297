"""The model's 22 parameters, and the coordinates in which the likelihood is climbed."""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.numerics.var import Var

SHADOW_LOADINGS = np.array([1.0, 1.0, 0.0])  # delta_1
LOWER = np.tril_indices(3)
_DIAGONAL = np.flatnonzero(LOWER[0] == LOWER[1])
_FIRST = np.array([1.0, 0.0, 0.0])


@dataclass(frozen=True)
class Parameters:
    """Wu and Xia's Table 1, in percent a year. Derivatives by them have the same form.

    intercept, feedback: mu (3,) and rho (3, 3) of the factors' VAR.
    roots: (2,), of the risk-neutral feedback. The second is a Jordan pair.
    volatility: Sigma (3, 3), a lower triangle. The shocks have the covariance Sigma Sigma'.
    level: delta_0. The shadow rate is delta_0 + x1 + x2.
    error_deviation: the root of omega, the variance of each forward rate's pricing error.
    """

    intercept: Array
    feedback: Array
    roots: Array
    volatility: Array
    level: float
    error_deviation: float

    @property
    def dynamics(self) -> Var:
        return Var(self.intercept, self.feedback, self.volatility @ self.volatility.T)

    @property
    def values(self) -> Array:
        """(22,), in the order of the fields."""
        parts = (self.intercept, self.feedback.ravel(), self.roots, self.volatility[LOWER])
        return np.concatenate([*parts, [self.level, self.error_deviation]])

    @classmethod
    def of(cls, values: Array) -> "Parameters":
        volatility = np.zeros((3, 3))
        volatility[LOWER] = values[14:20]
        feedback = values[3:12].reshape(3, 3)
        return cls(values[:3], feedback, values[12:14], volatility, *map(float, values[20:]))


# Near a unit root the data tell only the product delta_0 (1 - root), and delta_0 trades off against
# mu. The coordinates hold that product, and the intercept of (delta_0 + x1, x2, x3), which
# straightens both valleys. Logarithms keep the roots below one and the deviations positive.
_ROOTS, _LEVEL = slice(12, 14), 20
_POSITIVE = np.array([*(14 + _DIAGONAL), 21])


def coordinates(parameters: Parameters) -> Array:
    vector = parameters.values
    vector[:3] += parameters.level * (_FIRST - parameters.feedback[:, 0])
    vector[_LEVEL] *= 1 - parameters.roots[0]
    vector[_ROOTS] = np.log1p(-parameters.roots)
    vector[_POSITIVE] = np.log(vector[_POSITIVE])
    return vector


def at_coordinates(vector: Array) -> Parameters:
    values = vector.copy()
    values[_POSITIVE] = np.exp(vector[_POSITIVE])
    values[_ROOTS] = -np.expm1(vector[_ROOTS])
    values[_LEVEL] /= np.exp(vector[_ROOTS][0])
    values[:3] -= values[_LEVEL] * (_FIRST - values[3:12:3])
    return Parameters.of(values)


def by_coordinates(parameters: Parameters, by: Parameters) -> Array:
    """The chain rule, from derivatives `by` the parameters."""
    gradient, gaps = by.values, 1 - parameters.roots
    by_level = by.level - by.intercept @ (_FIRST - parameters.feedback[:, 0])
    gradient[3:12:3] += parameters.level * by.intercept
    gradient[_LEVEL] = by_level / gaps[0]
    gradient[_ROOTS] = -gaps * by.roots - [parameters.level * by_level, 0.0]
    gradient[_POSITIVE] *= parameters.values[_POSITIVE]
    return gradient
