"""From the race's forecasts to its quantiles, draws and probabilities, and their scores."""

from dataclasses import dataclass

import pandas as pd

from macroterm.errors import InputError
from macroterm.outlook.band_scores import band_scores, calibration
from macroterm.outlook.bands import band_floor, distributions, outlook, quantiles
from macroterm.outlook.draws import joint_draws, probabilities
from macroterm.settings.evaluation import EvaluationSettings
from macroterm.settings.race import FIXED, PoolRecipe


@dataclass(frozen=True)
class Uncertainty:
    """The bands and probabilities that the pages show.

    lead: the model that they lead with: the pool, or the random walk in a race that has none.
    maturities: the headline ones, in months.
    latest, scores: the rows of race/outlook.csv and of band_scores.csv.
    later_scores: like `scores`, for the origins after the pool's recipe was fixed.
    probabilities: the rows of probabilities.csv, for the lead.
    calibration: the percent of outcomes inside the lead's bands, by level and horizon.
    """

    lead: str
    maturities: tuple[int, ...]
    latest: pd.DataFrame
    scores: pd.DataFrame
    later_scores: pd.DataFrame
    probabilities: pd.DataFrame
    calibration: pd.DataFrame


def measure_uncertainty(
    forecasts: pd.DataFrame,
    yields: pd.DataFrame,
    recipe: PoolRecipe,
    settings: EvaluationSettings,
    warm_up: pd.DataFrame | None = None,
    united_states: bool = True,
) -> tuple[Uncertainty, pd.DataFrame, pd.DataFrame]:
    """The summary, and the rows of quantiles.parquet and draws.parquet.

    `warm_up` has forecasts from earlier origins. Their errors start the bands and are not scored.
    """
    bands, first, last = settings.bands, forecasts["origin"].min(), forecasts["origin"].max()
    if unknown := set(bands.models) - set(forecasts["model"].unique()):
        raise InputError(f"`evaluation.bands.models`: {min(unknown)} has no forecasts in the race.")
    today = forecasts[(forecasts["origin"] == last) & (forecasts["target"] == "yield")]
    lead = "pool" if recipe.members and (today["model"] == "pool").any() else "random_walk"
    history = pd.concat([warm_up, forecasts], ignore_index=True)
    rows = distributions(history, yields, bands, band_floor(yields, recipe, united_states))
    chosen = rows["model"].isin([lead, "random_walk", *bands.models])
    # The other models forecast yields below the floor, so their bands may reach there too.
    lowest = -float("inf") if recipe.lower_bound is None else recipe.lower_bound
    rows.loc[~chosen & (rows["target"] == "yield"), "floor"] = lowest
    yardstick = distributions(
        history[history["model"] == "random_walk"], yields, bands, constant_variance=True
    )
    draws = joint_draws(rows[rows["model"] == lead], bands)
    shown = settings.maturities_among(_yield_maturities(today, lead, yields.loc[last]))
    scored = rows["origin"] >= first
    summary = Uncertainty(
        lead=lead,
        maturities=tuple(shown),
        latest=outlook(rows[scored]),
        scores=band_scores(rows[scored & chosen], yardstick),
        later_scores=band_scores(rows[scored & chosen & (rows["origin"] > FIXED)], yardstick),
        probabilities=probabilities(draws, yields.loc[last], shown[0], shown[-1]),
        calibration=calibration(rows[scored & (rows["model"] == lead)]),
    )
    return summary, quantiles(rows[scored & chosen]), draws


def _yield_maturities(today: pd.DataFrame, lead: str, curve: pd.Series) -> list[int]:
    """The lead's maturities that the last month quotes, or all of them if it quotes none."""
    maturities = today.loc[today["model"] == lead, "maturity"].unique()
    if not len(maturities):
        raise InputError(
            "The curve's last month has no yield at any of `race.maturities`. Complete it, or set "
            "an earlier `end`."
        )
    return [each for each in maturities if pd.notna(curve[each])] or list(maturities)
