"""The curve under each of the user's scenarios, beside the same model's baseline."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtri

from macroterm.errors import InputError
from macroterm.fitted.condition import Condition, assumed_values, condition
from macroterm.fitted.forecast import LAST_MONTH, expected_yields
from macroterm.fitted.model import FittedModel
from macroterm.models.interface import HOLDING
from macroterm.settings.scenarios import Scenario

BONDS = (24, 60, 120)
EXAMPLE = "short rate a point higher"
COLUMNS = {
    "scenario": "str",
    "horizon": "int64",
    "maturity": "int64",
    **dict.fromkeys(("baseline", "forecast", "lower_90", "upper_90"), "float64"),
    "warning": "str",
}


@dataclass(frozen=True)
class Outcome:
    """One scenario's result.

    rows: those of scenarios.parquet.
    chance: under the model, of a path at least as far from the baseline, in any direction.
    returns: over 12 months in percent, by `baseline` and `forecast`, of the `BONDS` that the curve
        reaches.
    """

    rows: pd.DataFrame
    conditions: tuple[Condition, ...]
    chance: float
    returns: pd.DataFrame


@dataclass(frozen=True)
class Scenarios:
    """Each scenario's outcome by its name, and what the page says of the model behind them.

    model: its name, which is empty if no model has a fit to the last month.
    units: those of its macro series, by name.
    warning: why its fit is unreliable, if it is.
    """

    model: str = ""
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    warning: str = ""

    @classmethod
    def of(cls, name: str, model: FittedModel, found: dict[str, Outcome]) -> "Scenarios":
        units = {series: each.unit for series, each in model.macro.items()}
        return cls(name, found, units, model.status.warning)


def example(model: FittedModel) -> dict[str, Scenario]:
    """The scenario that is shown if the config names none. It is a rise, which no floor bars."""
    return {EXAMPLE: Scenario(yields={model.maturities[0]: {HOLDING: 1.0}}, from_baseline=True)}


def outcomes(
    model: FittedModel,
    scenarios: Mapping[str, Scenario],
    horizon: int,
    maturities: Sequence[int],
    floor: float,
) -> dict[str, Outcome]:
    """Each scenario's outcome by its name, with no yield below `floor`, in percent.

    It covers every month to `horizon` or to the scenario's end, at `maturities` and those it sets.
    """
    found = {}
    for name, scenario in scenarios.items():
        try:
            found[name] = _outcome(name, model, scenario, horizon, maturities, floor)
        except InputError as error:
            raise InputError(f"The scenario {name!r} cannot be used. {error}") from None
    return found


def joined_rows(found: Mapping[str, Outcome]) -> pd.DataFrame:
    """The rows of scenarios.parquet, which has its columns even without a scenario."""
    empty = pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS)
    return pd.concat([empty, *(each.rows for each in found.values())], ignore_index=True)


def _outcome(
    name: str,
    model: FittedModel,
    scenario: Scenario,
    horizon: int,
    maturities: Sequence[int],
    floor: float,
) -> Outcome:
    longest = model.observed.dropna(axis=1, how="all").columns.max()
    bonds = [bond for bond in BONDS if bond <= max(longest, BONDS[0])]
    bought = np.array(bonds)
    sold, shown = (bought - HOLDING).tolist(), sorted({*maturities, *scenario.yields})
    ends = (ahead for _, ahead in assumed_values(model, scenario))
    months = range(1, max(horizon, HOLDING, *ends) + 1)
    given = condition(model, scenario, months, sorted({*shown, *sold}), floor)
    reach = ndtri(0.95) * given.spread
    tables = {
        "baseline": given.baseline,
        "forecast": given.mean,
        "lower_90": given.mean - reach,
        "upper_90": given.mean + reach,
    }
    tables = {key: table.clip(lower=floor) for key, table in tables.items()}
    rows = pd.DataFrame({key: table[shown].stack() for key, table in tables.items()})
    rows = rows.rename_axis(["horizon", "maturity"]).reset_index()
    rows = rows.assign(scenario=name, warning=model.status.warning)
    price = bought * expected_yields(model, [0], bonds, LAST_MONTH)[0, 0]
    returns = {
        key: (price - sold * tables[key].loc[HOLDING, sold].to_numpy()) / HOLDING
        for key in ("baseline", "forecast")
    }
    chance = float(chdtrc(given.freedom, given.distance))
    return Outcome(rows[list(COLUMNS)], given.conditions, chance, pd.DataFrame(returns, bonds))
