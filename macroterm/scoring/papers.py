"""White's reality check as the papers run it, for their own tables."""

import pandas as pd

from macroterm.numerics.random import stream
from macroterm.scoring.bootstrap import pairwise_reality_check
from macroterm.scoring.contests import KEYS, contests
from macroterm.scoring.resampling import stationary_resamples


def with_bootstrap_reality_check(
    evaluation: pd.DataFrame, forecasts: pd.DataFrame, block: int, draws: int, seed: int
) -> pd.DataFrame:
    """`evaluation`, with `p_reality_check` from the stationary bootstrap of mean length `block`."""
    p_values = {}
    for contest in contests(forecasts):
        losses = contest.errors**2
        if contest.benchmark not in losses or len(losses) < 2 * max(block, contest.horizon):
            continue
        generator = stream(seed, "forecast tests", len(losses))
        resamples = stationary_resamples(len(losses), block, draws, generator)
        rivals = losses.drop(columns=contest.benchmark)
        gains = losses[[contest.benchmark]].to_numpy() - rivals.to_numpy()
        for model, p_value in zip(rivals, pairwise_reality_check(gains, resamples), strict=True):
            p_values[model, contest.target, contest.horizon, contest.maturity] = p_value
    rows = evaluation[["model", *KEYS]].itertuples(index=False, name=None)
    return evaluation.assign(p_reality_check=[p_values.get(row, float("nan")) for row in rows])
