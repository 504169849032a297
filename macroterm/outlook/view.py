"""The view: the tables of yields, returns and chances that follow from one set of curves."""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.outlook.bands import LEVELS, band, band_floor
from macroterm.outlook.bonds import bond_return
from macroterm.outlook.draws import PAIR, probabilities
from macroterm.outlook.paths import Curves, monthly_curves
from macroterm.outlook.uncertainty import Uncertainty
from macroterm.panels.forwards import forward_yields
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
HOLDINGS = (3, 12)
HISTORY = 48  # months of observed yields


@dataclass(frozen=True)
class View:
    """All that the briefing says of future yields, in percent, for each `quote`: zero and par.

    rows: those of view.parquet, and the 68% band.
    returns: the rows of returns.csv.
    members: each member's `forecast`, by `model`, `horizon`, `maturity` and `quote`.
    probabilities: the columns of probabilities.csv and `quote`, from the paths, for every month.
    observed: by quote, the last years' yields, months by maturities.
    longest_raced: the maturity whose change the longer ones carry.
    """

    rows: pd.DataFrame
    returns: pd.DataFrame
    members: pd.DataFrame
    probabilities: pd.DataFrame
    observed: dict[str, pd.DataFrame]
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
    curves = replace(curves, coupons_a_year=coupons_a_year)
    last = history[(history["origin"] == curves.origin) & (history["target"] == "yield")]
    pooled = member_forecasts(last, yields, recipe) if uncertainty.lead == "pool" else last[:0]
    own = {name: curves.through(rows) for name, rows in pooled.groupby("model")}
    members = [
        _rows(curves, forecast=curves.quoted(each, quote)).assign(model=name, quote=quote)
        for name, each in own.items()
        for quote in QUOTES
    ]
    chances = [_chances(curves, uncertainty.maturities, quote) for quote in QUOTES]
    view = View(
        pd.concat([_yield_rows(curves, quote) for quote in QUOTES], ignore_index=True),
        _returns(curves),
        pd.concat(members, ignore_index=True) if members else pd.DataFrame(),
        pd.concat(chances, ignore_index=True),
        _observed(curves, yields.loc[curves.origin - HISTORY + 1 : curves.origin]),
        curves.raced[-1],
        coupons_a_year,
    )
    return view, curves


def _yield_rows(curves: Curves, quote: Quote) -> pd.DataFrame:
    """A zero yield has the band of its distribution, and a par yield that of the paths."""
    forecast, forward, paths = (
        curves.quoted(each, quote) for each in (curves.forecast, curves.forward, curves.paths)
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


def _returns(curves: Curves) -> pd.DataFrame:
    coupons_a_year = curves.coupons_a_year
    unchanged, rows = np.broadcast_to(curves.forecast[0], curves.forecast.shape), []
    for bond in curves.bonds:
        for horizon in (each for each in HOLDINGS if each < len(curves.forecast)):
            row = [bond, horizon, float(bond_return(unchanged, bond, horizon, coupons_a_year))]
            if len(curves.paths) and horizon < curves.paths.shape[1]:
                earned = bond_return(curves.paths, bond, horizon, coupons_a_year)
                row += [earned.mean(), earned.std(), *_central(earned, 90)]
            rows.append(dict(zip(RETURN_COLUMNS, row, strict=False)))
    return pd.DataFrame(rows, columns=RETURN_COLUMNS)


def _chances(curves: Curves, headline: tuple[int, ...], quote: Quote) -> pd.DataFrame:
    draws = curves.path_rows(quote).rename(columns={"path": "draw"})
    today = pd.Series(curves.quoted(curves.forecast[0], quote), curves.maturities)
    return probabilities(draws, today, headline[0], headline[-1]).assign(quote=quote)


def _observed(curves: Curves, yields: pd.DataFrame) -> dict[str, pd.DataFrame]:
    zero = yields.reindex(columns=curves.maturities)
    whole = forward_yields(yields, [0], range(1, curves.maturities[-1] + 1))[:, 0]
    return {"zero": zero, "par": zero.mask(zero.notna(), curves.quoted(whole, "par"))}


def _central(paths: Array, level: int) -> Array:
    """The ends (2, ...) of the band that holds `level` percent of the paths; NaN without any."""
    if not len(paths):
        return np.full((2, *paths.shape[1:]), np.nan)
    # Hazen's rule is the one by which the paths were placed.
    return np.percentile(paths, [50 - level / 2, 50 + level / 2], axis=0, method="hazen")


def _rows(curves: Curves, **columns: Array) -> pd.DataFrame:
    index = pd.MultiIndex.from_product([range(len(curves.forecast)), curves.maturities], names=PAIR)
    return pd.DataFrame({name: each.ravel() for name, each in columns.items()}, index).reset_index()
