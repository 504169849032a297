"""The maturities, months and horizons that a curve can support."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.settings.race import RaceSettings

USUAL = RaceSettings()
LEAST_SHARE = 2 / 3  # of the curve's months, for a maturity to be forecast
LEAST_MATURITIES = 4
LEAST_FIT = 60  # months on which the factor models are first fitted
# Past errors behind a forecast or a band, and the longest horizon. The first that fits is taken.
DEMANDS = ((60, 24), (60, 12), (36, 12))


@dataclass(frozen=True)
class RaceSample:
    """`quoted` maturities are in the file throughout, and `maturities` those to forecast."""

    quoted: tuple[int, ...]
    maturities: tuple[int, ...]
    start: pd.Period
    first_origin: pd.Period
    end: pd.Period
    horizons: tuple[int, ...]
    min_errors: int

    @property
    def is_dense(self) -> bool:
        return self.quoted == tuple(range(self.quoted[0], self.quoted[-1] + 1))

    def within(self, wanted: tuple[int, ...]) -> tuple[int, ...]:
        """These maturities, with the curve's own ends for those beyond it."""
        return tuple(sorted({min(max(n, self.quoted[0]), self.quoted[-1]) for n in wanted}))


def race_sample(name: str, yields: pd.DataFrame) -> RaceSample:
    """Forecasts start as early as the curve allows, and models of macro data join when they can."""
    seen = yields.notna()
    seen = seen[seen.any(axis=1)]
    lasting = seen.iloc[-3:].any() & (seen.mean() >= LEAST_SHARE)
    quoted = tuple(int(maturity) for maturity in seen.columns[lasting])
    if len(quoted) < 2 or quoted[0] > 12 or quoted[-1] < 24:
        raise InputError(
            f"{name} has lasting yields at {first_few(quoted, 12) or 'no'} months. An "
            "outlook needs one of at most 12 months and one of at least 24. In a config, "
            "`short_end` can take the short yields from another curve."
        )
    maturities = _to_forecast(quoted)
    whole = seen.index[seen[list(maturities)].all(axis=1)]
    for min_errors, horizon in DEMANDS:
        if (origin := _first_origin(whole, min_errors, horizon)) is not None:
            horizons = tuple(each for each in USUAL.horizons if each <= horizon)
            return RaceSample(quoted, maturities, whole[0], origin, whole[-1], horizons, min_errors)
    raise InputError(
        f"{name} has {len(whole)} months with yields at {first_few(maturities, 12)} months. "
        f"An outlook needs {LEAST_FIT + sum(DEMANDS[-1])} in a row, to fit the models and to learn "
        "from their errors. Give a longer history of monthly or daily yields."
    )


def _to_forecast(quoted: tuple[int, ...]) -> tuple[int, ...]:
    """The quoted maturity nearest to each usual one, and the next ones if those are too few."""
    chosen = {min(quoted, key=lambda n: abs(np.log(n / usual))) for usual in USUAL.maturities}
    spare = [maturity for maturity in quoted if maturity not in chosen]
    return tuple(sorted([*chosen, *spare[: max(LEAST_MATURITIES - len(chosen), 0)]]))


def _first_origin(months: pd.PeriodIndex, min_errors: int, horizon: int) -> pd.Period | None:
    """The first with enough errors behind it, if as many follow it for today's bands."""
    starts = months[(months + horizon).isin(months) & (months + 1).isin(months)]
    if len(starts) < min_errors or len(months) <= LEAST_FIT:
        return None
    origin = max(starts[min_errors - 1] + horizon, months[LEAST_FIT])
    return origin if (starts >= origin).sum() >= min_errors else None
