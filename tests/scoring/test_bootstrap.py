import numpy as np
import pytest
from arch.bootstrap import MCS, SPA, StationaryBootstrap

from macroterm.scoring import bootstrap as ours
from macroterm.scoring.bootstrap import Resamples, standard_error, stationary_resamples

BLOCK, DRAWS, SEED = 12, 300, 5


@pytest.fixture(params=[150, 151])
def losses(request):
    """Overlapping squared errors of a benchmark, three close rivals and a poor one."""
    shocks = np.random.default_rng(request.param).normal(size=(request.param + 5, 5))
    errors = np.lib.stride_tricks.sliding_window_view(shocks, 6, axis=0).sum(axis=2)
    return (errors * [1.0, 0.9, 1.0, 1.1, 2.5]) ** 2


def draws_of_arch(length):
    bootstrap = StationaryBootstrap(BLOCK, np.arange(length), seed=SEED)
    indices = np.array([bootstrap.update_indices() for _ in range(DRAWS)])
    return Resamples.from_indices(indices, BLOCK)


def spa_of_arch(benchmark, models, studentize):
    test = SPA(benchmark, models, block_size=BLOCK, reps=DRAWS, studentize=studentize, seed=SEED)
    test.compute()
    return test.pvalues


def test_reality_check_and_spa_equal_arch_on_the_same_draws(losses):
    gains, draws = losses[:, :1] - losses[:, 1:], draws_of_arch(len(losses))
    benchmark, models = losses[:, 0], losses[:, 1:]
    hansen = spa_of_arch(benchmark, models, studentize=True)["consistent"]
    alone = [spa_of_arch(benchmark, model, studentize=False)["upper"] for model in models.T]
    assert 0 < hansen < 1
    assert ours.superior_predictive_ability(gains, draws) == pytest.approx(hansen)
    assert ours.pairwise_reality_check(gains, draws) == pytest.approx(alone)


def test_spa_equals_arch_when_every_model_is_worse_than_the_benchmark(losses):
    order = np.argsort(losses.mean(axis=0))
    benchmark, models = losses[:, order[0]], losses[:, order[1:]]
    found = ours.superior_predictive_ability(
        benchmark[:, None] - models, draws_of_arch(len(losses))
    )
    assert 0.5 < found < 1
    assert found == pytest.approx(spa_of_arch(benchmark, models, studentize=True)["consistent"])


def test_the_confidence_set_keeps_its_level_when_the_blocks_suit_the_losses():
    generator = np.random.default_rng(0)
    draws = stationary_resamples(430, 1, 499, generator)
    samples = generator.normal(size=(1000, 430, 5)) ** 2
    dropped = [ours.model_confidence_set(sample, draws).min() <= 0.1 for sample in samples]
    assert np.mean(dropped) == pytest.approx(0.1, abs=0.035)


def test_confidence_set_equals_arch_on_the_same_draws(losses):
    theirs = MCS(losses, size=0.1, reps=DRAWS, block_size=BLOCK, method="R", seed=SEED)
    theirs.compute()
    found = ours.model_confidence_set(losses, draws_of_arch(len(losses)))
    assert found == pytest.approx(theirs.pvalues["Pvalue"].sort_index().to_numpy())


def test_our_draws_have_the_variance_that_theory_gives(losses):
    draws = stationary_resamples(len(losses), BLOCK, 10_000, np.random.default_rng(1))
    simulated = draws.mean_errors(losses)
    np.testing.assert_allclose(simulated.std(axis=0), standard_error(losses.T, BLOCK), rtol=0.03)
    breaks = np.diff(draws.indices) % len(losses) != 1
    assert breaks.mean() == pytest.approx(1 / BLOCK, rel=0.02)


def test_more_draws_keep_the_earlier_ones():
    few, many = (stationary_resamples(40, 6, n, np.random.default_rng(2)) for n in (10, 30))
    np.testing.assert_array_equal(few.indices, many.indices[:10])


def test_a_copy_of_the_benchmark_is_never_better(losses):
    gains, draws = np.zeros((len(losses), 1)), draws_of_arch(len(losses))
    assert ours.pairwise_reality_check(gains, draws) == [1]
    assert ours.superior_predictive_ability(gains, draws) == 1


def test_copies_share_a_place_in_the_confidence_set_and_move_no_other(losses):
    draws = draws_of_arch(len(losses))
    order = [0, 1, 2, 3, 4, 3, 1]
    once = ours.model_confidence_set(losses, draws)
    np.testing.assert_array_equal(ours.model_confidence_set(losses[:, order], draws), once[order])
    assert ours.model_confidence_set(losses[:, :1], draws) == [1]
