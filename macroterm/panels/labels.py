"""Row and column labels that every origin of the race needs again."""

from collections.abc import Hashable, Iterable
from functools import lru_cache

import pandas as pd


def labels(names: Iterable[Hashable]) -> pd.Index:
    """`pd.Index(names)`, cached: inferring its type each time costs more than many a forecast."""
    return _index(*names).view()  # a view, so that naming one names no other


@lru_cache(maxsize=256, typed=True)
def _index(*names: Hashable) -> pd.Index:
    return pd.Index(list(names))
