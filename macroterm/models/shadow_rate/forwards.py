"""The model's data: one-month forward rates, and the lower bound that the yields suggest."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError
from macroterm.panels.monthly_curve import monthly_curve

USUAL_BOUND = 0.25  # percent
FEWEST = 4  # three factors would fit three rates exactly


@dataclass(frozen=True)
class Forwards:
    """One-month forward `rates` (T, N), with gaps, that start `ahead` (N,) months from now."""

    rates: Array
    ahead: IntArray


def forward_rates(yields: pd.DataFrame, months_ahead: Sequence[int]) -> Forwards:
    """The forward rates f_n = (n + 1) y_{n+1} - n y_n, in percent, at n = `months_ahead`.

    An n beyond the curve moves to its end. A month that lacks one of the yields is smoothed first.
    """
    values = yields.to_numpy(dtype=float)
    seen = ~np.isnan(values)
    usual = yields.columns[seen.sum(axis=0) >= seen.any(axis=1).sum() / 2]
    ahead = _within(months_ahead, usual)
    wanted = np.concatenate([ahead, ahead + 1])
    columns = yields.columns.get_indexer(wanted)
    pairs = np.where(columns >= 0, values[:, columns], np.nan)
    lacking = np.isnan(pairs).any(axis=1) & (seen.sum(axis=1) >= FEWEST)
    if lacking.any():
        smooth = monthly_curve(yields, int(wanted.max())).yields[:, wanted - 1]
        pairs = np.where(lacking[:, None] & ~np.isnan(smooth), smooth, pairs)
    shorter, longer = np.hsplit(pairs * wanted, 2)
    return Forwards(longer - shorter, ahead)


def default_bound(yields: pd.DataFrame, ahead: IntArray) -> float:
    """The lower bound in percent: the lowest yield if that is negative, or else 0.25.

    Yields shorter than the first forward rate are passed over, since they can be erratic.
    """
    fitted = (yields.columns >= ahead[0]) & (yields.columns <= ahead[-1] + 1)
    lowest = float(np.nanmin(yields.to_numpy(dtype=float)[:, fitted], initial=np.inf))
    return lowest if lowest < 0 else USUAL_BOUND


def _within(months_ahead: Sequence[int], quoted: pd.Index) -> IntArray:
    if len(quoted) >= FEWEST:
        first, last = quoted[0], quoted[-1] - 1
        spread = np.geomspace(first, min(last, max(first, months_ahead[-1])), len(months_ahead))
        for ahead in (np.clip(months_ahead, first, last), spread.round().astype(int)):
            if len(set(ahead)) >= FEWEST:
                return np.unique(ahead)
    raise InputError(
        f"The shadow rate model needs yields at {FEWEST} or more maturities that are well apart, "
        f"and most months of this curve have {', '.join(map(str, quoted[:8])) or 'none'}."
    )
