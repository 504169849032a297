from dataclasses import dataclass

import numpy as np
import pytest

from macroterm.numerics.optimise.marquardt import minimise


@dataclass
class Rosenbrock:
    x: np.ndarray

    @property
    def residuals(self):
        return np.array([10 * (self.x[1] - self.x[0] ** 2), 1 - self.x[0]])

    @property
    def loss(self):
        return self.residuals @ self.residuals / 2 if self.x[1] > -2 else np.nan

    def jacobian(self):
        return np.array([[-20 * self.x[0], 10], [-1, 0]])


def search(start, limit):
    return minimise(Rosenbrock, Rosenbrock.jacobian, np.array(start), 1e-16, limit)


def test_it_follows_a_curved_valley_past_steps_that_are_not_finite():
    found = search([-1.2, 1.0], 100)
    assert found.converged
    np.testing.assert_allclose(found.point, 1, atol=1e-6)


@pytest.mark.parametrize(("start", "limit"), [([-1.2, 1.0], 2), ([0.0, -3.0], 100)])
def test_an_unfinished_search_is_not_called_converged(start, limit):
    assert not search(start, limit).converged
