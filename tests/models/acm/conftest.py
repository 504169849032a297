import numpy as np
import pandas as pd
import pytest

from macroterm.numerics.affine import AffineModel, price
from macroterm.numerics.var import Var

MATURITIES = np.arange(1, 121)


@pytest.fixture(scope="session")
def economy():
    """Makes the curve of a three-factor affine model, and its yields without prices of risk."""
    covariance = np.diag([0.25, 0.3, 0.02]) ** 2
    neutral = np.array([[0.998, 0, 0], [0, 0.95, 1], [0, 0, 0.9]])
    feedback = np.array([[0.96, 0.01, 0], [0.01, 0.92, 0.5], [0, 0, 0.85]])
    rate = np.array([1.0, 1.0, 0.0])

    def simulate(months, seed=0):
        shocks = np.random.default_rng(seed).multivariate_normal(np.zeros(3), covariance, months)
        states = Var(np.zeros(3), feedback, covariance).simulate(np.zeros((1, 3)), shocks)
        index = pd.period_range("1900-01", periods=months, freq="M")
        return [
            pd.DataFrame(price(model, MATURITIES).at(states), index, MATURITIES)
            for model in (
                AffineModel(np.array([0.02, 0, 0]), neutral, covariance, 4.0, rate),
                AffineModel(np.zeros(3), feedback, covariance, 4.0, rate),
            )
        ]

    return simulate
