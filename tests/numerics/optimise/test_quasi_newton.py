import numpy as np
from scipy.optimize import rosen, rosen_der

from macroterm.numerics.optimise.quasi_newton import Point, ascend

START = np.array([-1.2, 1.0, 0.5])


def valley(vector):
    return Point(vector, -rosen(vector), -rosen_der(vector), None)


def climb(evaluate=valley, start=START, max_steps=500, metric=None):
    safe = np.eye(len(start)) / 1000
    return ascend(evaluate, evaluate(start), lambda _: safe, 1e-10, max_steps, metric)


def test_it_follows_rosenbrocks_valley_to_the_top_without_a_step_down():
    top = climb()
    assert top.converged
    np.testing.assert_allclose(top.point, 1, atol=1e-5)
    assert (np.diff(top.detail.values) > 0).all()


def test_running_out_of_steps_is_not_convergence():
    top = climb(max_steps=6)
    assert not top.converged
    assert top.iterations == 6


def test_a_gradient_that_points_downhill_is_not_convergence():
    top = climb(lambda vector: Point(vector, -rosen(vector), rosen_der(vector), None))
    assert not top.converged
    np.testing.assert_array_equal(top.point, START)


def test_the_learnt_metric_shortens_a_neighbouring_climb():
    nearby = np.full(3, 1.01)
    learnt = climb().detail.metric
    assert climb(start=nearby, metric=learnt).converged
    warm, cold = (climb(start=nearby, max_steps=1, metric=metric) for metric in (learnt, None))
    assert warm.value > cold.value


def test_a_useless_metric_is_replaced():
    for metric in (-np.eye(3), 1e-18 * np.eye(3)):
        top = climb(metric=metric)
        assert top.converged
        assert top.value > -1e-9


def test_it_steps_back_from_where_the_objective_is_undefined():
    def bounded(x):
        return Point(x, np.log(x[0]) - x[0], 1 / x - 1, None) if x[0] > 0 else None

    top = climb(bounded, np.array([3.0]), metric=np.array([[100.0]]))
    np.testing.assert_allclose(top.point, 1, atol=1e-4)
