"""One test of a model against the benchmark, over all pairs of horizon and maturity.

Each pair's gain in squared error is divided by the mean of the two forecasters' MSFEs, so that a
short horizon counts as much as a long one. The gains are added up at each origin, and the fixed-b
t-test asks whether that one series has a positive mean. It uses every origin that the model shares
with the benchmark, whatever gaps the other models have.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array, IntArray
from macroterm.scoring.contests import BENCHMARKS, Contest, contests
from macroterm.scoring.fixed_b import origins_needed, positive_mean_test


@dataclass(frozen=True)
class JointTest:
    """`score` is the geometric mean over all pairs of the MSFE relative to the benchmark's.

    `p_value` is one-sided, and NaN without a pair that has enough origins. `pairs` and `origins`
    count what the test used, and `note` says what it could not use.
    """

    score: float
    p_value: float
    pairs: int
    origins: int
    note: str


def joint_test(
    forecasts: pd.DataFrame, model: str = "pool", target: str = "yield", least_horizon: int = 1
) -> JointTest:
    """The test for one model, from any rows with the columns of forecasts.parquet."""
    two = forecasts["model"].isin([model, BENCHMARKS[target]]) & (forecasts["target"] == target)
    absent = JointTest(np.nan, np.nan, 0, 0, "no joint test: no forecast beside the benchmark's")
    return joint_tests(contests(forecasts[two]), least_horizon).get((model, target), absent)


def joint_tests(
    held: Iterable[Contest], least_horizon: int = 1
) -> dict[tuple[str, str], JointTest]:
    """The tests by model and target. Losses count as overlapping for `least_horizon` or more."""
    pairs: dict[tuple[str, str], list[Pair]] = {}
    for contest in held:
        models = list(contest.own_errors.columns)
        if contest.benchmark not in models:
            continue
        losses, months = contest.own_errors.to_numpy().T ** 2, contest.own_errors.index.asi8
        benchmark = losses[models.index(contest.benchmark)]
        for model, loss in zip(models, losses, strict=True):
            both = ~np.isnan(benchmark + loss)
            if model != contest.benchmark and both.any():
                horizon = max(contest.horizon, least_horizon)
                pair = Pair(horizon, months[both], benchmark[both], loss[both])
                pairs.setdefault((model, contest.target), []).append(pair)
    return {key: over_pairs(each) for key, each in pairs.items()}


@dataclass(frozen=True)
class Pair:
    """The benchmark's and the model's squared errors at the origins whose numbers are `months`."""

    horizon: int
    months: IntArray
    benchmark_loss: Array
    loss: Array

    @property
    def gains(self) -> Array:
        """Scaled gains (origins,), whose sum is about minus the log of the relative MSFE."""
        total = (self.benchmark_loss + self.loss).sum() / 2
        return (self.benchmark_loss - self.loss) / (total or 1)


def over_pairs(pairs: list[Pair]) -> JointTest:
    """One model's score over all these pairs, and its test on those with enough origins."""
    ratios = [pair.loss.sum() / (pair.benchmark_loss.sum() or np.nan) for pair in pairs]
    with np.errstate(divide="ignore"):
        score = float(np.exp(np.log(ratios).mean()))
    used = [pair for pair in pairs if len(pair.months) >= origins_needed(pair.horizon)]
    if not used:
        return JointTest(score, np.nan, 0, 0, "no joint test: too few origins at every horizon")
    _, origin = np.unique(np.concatenate([pair.months for pair in used]), return_inverse=True)
    gains = np.bincount(origin, np.concatenate([pair.gains for pair in used])).astype(float)
    p_value = float(positive_mean_test(gains, max(pair.horizon for pair in used)))
    note = f"the joint test has the {len(used)} of {len(pairs)} pairs with enough origins"
    return JointTest(score, p_value, len(used), len(gains), note if len(used) < len(pairs) else "")
