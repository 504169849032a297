"""The papers' bootstrap tests on one contest, against arch on the same draws."""

import numpy as np
from arch.bootstrap import MCS, SPA, StationaryBootstrap

from benchmarks.harness import Comparison, timed
from macroterm.arrays import Array
from macroterm.scoring import bootstrap
from macroterm.scoring.bootstrap import Resamples, stationary_resamples

ORIGINS, MODELS, BLOCK, DRAWS, SEED = 430, 11, 12, 1000, 1


def run() -> list[Comparison]:
    shocks = np.random.default_rng(SEED).normal(size=(ORIGINS + BLOCK, MODELS)).cumsum(axis=0)
    losses = (shocks[BLOCK:] - shocks[:-BLOCK]) ** 2
    generator = np.random.default_rng(SEED)
    ours, _ = timed(lambda: _ours(losses, stationary_resamples(ORIGINS, BLOCK, DRAWS, generator)))
    theirs, expected = timed(lambda: _of_arch(losses), repeats=2, warm_up=False)

    sampler = StationaryBootstrap(BLOCK, losses, seed=SEED)
    indices = np.array([sampler.update_indices() for _ in range(DRAWS)])
    found = _ours(losses, Resamples.from_indices(indices, BLOCK))
    task = f"Reality checks, SPA and MCS: {MODELS} models, {ORIGINS} origins, {DRAWS} draws"
    return [Comparison(task, "arch", ours, theirs, float(np.abs(found - expected).max()), 1e-12)]


def _ours(losses: Array, draws: Resamples) -> Array:
    gains = losses[:, :1] - losses[:, 1:]
    return np.hstack(
        [
            bootstrap.pairwise_reality_check(gains, draws),
            bootstrap.superior_predictive_ability(gains, draws),
            bootstrap.model_confidence_set(losses, draws),
        ]
    )


def _of_arch(losses: Array) -> Array:
    def spa(models: Array, studentize: bool) -> float:
        test = SPA(losses[:, 0], models, BLOCK, DRAWS, studentize=studentize, seed=SEED)
        test.compute()
        return float(test.pvalues["consistent" if studentize else "upper"])

    confidence_set = MCS(losses, 0.1, DRAWS, BLOCK, seed=SEED)
    confidence_set.compute()
    alone = [spa(model, False) for model in losses.T[1:]]
    together = spa(losses[:, 1:], studentize=True)
    return np.hstack([alone, together, confidence_set.pvalues["Pvalue"].sort_index()])
