"""The whole curve in every month ahead: its forecast, and a path for each past origin.

The race forecasts a few horizons and maturities. Their change from today is interpolated between
them, carried beyond the shortest and the longest maturity, and added to today's whole curve.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.numerics.interpolation import linear
from macroterm.outlook.bands import distributions
from macroterm.outlook.bonds import quoted
from macroterm.outlook.draws import PAIR, at_ranks, past_errors
from macroterm.panels.forwards import forward_yields
from macroterm.settings.evaluation import Bands, Quote

LONG_MATURITIES, BONDS = (240, 360), (24, 60, 120, 360)
SEASONED = 12  # months


@dataclass(frozen=True)
class Curves:
    """Zero yields in percent, by month ahead from 0 and by every maturity from one month up.

    forecast, forward: arrays (months, maturities).
    paths: (paths, months, maturities). They end with the last raced horizon that has a band.
    raced: the maturities that the race forecasts and the last month quotes.
    maturities: those, and the `LONG_MATURITIES` that the last month quotes.
    bands: the forecast's `distributions` at those maturities, by horizon and maturity.
    floor: the pool's. No forecast is carried below it.
    """

    origin: pd.Period
    forecast: Array
    forward: Array
    paths: Array
    raced: list[int]
    maturities: list[int]
    bands: pd.DataFrame
    floor: float
    coupons_a_year: int = 2

    @property
    def bonds(self) -> list[int]:
        """The `BONDS` that the curve reaches."""
        return [bond for bond in BONDS if bond <= self.forecast.shape[1]]

    def through(self, rows: pd.DataFrame) -> Array:
        """The curves (months, maturities) that one model's `rows` from the last origin lead to."""
        return _whole(rows, self.forecast[0], self.raced, len(self.forecast), self.floor)

    def quoted(self, curves: Array, quote: Quote) -> Array:
        """Any `curves` as zero or par yields (..., `maturities`)."""
        return quoted(curves, self.maturities, quote, self.coupons_a_year)

    def path_rows(self, quote: Quote = "zero") -> pd.DataFrame:
        """The rows of paths.parquet."""
        values = self.quoted(self.paths[:, 1:], quote)
        axes = (range(len(values)), range(1, values.shape[1] + 1), self.maturities)
        index = pd.MultiIndex.from_product(axes, names=["path", *PAIR])
        return pd.DataFrame({"value": values.ravel()}, index).reset_index()


def monthly_curves(
    history: pd.DataFrame,
    lead: str,
    yields: pd.DataFrame,
    floors: pd.Series,
    band_floors: pd.Series,
    settings: Bands,
) -> Curves:
    """The curves of the model `lead`, from the race's rows, those that warm up the bands included.

    `floors` bounds the forecast and `band_floors` the paths, by month.
    """
    origins = yields.loc[history["origin"].min() : history["origin"].max()].index
    own = history[(history["model"] == lead) & (history["target"] == "yield")]
    last, quotes = own[own["origin"] == origins[-1]], yields.loc[origins[-1]].dropna().index
    asked = sorted(set(last["maturity"].tolist()))
    raced = [maturity for maturity in asked if maturity in quotes] or asked
    maturities = sorted({*raced, *(each for each in LONG_MATURITIES if each in quotes)})
    months, longest = last["horizon"].max() + 1, max(quotes.max(), *raced)
    forward = _forward_curves(yields.loc[origins[-1:]], months, longest)
    floor = float(floors[origins[-1]])
    forecast = _whole(last, forward[0], raced, months, floor)

    observed = yields.reindex(columns=maturities)
    past = _interpolated(own, observed.loc[origins], raced, months, floors[origins].to_numpy())
    # A long bond's first months say too little of its volatility to scale an error.
    young = (observed.notna().cumsum() < SEASONED) & ~observed.columns.isin(raced)
    past = np.where(young.loc[origins].to_numpy()[:, None], np.nan, past)
    past[-1] = forecast[:, np.array(maturities) - 1]
    actual = np.stack([observed.shift(-ahead).loc[origins] for ahead in range(1, months)], axis=1)
    index = pd.MultiIndex.from_product(
        [origins, range(1, months), maturities], names=["origin", *PAIR]
    )
    rows = pd.DataFrame({"forecast": past[:, 1:].ravel(), "actual": actual.ravel()}, index)
    rows = rows.reset_index().assign(model=lead, target="yield")
    rows = distributions(rows, yields, settings, band_floors)
    bands = rows[rows["origin"] == origins[-1]].set_index(PAIR)
    cells = bands.loc[sorted(set(last["horizon"])), raced, :].dropna(subset="scale").index
    distances = _distances(rows, bands, cells, settings)
    paths = forecast[: distances.shape[1]] + linear(distances, maturities, range(1, longest + 1))
    return Curves(origins[-1], forecast, forward, paths, raced, maturities, bands, floor)


def _forward_curves(today: pd.DataFrame, months: int, longest: int) -> Array:
    """The curves (months, maturities) that the one row of `today` implies, from itself on."""
    terms = np.arange(1, longest + months)
    accrued = np.append(0, terms * forward_yields(today, [0], terms.tolist())[0, 0])
    starts = np.arange(months)[:, None]
    return np.asarray((accrued[starts + terms[:longest]] - accrued[starts]) / terms[:longest])


def _whole(
    rows: pd.DataFrame, today: Array, raced: Sequence[int], months: int, floor: float
) -> Array:
    start = pd.DataFrame([today], rows["origin"].unique(), range(1, len(today) + 1))
    return np.asarray(_interpolated(rows, start, raced, months, np.array([floor]))[0])


def _interpolated(
    rows: pd.DataFrame, start: pd.DataFrame, raced: Sequence[int], months: int, floors: Array
) -> Array:
    """Forecasts (origins, months, maturities) from each curve of `start`, through a model's `rows`.

    No yield is carried below its origin's floor. An origin without a forecast is NaN.
    """
    horizons = sorted(set(rows["horizon"].unique()))
    table = rows.pivot(index="origin", columns=PAIR, values="forecast")
    table = table.reindex(start.index, columns=pd.MultiIndex.from_product([horizons, raced]))
    given = table.to_numpy().reshape(len(start), len(horizons), len(raced))
    change = linear(given - start[raced].to_numpy()[:, None], raced, start.columns)
    none_yet = np.where(np.isnan(change).all(axis=1, keepdims=True), np.nan, 0)
    change = linear(np.hstack([none_yet, change]), [0, *horizons], range(months), axis=1)
    today = start.to_numpy()[:, None]
    values = np.maximum(today + change, np.minimum(today, floors[:, None, None]))
    # A model may forecast a yield that its origin does not quote, which then has no change.
    cells = np.ix_(range(len(start)), horizons, start.columns.get_indexer(raced))
    values[cells] = np.where(np.isnan(given), values[cells], given)
    return np.asarray(values)


def _distances(rows: pd.DataFrame, bands: pd.DataFrame, cells: pd.Index, settings: Bands) -> Array:
    """Each path's distance from the forecast (paths, months, maturities); NaN where it has no band.

    A path is a past origin whose errors at the raced `cells` are known, as a draw is. Where the
    curve had a gap, such as a bond not yet issued, its scaled errors are interpolated.
    """
    horizons, maturities = (bands.index.unique(name) for name in PAIR)
    errors = past_errors(rows, cells, settings).reindex(columns=bands.index)
    errors = errors.to_numpy().reshape(len(errors), len(horizons), len(maturities))
    errors = linear(linear(errors, maturities, maturities), horizons, horizons, axis=1)
    shape, raced = errors.shape, cells.get_level_values("horizon")

    def ranked(values: Array) -> Array:
        placed = at_ranks(pd.DataFrame(values.reshape(len(values), len(bands))), bands)
        return np.reshape(placed - bands["forecast"].to_numpy(), shape)

    # Ranking each month's errors afresh would make paths jump, most of all in the tails. So between
    # the raced horizons a path first keeps its own moves, and is then ranked to fit the bands.
    own = errors * bands["volatility"].to_numpy().reshape(shape[1:])
    shift = np.where(horizons.isin(raced)[:, None], ranked(errors) - own, np.nan)
    distances = ranked(own + linear(shift, horizons, horizons, axis=1))
    return np.pad(distances[:, : max(raced, default=0)], [(0, 0), (1, 0), (0, 0)])
