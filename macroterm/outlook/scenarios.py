"""The curve under each of the user's scenarios.

It is the view's forecast, plus a model's response to the distance of the assumed yields from that
forecast. An assumed macro series is measured from the model's own path.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import ndtri

from macroterm.errors import InputError
from macroterm.fitted.condition import Condition, assumed_values, condition
from macroterm.fitted.model import FittedModel
from macroterm.models.interface import HOLDING
from macroterm.numerics.interpolation import linear
from macroterm.outlook.bonds import bond_return, quoted
from macroterm.outlook.paths import Curves
from macroterm.settings.evaluation import Baseline
from macroterm.settings.scenarios import Scenario

EXAMPLE = "short rate a point higher"
YIELDS = ["baseline", "forecast", "lower_90", "upper_90"]
COLUMNS = {
    "scenario": "str",
    "horizon": "int64",
    "maturity": "int64",
    **dict.fromkeys(YIELDS, "float64"),
    "warning": "str",
}


@dataclass(frozen=True)
class Outcome:
    """One scenario's result.

    rows: those of scenarios.parquet, which are zero yields.
    par: the same as par yields. A band is as wide as the zero yield's.
    shares: for each of the `conditions`, the share of the view's paths that go at least as far.
        It is NaN for a macro series, and beyond the paths.
    gains: by bond, the percentage points that it earns in 12 months beyond the baseline's return.
    """

    rows: pd.DataFrame
    par: pd.DataFrame
    conditions: tuple[Condition, ...]
    shares: tuple[float, ...]
    gains: dict[int, float]


@dataclass(frozen=True)
class Scenarios:
    """Each scenario's outcome by its name, and what the page says of the model behind them.

    model: its name, which is empty if no model has a fit to the last month.
    units: those of its macro series, by name.
    warning: why its fit is unreliable, if it is.
    asked: whether the user set the scenarios. Otherwise there is one example.
    """

    model: str = ""
    outcomes: dict[str, Outcome] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    warning: str = ""
    asked: bool = True

    @property
    def rows(self) -> pd.DataFrame:
        """The rows of scenarios.parquet, which has its columns even without a scenario."""
        empty = pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS)
        parts = (each.rows for each in self.outcomes.values())
        return pd.concat([empty, *parts], ignore_index=True)


def work_out(
    name: str,
    model: FittedModel,
    asked: Mapping[str, Scenario] | None,
    curves: Curves,
    baseline: Baseline = "pool",
) -> Scenarios:
    """The `asked` scenarios on the `model` of that `name`. None asks for an example."""
    # The example is a rise, which no floor bars.
    example = Scenario(yields={model.maturities[0]: {HOLDING: 1.0}}, from_baseline=True)
    found = {}
    for key, scenario in ({EXAMPLE: example} if asked is None else asked).items():
        try:
            found[key] = _outcome(key, model, scenario, curves, baseline)
        except InputError as error:
            raise InputError(f"The scenario {key!r} cannot be used. {error}") from None
    units = {series: each.unit for series, each in model.macro.items()}
    return Scenarios(name, found, units, model.status.warning, asked is not None)


def _outcome(
    name: str, model: FittedModel, scenario: Scenario, curves: Curves, baseline: Baseline
) -> Outcome:
    shown, (count, longest) = sorted({*curves.raced, *scenario.yields}), curves.forecast.shape
    last = max(count - 1, HOLDING, *(ahead for _, ahead in assumed_values(model, scenario)))
    beyond = [(0, last + 1 - count), (0, max(shown[-1] - longest, 0))]
    view = np.pad(curves.forecast, beyond, mode="edge")
    start = view if baseline == "pool" else None
    given = condition(model, scenario, range(1, last + 1), shown, curves.floor, start)
    reach = ndtri(0.95) * given.spread
    tables = (given.baseline, given.mean, given.mean - reach, given.mean + reach)
    zero = np.maximum(np.stack(tables), curves.floor)  # (YIELDS, months, shown)

    # The baseline and the scenario as whole curves, from today on.
    distances = linear(zero[:2] - view[1:, np.array(shown) - 1], shown, range(1, view.shape[1] + 1))
    whole = view + np.pad(distances, [(0, 0), (1, 0), (0, 0)])
    to_par = quoted(whole[:, 1:], shown, "par", curves.coupons_a_year) - zero[:2]
    gains = {
        bond: float(np.diff(bond_return(whole, bond, HOLDING, curves.coupons_a_year))[0])
        for bond in curves.bonds
    }
    index = pd.MultiIndex.from_product([range(1, last + 1), shown], names=["horizon", "maturity"])
    rows, par = (
        pd.DataFrame(values.reshape(len(YIELDS), -1).T, index, YIELDS)
        .reset_index()
        .assign(scenario=name, warning=model.status.warning)[list(COLUMNS)]
        for values in (zero, zero + to_par[[0, 1, 1, 1]])
    )
    shares = tuple(_share(curves, each) for each in given.conditions)
    return Outcome(rows, par, given.conditions, shares, gains)


def _share(curves: Curves, assumed: Condition) -> float:
    count, months, longest = curves.paths.shape
    maturity = assumed.series
    if not (
        isinstance(maturity, int) and count and assumed.horizon < months and maturity <= longest
    ):
        return np.nan
    beyond = curves.paths[:, assumed.horizon, maturity - 1] - assumed.value
    return float((beyond >= 0 if assumed.value >= assumed.baseline else beyond <= 0).mean())
