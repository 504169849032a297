"""Squared errors beside the benchmark's: over all origins, by subperiod, and as a running sum."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macroterm.scoring.contests import Contest
from macroterm.scoring.table import accuracy


def relative_msfe(
    forecasts: pd.DataFrame, walk: pd.DataFrame | None = None, benchmark: str = "random_walk"
) -> pd.DataFrame:
    """Each model's mean squared error of yields over the benchmark's, on the origins of both.

    The rows are the pairs of horizon and maturity, and the columns the models. The benchmark's
    forecasts are taken from `walk` if it is given.
    """
    losses = _losses(forecasts)
    theirs = losses if walk is None else _losses(walk[walk["model"] == benchmark])
    against = theirs.reindex(index=losses.index, columns=[benchmark]).to_numpy()
    both = losses.notna() & np.isfinite(against)
    own, walks = ((part * both).groupby(level=[0, 1]).sum() for part in (losses, both * against))
    return own / walks.where(walks > 0)


def _losses(forecasts: pd.DataFrame) -> pd.DataFrame:
    rows = forecasts[forecasts["target"] == "yield"]
    return rows.assign(loss=(rows["actual"] - rows["forecast"]) ** 2).pivot(
        index=["horizon", "maturity", "origin"], columns="model", values="loss"
    )


def score(ratios: Any) -> Any:
    """The geometric mean of a series of ratios, or of each column of a frame."""
    return np.exp(np.log(ratios.clip(lower=1e-300)).mean())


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
