"""Forecast errors lined up on the origins that the models share."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.errors import InputError

BENCHMARKS = {"yield": "random_walk", "excess_return": "historical_mean"}
KEYS = ["target", "horizon", "maturity"]
# One model that mostly failed would otherwise take its missing origins from all the others.
LEAST_SHARE_OF_ORIGINS = 0.5
# Two models can reach one forecast by different arithmetic, and a test must not tell them apart.
DECIMALS = 10


@dataclass(frozen=True)
class Gaps:
    """The gaps of these `models` cost the comparison `lost` of its `total` origins."""

    lost: int
    total: int
    models: tuple[str, ...]


@dataclass(frozen=True)
class Contest:
    """All the models' attempts at one target, horizon and maturity."""

    target: str
    horizon: int
    maturity: int
    errors: pd.DataFrame  # actual less forecast; common origins by models
    own_errors: pd.DataFrame  # the same at every origin and for every model, NaN in its gaps

    @property
    def benchmark(self) -> str:
        """The name of the model that the others are measured against."""
        return BENCHMARKS[self.target]

    @property
    def left_out(self) -> tuple[str, ...]:
        """The models with too few origins to be compared with the rest."""
        return tuple(model for model in self.own_errors if model not in self.errors)

    @property
    def gaps(self) -> Gaps:
        """How much the compared models' missing forecasts shortened the common sample."""
        missing = np.isnan(self.own_errors[self.errors.columns].to_numpy())
        missing = missing[~missing.all(axis=1)]
        models = tuple(self.errors.columns[missing.any(axis=0)])
        return Gaps(int(missing.any(axis=1).sum()), len(missing), models)

    def between(self, first: pd.Period, last: pd.Period) -> "Contest":
        """The same contest on the origins from `first` to `last`."""
        return replace(
            self, errors=self.errors.loc[first:last], own_errors=self.own_errors.loc[first:last]
        )


def contests(forecasts: pd.DataFrame) -> Iterator[Contest]:
    """The contests of a frame with the columns of forecasts.parquet, by target and horizon."""
    for (target, horizon, maturity), errors in error_tables(forecasts):
        errors = errors.round(DECIMALS)
        seen = ~np.isnan(errors.to_numpy())
        counts = seen.sum(axis=0)
        enough = counts >= LEAST_SHARE_OF_ORIGINS * counts.max()
        common = errors.iloc[seen[:, enough].all(axis=1), enough]
        yield Contest(target, horizon, maturity, common, errors)


def error_tables(forecasts: pd.DataFrame) -> Iterator[tuple[tuple[str, int, int], pd.DataFrame]]:
    """Every known error, origins by models, for each target, horizon and maturity."""
    _check(forecasts)
    error = (forecasts["actual"] - forecasts["forecast"]).to_numpy(dtype=float)
    row, origins = pd.factorize(as_months(forecasts["origin"]), sort=True)
    column, names = pd.factorize(forecasts["model"])
    origins, models = origins.rename("origin"), pd.Index(list(names), name="model")
    for (target, horizon, maturity), rows in sorted(
        forecasts.groupby(KEYS, observed=True).indices.items()
    ):
        cells = row[rows] * len(models) + column[rows]
        if (times := np.bincount(cells)).max() > 1:
            origin, model = divmod(int(times.argmax()), len(models))
            raise InputError(
                f"Model {models[model]!r} has two forecasts of the same thing at origin "
                f"{origins[origin]}: give each variant a name of its own."
            )
        table = np.full((len(origins), len(models)), np.nan)
        table.flat[cells] = error[rows]
        seen = ~np.isnan(table)
        if seen.any():
            some, entered = seen.any(axis=1), seen.any(axis=0)
            errors = pd.DataFrame(table[some][:, entered], origins[some], models[entered])
            yield (target, int(horizon), int(maturity)), errors


def as_months(dates: pd.Series) -> pd.Series:
    """Months as periods, whether they come as periods or as the dates of a file."""
    if isinstance(dates.dtype, pd.PeriodDtype):
        return dates
    return pd.to_datetime(dates).dt.to_period("M")


def _check(forecasts: pd.DataFrame) -> None:
    identity = ["model", "origin", *KEYS]
    if missing := [name for name in [*identity, "forecast", "actual"] if name not in forecasts]:
        raise InputError(f"The forecasts lack the columns {', '.join(missing)}: add them.")
    if unknown := set(forecasts["target"].unique()) - set(BENCHMARKS):
        raise InputError(
            f"The forecasts have the target {unknown.pop()!r}: use {' or '.join(BENCHMARKS)}."
        )
