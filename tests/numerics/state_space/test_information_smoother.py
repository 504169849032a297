import numpy as np
import pytest

from macroterm.numerics.state_space.information_smoother import PartlyObservedChain

SIZE = 4


def var_weights(generator):
    feedback = 0.95 * np.linalg.qr(generator.normal(size=(SIZE, SIZE)))[0]
    precision, first = (np.cov(generator.normal(size=(SIZE, 9))) for _ in range(2))
    carried = feedback.T @ precision @ feedback
    return np.array([precision + carried, -precision @ feedback, first - precision, -carried])


@pytest.mark.parametrize("months", [1, 2, 3, 7, 8, 9, 16, 45, 64])
@pytest.mark.parametrize("share_missing", [0, 0.03, 0.5, 1])
def test_it_matches_conditioning_the_whole_joint_distribution(months, share_missing):
    generator = np.random.default_rng(months)
    weights, values = var_weights(generator), generator.normal(size=(months, SIZE))
    values[generator.random(values.shape) < share_missing] = values[:, 1] = np.nan

    lag = np.kron(np.eye(months, k=-1), weights[1])
    joint = np.kron(np.eye(months), weights[0]) + lag + lag.T
    joint[:SIZE, :SIZE] += weights[2]
    joint[-SIZE:, -SIZE:] += weights[3]
    mean = values.ravel().copy()
    hidden = np.isnan(mean)
    block = np.ix_(hidden, hidden)
    covariance = np.zeros_like(joint)
    covariance[block] = np.linalg.inv(joint[block])
    mean[hidden] = -covariance[block] @ joint[np.ix_(hidden, ~hidden)] @ mean[~hidden]
    by_month = covariance.reshape(months, SIZE, months, SIZE).swapaxes(1, 2)
    sums = [np.trace(by_month), np.trace(by_month, -1), by_month[0, 0], by_month[-1, -1]]

    found = PartlyObservedChain(values).smooth(weights)
    np.testing.assert_allclose(found.mean.ravel(), mean, rtol=1e-6, atol=1e-9)
    np.testing.assert_allclose(found.covariances, sums, rtol=1e-7, atol=1e-9)
    assert found.log_determinant == pytest.approx(np.linalg.slogdet(joint[block])[1])


def test_weights_of_no_density_are_refused():
    weights = -var_weights(np.random.default_rng(0))
    with pytest.raises(np.linalg.LinAlgError):
        PartlyObservedChain(np.full((5, SIZE), np.nan)).smooth(weights)


def test_a_month_with_nothing_hidden_is_refused():
    with pytest.raises(ValueError, match="hidden entry"):
        PartlyObservedChain(np.zeros((5, SIZE)))
