import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import rosen, rosen_der

from macroterm.numerics.optimise.rescaled import follow, maximise


def valley(shift=0.0):
    scales = np.array([1.0, 1e3, 30.0])

    def objective(point):
        at = scales * point - shift
        return -rosen(at), -scales * rosen_der(at)

    return objective, (1 + shift) / scales


def test_a_badly_scaled_valley_is_climbed_and_then_followed():
    objective, summit = valley()
    found = maximise(objective, np.zeros(3))
    assert found.converged
    assert_allclose(found.point, summit, rtol=2e-3)
    objective, summit = valley(0.05)
    moved = follow(objective, found)
    assert moved.converged
    assert_allclose(moved.point, summit, rtol=2e-3)


def test_a_start_on_a_saddle_is_left():
    def objective(point):
        x, y = point
        return -(x**2) - (y**2 - 1) ** 2, np.array([-2 * x, -4 * y * (y**2 - 1)])

    found = maximise(objective, np.zeros(2))
    assert found.converged
    assert abs(found.point[1]) == pytest.approx(1, abs=1e-3)


def test_following_notices_that_a_maximum_has_become_a_saddle():
    def well(depth):
        return lambda x: (depth * x[0] ** 2 - x[0] ** 4, 2 * depth * x - 4 * x**3)

    earlier = maximise(well(-1), np.zeros(1))
    assert abs(follow(well(2), earlier, watched=np.eye(1)).point[0]) == pytest.approx(1, abs=1e-3)


def test_points_outside_the_domain_are_stepped_back_from():
    found = maximise(lambda x: (np.log(x[0]) - 10 * x[0], 1 / x - 10), np.array([3.0]))
    assert found.converged
    assert found.point[0] == pytest.approx(0.1, abs=1e-3)


@pytest.mark.parametrize("objective", [lambda x: (x[0], np.ones(1)), lambda x: (np.nan, x)])
def test_no_maximum_is_not_convergence(objective):
    assert not maximise(objective, np.ones(1), rounds=3).converged


def test_a_search_that_runs_out_of_rounds_has_not_converged():
    assert not maximise(valley()[0], np.zeros(3), rounds=1).converged


def test_a_step_to_a_singular_matrix_is_taken_back():
    def objective(point):
        variance = np.linalg.cholesky(point[None])[0, 0] ** 2
        return -np.log(variance) - 0.01 / variance, np.array([0.01 / variance**2 - 1 / variance])

    found = maximise(objective, np.ones(1))
    assert found.converged and found.point[0] == pytest.approx(0.01, rel=1e-3)
