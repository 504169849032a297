"""The view: the tables of yields, returns and chances that follow from one set of curves."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.outlook.bands import LEVELS, band, band_floor
from macroterm.outlook.bonds import bond_return, quoted
from macroterm.outlook.draws import PAIR, probabilities
from macroterm.outlook.paths import Curves, monthly_curves
from macroterm.outlook.uncertainty import Uncertainty
from macroterm.race.pool import floor_of, member_forecasts
from macroterm.settings.evaluation import Bands, Quote
from macroterm.settings.race import PoolRecipe

QUOTES: tuple[Quote, ...] = get_args(Quote)
COLUMNS = ["month", *PAIR, "quote", "forecast", "lower_90", "upper_90", "forward"]
RETURN_COLUMNS = [
    "maturity",
    "horizon",
    "carry_and_roll",
    "expected",
    "std",
    "lower_90",
    "upper_90",
]
BONDS, HOLDINGS = (24, 60, 120, 360), (3, 12)


@dataclass(frozen=True)
class View:
    """All that the briefing says of future yields, in percent, for each `quote`: zero and par.

    rows: those of view.parquet, and the 68% band.
    returns: the rows of returns.csv.
    members: each member's `forecast`, by `model`, `horizon`, `maturity` and `quote`.
    probabilities: the columns of probabilities.csv and `quote`, from the paths, for every month.
    longest_raced: the maturity whose change the longer ones carry.
    """

    rows: pd.DataFrame
    returns: pd.DataFrame
    members: pd.DataFrame
    probabilities: pd.DataFrame
    longest_raced: int
    coupons_a_year: int = 2

    def table(self, quote: Quote) -> pd.DataFrame:
        """The `rows` of one quote, indexed by maturity and horizon."""
        rows = self.rows[self.rows["quote"] == quote].drop(columns="quote")
        return rows.set_index(["maturity", "horizon"]).sort_index()


def build_view(
    history: pd.DataFrame,
    yields: pd.DataFrame,
    recipe: PoolRecipe,
    uncertainty: Uncertainty,
    settings: Bands,
    united_states: bool = True,
    coupons_a_year: int = 2,
) -> tuple[View, Curves]:
    """The view from the last origin, and its curves.

    `history` has the rows of forecasts.parquet, and those that warm up the bands.
    """
    floors, cuts = floor_of(yields, recipe), band_floor(yields, recipe, united_states)
    curves = monthly_curves(history, uncertainty.lead, yields, floors, cuts, settings)
    last = history[(history["origin"] == curves.origin) & (history["target"] == "yield")]
    pooled = member_forecasts(last, yields, recipe) if uncertainty.lead == "pool" else last[:0]
    own = {
        name: curves.through(rows, floors[curves.origin]) for name, rows in pooled.groupby("model")
    }
    rows, members, chances = [], [], []
    for quote in QUOTES:
        rows.append(_yield_rows(curves, quote, coupons_a_year))
        for name, each in own.items():
            values = quoted(each, curves.maturities, quote, coupons_a_year)
            members.append(_rows(curves, forecast=values).assign(model=name, quote=quote))
        chances.append(_chances(curves, uncertainty.maturities, quote, coupons_a_year))
    view = View(
        pd.concat(rows, ignore_index=True),
        _returns(curves, coupons_a_year),
        pd.concat(members, ignore_index=True) if members else pd.DataFrame(),
        pd.concat(chances, ignore_index=True),
        curves.raced[-1],
        coupons_a_year,
    )
    return view, curves


def bonds_of(curves: Curves) -> list[int]:
    """The `BONDS` that the curve reaches."""
    return [bond for bond in BONDS if bond <= curves.forecast.shape[1]]


def _yield_rows(curves: Curves, quote: Quote, coupons_a_year: int) -> pd.DataFrame:
    """A zero yield has the band of its distribution, and a par yield that of the paths."""
    forecast, forward, paths = (
        quoted(each, curves.maturities, quote, coupons_a_year)
        for each in (curves.forecast, curves.forward, curves.paths)
    )
    columns = {"forecast": forecast, "forward": forward}
    for level in LEVELS:
        ends = np.full((2, *forecast.shape), np.nan)
        ends[:, : paths.shape[1]] = _central(paths, level)
        if quote == "zero":
            exact = np.reshape(band(curves.bands, level), ends[:, 1:].shape)
            ends[:, 1:] = np.where(np.isnan(exact), ends[:, 1:], exact)
        ends[:, 0] = forecast[0]
        columns[f"lower_{level}"], columns[f"upper_{level}"] = ends
    rows = _rows(curves, **columns)
    return rows.assign(month=curves.origin + rows["horizon"].to_numpy(), quote=quote)


def _returns(curves: Curves, coupons_a_year: int) -> pd.DataFrame:
    unchanged, rows = np.broadcast_to(curves.forecast[0], curves.forecast.shape), []
    for bond in bonds_of(curves):
        for horizon in (each for each in HOLDINGS if each < len(curves.forecast)):
            row = [bond, horizon, float(bond_return(unchanged, bond, horizon, coupons_a_year))]
            if len(curves.paths) and horizon < curves.paths.shape[1]:
                earned = bond_return(curves.paths, bond, horizon, coupons_a_year)
                row += [earned.mean(), earned.std(), *_central(earned, 90)]
            rows.append(dict(zip(RETURN_COLUMNS, row, strict=False)))
    return pd.DataFrame(rows, columns=RETURN_COLUMNS)


def _chances(
    curves: Curves, headline: tuple[int, ...], quote: Quote, coupons_a_year: int
) -> pd.DataFrame:
    ends = sorted({headline[0], headline[-1]})
    values = quoted(curves.paths[:, 1:], ends, quote, coupons_a_year)
    axes = (range(len(values)), range(1, values.shape[1] + 1), ends)
    index = pd.MultiIndex.from_product(axes, names=["draw", *PAIR])
    draws = pd.DataFrame({"value": values.ravel()}, index).reset_index()
    today = pd.Series(quoted(curves.forecast[0], ends, quote, coupons_a_year), ends)
    return probabilities(draws, today, ends[0], ends[-1]).assign(quote=quote)


def _central(paths: Array, level: int) -> Array:
    """The ends (2, ...) of the band that holds `level` percent of the paths; NaN without any."""
    if not len(paths):
        return np.full((2, *paths.shape[1:]), np.nan)
    # Hazen's rule is the one by which the paths were placed.
    return np.percentile(paths, [50 - level / 2, 50 + level / 2], axis=0, method="hazen")


def _rows(curves: Curves, **columns: Array) -> pd.DataFrame:
    index = pd.MultiIndex.from_product([range(len(curves.forecast)), curves.maturities], names=PAIR)
    return pd.DataFrame({name: each.ravel() for name, each in columns.items()}, index).reset_index()
