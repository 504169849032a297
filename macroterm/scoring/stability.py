"""When each model gained or lost: subperiods and cumulative squared-error differences."""

from collections.abc import Sequence

import pandas as pd

from macroterm.scoring.contests import Contest
from macroterm.scoring.table import accuracy


def subperiods(contest: Contest, starts: Sequence[str]) -> pd.DataFrame:
    """`accuracy` within each run of common origins; a new run begins at each of `starts`."""
    origins = contest.errors.index
    number = pd.PeriodIndex(sorted(starts), freq="M").searchsorted(origins, side="right")
    parts = [
        accuracy(contest.between(months[0], months[-1]))
        .reset_index(names="model")
        .assign(first_origin=months[0], last_origin=months[-1])
        for months in origins.groupby(number).values()
    ]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def cumulative_gains(contest: Contest) -> pd.DataFrame:
    """Running sums of the benchmark's squared error less each model's, origins by models.

    A line rises while its model beats the benchmark.
    """
    losses = contest.errors**2
    return losses.drop(columns=contest.benchmark).rsub(losses[contest.benchmark], axis=0).cumsum()
