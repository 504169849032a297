import numpy as np
from scipy.optimize import rosen, rosen_der, rosen_hess

from macroterm.numerics.derivatives import hessian, jacobian
from macroterm.numerics.matrix_kernels import cholesky, cholesky_solve
from macroterm.numerics.random import stream


def test_differences_give_known_derivatives():
    point = np.array([0.0, 1.3, -20.0])
    np.testing.assert_allclose(jacobian(rosen, point), rosen_der(point), rtol=1e-5, atol=1e-5)
    np.testing.assert_allclose(hessian(rosen_der, point), rosen_hess(point), rtol=1e-6, atol=1e-5)


def test_a_stream_hangs_on_its_seed_label_and_number_alone():
    keys = [(1, "a", 0), (1, "a", 1), (1, "b", 0), (2, "a", 0), (1, "a", 0)]
    draws = [stream(*key).random() for key in keys]
    assert len(set(draws)) == 4
    assert draws[0] == draws[-1]


def test_cholesky_solves_the_leading_block_and_reports_an_indefinite_one():
    root = np.random.default_rng(4).normal(size=(6, 9))
    matrix = root @ root.T
    factor, vector = matrix.copy(), np.arange(6.0)
    np.testing.assert_allclose(cholesky(factor, 4), np.linalg.slogdet(matrix[:4, :4])[1])
    cholesky_solve(factor, vector, 4)
    np.testing.assert_allclose(matrix[:4, :4] @ vector[:4], np.arange(4.0), atol=1e-12)
    assert np.isnan(cholesky(np.array([[1.0, 2.0], [2.0, 1.0]]), 2))
