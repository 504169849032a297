import numpy as np
import pytest

from macroterm.numerics.tiny_systems import least_squares, orthogonal_part


@pytest.mark.parametrize("shape", [(9,), (9, 5)])
def test_least_squares_is_numpys_shortest_solution(shape):
    generator = np.random.default_rng(1)
    design, target = generator.normal(size=(9, 4)), generator.normal(size=shape)
    design[:, 3] = design[:, 0]
    np.testing.assert_allclose(least_squares(design, target), np.linalg.pinv(design) @ target)


def test_the_orthogonal_part_is_a_regressions_residual():
    columns, to = np.hsplit(np.random.default_rng(2).normal(size=(9, 7)), [3])
    residuals = columns - to @ np.linalg.pinv(to) @ columns
    np.testing.assert_allclose(orthogonal_part(columns, to), residuals)
