"""The model's 22 parameters."""

from dataclasses import dataclass

import numpy as np

from macroterm.arrays import Array
from macroterm.numerics.var import Var

SHADOW_LOADINGS = np.array([1.0, 1.0, 0.0])  # delta_1
LOWER = np.tril_indices(3)


@dataclass(frozen=True)
class Parameters:
    """Wu and Xia's Table 1, in percent a year. Derivatives by them have the same form.

    intercept, feedback: mu (3,) and rho (3, 3) of the factors' VAR.
    roots: (2,), of the risk-neutral feedback. The second is a Jordan pair.
    volatility: Sigma (3, 3), a lower triangle except within a search. Sigma Sigma' is the shocks'
        covariance.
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
