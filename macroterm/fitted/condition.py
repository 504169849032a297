"""Forecasts given that some series take set values in some future months."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.fitted.model import AffineCurve, FittedModel
from macroterm.fitted.paths import future
from macroterm.settings.scenarios import FURTHEST, Scenario

# A condition this many standard deviations from what the others imply contradicts them: to meet
# it, the model would have to bend the curve into a shape that it has never seen.
CONTRADICTION = 20.0
_ROUNDING = 1e-7


@dataclass(frozen=True)
class Condition:
    """`series` is at `value` in `horizon` months. The model expects `baseline` +- `spread`."""

    series: Hashable
    horizon: int
    value: float
    baseline: float
    spread: float

    def __str__(self) -> str:
        name = f"the {self.series}-month yield" if isinstance(self.series, int) else self.series
        return f"{name} at {self.value:.2f} in month {self.horizon}"


@dataclass(frozen=True)
class Conditional:
    """Yields given a scenario, as horizons by maturities, in percent and before any floor.

    `mean` and the standard deviation `spread` are conditional, and `baseline` is not.
    """

    baseline: pd.DataFrame
    mean: pd.DataFrame
    spread: pd.DataFrame
    conditions: tuple[Condition, ...]


def condition(
    model: FittedModel,
    scenario: Scenario,
    horizons: Sequence[int],
    maturities: Sequence[int],
    floor: float | None = None,
    baseline: Array | None = None,
) -> Conditional:
    """The exact normal distribution of yields given `scenario`, which may not go below `floor`.

    `baseline` (months from 0, maturities from 1) takes the place of the model's expected yields.
    """
    if not isinstance(model.curve, AffineCurve):
        raise InputError("Conditional forecasts need a model whose yields are linear in its state.")
    cells = assumed_values(model, scenario)
    covered = [maturity for maturity in maturities if maturity in model.curve.covered]
    series = list(dict.fromkeys([*covered, *(name for name, _ in cells)]))
    law, longest = future(model, series), max(*horizons, *(ahead for _, ahead in cells))
    means = law.means(longest)
    for column, name in enumerate(series):
        if baseline is not None and isinstance(name, int):
            means[:, column] = baseline[: longest + 1, name - 1]

    steps, columns = np.array([(ahead, series.index(name)) for name, ahead in cells]).T
    bound, expected = law.exposures(steps, columns, longest), means[steps, columns]
    floors = [
        floor if isinstance(name, int) and floor is not None else -np.inf for name, _ in cells
    ]
    values = np.array([*cells.values()]) + scenario.from_baseline * np.maximum(expected, floors)
    rows = zip(cells, values, expected, np.linalg.norm(bound, axis=1), strict=True)
    conditions = tuple(Condition(*cell, *map(float, numbers)) for cell, *numbers in rows)
    _check_floor(conditions, floor)
    # A yield on the floor is no news to a model that expects it to be there or below.
    met = (values < np.add(floors, _ROUNDING)) & (expected < values)
    news = [replace(c, value=c.baseline) if m else c for c, m in zip(conditions, met, strict=True)]
    directions, shocks = _least_shocks(bound, news)

    steps, columns = (grid.ravel() for grid in np.meshgrid(horizons, range(len(covered))))
    steps, columns = steps.astype(int), columns.astype(int)
    free = law.exposures(steps, columns, longest)
    along = free @ directions.T

    def table(flat: Array) -> pd.DataFrame:
        frame = pd.DataFrame(flat.reshape(len(covered), len(horizons)).T, list(horizons), covered)
        return frame.reindex(columns=list(maturities))

    return Conditional(
        table(means[steps, columns]),
        table(means[steps, columns] + along @ shocks),
        table(np.linalg.norm(free - along @ directions, axis=1)),
        conditions,
    )


def assumed_values(model: FittedModel, scenario: Scenario) -> dict[tuple[Hashable, int], float]:
    """A scenario's numbers by series and months ahead, checked against the model."""
    for maturity in scenario.yields:
        if maturity not in model.curve.covered:
            raise InputError(f"The model does not cover the {maturity}-month yield.")
    names = [*model.macro, *model.names]
    for name in scenario.macro:
        if name not in names:
            raise InputError(f"The model has no series {name!r}: choose from {', '.join(names)}.")
    origin = model.observed.index[-1]
    cells: dict[tuple[Hashable, int], float] = {}
    for series, path in (*scenario.yields.items(), *scenario.macro.items()):
        for when, value in path.items():
            ahead = when if isinstance(when, int) else (pd.Period(when, "M") - origin).n
            if not 1 <= ahead <= FURTHEST:
                raise InputError(
                    f"{when} is {'not in the future' if ahead < 1 else 'too far ahead'}: the data "
                    f"end in {origin}, so a path can run from {origin + 1} to {origin + FURTHEST}."
                )
            if cells.setdefault((series, ahead), value) != value:
                raise InputError(f"{series} has two values for {origin + ahead}: keep one.")
    return cells


def _check_floor(conditions: Sequence[Condition], floor: float | None) -> None:
    for each in conditions:
        if floor is not None and isinstance(each.series, int) and each.value < floor - _ROUNDING:
            raise InputError(
                f"The path puts {each}, which is under the floor of {floor:.2f}%. Raise the path, "
                "or set a lower floor."
            )


def _least_shocks(exposures: Array, conditions: Sequence[Condition]) -> tuple[Array, Array]:
    """Orthonormal directions among the shocks that the conditions fix, and the move along each."""
    directions, shocks = np.empty((0, exposures.shape[1])), np.empty(0)
    for number, (row, each) in enumerate(zip(exposures, conditions, strict=True)):
        along = directions @ row
        new = row - along @ directions
        room, gap = np.linalg.norm(new), each.value - each.baseline - along @ shocks
        alone = abs(each.value - each.baseline) / each.spread
        if abs(gap) > max(CONTRADICTION, 2 * alone) * room + _ROUNDING:
            raise InputError(
                f"The model cannot have {each} together with "
                f"{' and '.join(map(str, conditions[:number]))}, which implies "
                f"{each.value - gap:.2f}. Drop a condition, or bring them closer."
            )
        if room > _ROUNDING * each.spread:
            directions, shocks = np.vstack([directions, new / room]), np.append(shocks, gap / room)
    return directions, shocks
