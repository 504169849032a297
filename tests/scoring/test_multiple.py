import numpy as np
import pytest
from arch.bootstrap import MCS
from scipy import stats

from macroterm.scoring import multiple as ours
from macroterm.scoring.fixed_b import projections, t_statistics


def mixed_for(projected, draws=20_000):
    return ours.mixtures(len(projected), draws, np.random.default_rng(0))


@pytest.fixture
def losses():
    errors = np.random.default_rng(4).normal(size=(3000, 5)) * [1.0, 0.96, 1.0, 1.04, 2.5]
    return errors**2


@pytest.mark.parametrize("rows", [3, 5, 40])
def test_with_one_rival_each_is_students_t_test(rows):
    gains = np.random.default_rng(rows).normal(size=(rows, 1))
    gains[0] = 1.2
    expected, mixed = stats.t.sf(t_statistics(gains)[0], rows - 1), mixed_for(gains)
    assert ours.reality_check(gains, mixed, 400) == pytest.approx(expected, abs=0.01)
    assert ours.superior_predictive_ability(gains, mixed, 400) == pytest.approx(expected, abs=0.01)
    in_set = ours.model_confidence_set(np.hstack([gains, 0 * gains]), mixed)
    assert in_set == pytest.approx([2 * expected, 1], abs=0.015)


def test_in_a_long_sample_the_confidence_set_is_the_bootstraps(losses):
    theirs = MCS(losses, size=0.1, reps=1000, block_size=1, method="R", seed=1)
    theirs.compute()
    expected = theirs.pvalues["Pvalue"].sort_index().to_numpy()
    projected = projections(losses, 1)
    assert ((expected > 0.05) & (expected < 0.95)).any()
    assert ours.model_confidence_set(projected, mixed_for(projected)) == pytest.approx(
        expected, abs=0.07
    )


def test_a_poor_model_blunts_the_reality_check_and_not_the_spa_test(losses):
    projected = projections(losses, 1)
    gains, mixed = projected[:, :1] - projected[:, 1:], mixed_for(projected)
    assert (
        ours.reality_check(gains, mixed, 400) > ours.reality_check(gains[:, :-1], mixed, 400) + 0.1
    )
    with_it, without = (
        ours.superior_predictive_ability(each, mixed, 3000) for each in (gains, gains[:, :-1])
    )
    assert with_it == without < 1


def test_copies_and_units_move_no_p_value(losses):
    projected, order = projections(losses, 1), [0, 1, 2, 3, 4, 3, 1]
    mixed = mixed_for(projected, 500)
    once = ours.model_confidence_set(projected, mixed)
    np.testing.assert_array_equal(
        ours.model_confidence_set(1e-20 * projected[:, order], mixed), once[order]
    )
    gains = projected[:, :1] - projected[:, 1:]
    assert ours.reality_check(1e-20 * gains, mixed, 400) == ours.reality_check(gains, mixed, 400)
