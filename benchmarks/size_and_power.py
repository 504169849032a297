"""Size and power of every test that the race prints, by seeded simulation.

    python -m benchmarks.size_and_power

prints the table that docs/forecast_tests.md sums up.

There are five models unless the row says 22, and the first is the benchmark. All miss one shock, a
sum of `horizon` normal monthly shocks with variance 1. Each adds noise of its own with variance
0.25, built in the same way; persistent noise is instead an AR(1) with root 0.9. With changing
volatility all shocks share a scale whose logarithm is an AR(1) with root 0.97 and standard
deviation 0.5. "Fewest origins" are the fewest that the race tests: 36, 48 and 96. For power, the
second model's noise shrinks until its MSFE is 0.85 of the others'.

The joint test covers the horizon and those of 1, 3, 6 and 12 months that are shorter. The
confidence set "rejects" under size if it drops any model, and under power if it drops the
benchmark. Clark-West compares the historical mean with a regression on an AR(1) predictor with
root 0.9, both refitted at each origin from 216 months on; the true slope is zero, or gives the
same ratio of 0.85. Each sample has 199 draws.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from macroterm.arrays import Array
from macroterm.numerics.random import stream
from macroterm.scoring import multiple
from macroterm.scoring.fixed_b import clark_west, diebold_mariano, origins_needed, projections
from macroterm.scoring.joint import Pair, over_pairs

DRAWS, TRAINING, PERSISTENCE = 199, 216, 0.9
OWN_VARIANCE = 0.25  # of a model's own noise; that of the shock which all models miss is 1
LEVEL, SET_LEVEL = 0.05, 0.10
HORIZONS = (1, 3, 6, 12, 24)


@dataclass(frozen=True)
class Design:
    """`ratio` is one model's true MSFE over the others'; at 1 every null hypothesis holds.

    Without `origins`, a sample has the fewest at which the race prints a p-value.
    """

    name: str
    origins: int | None = None
    models: int = 5
    ratio: float = 1.0
    persistent: bool = False
    turbulent: bool = False


DESIGNS = (
    Design("430 origins", 430),
    Design("120 origins", 120),
    Design("fewest origins"),
    Design("22 models, 430 origins", 430, models=22),
    Design("22 models, 120 origins", 120, models=22),
    Design("22 models, fewest origins", models=22),
    Design("persistent noise, 430 origins", 430, persistent=True),
    Design("persistent noise, fewest origins", persistent=True),
    Design("changing volatility, 430 origins", 430, turbulent=True),
    Design("power, 430 origins", 430, ratio=0.85),
)


def rejection_rates(design: Design, horizon: int, samples: int, seed: int = 1) -> pd.Series:
    """The share of samples in which each test rejects."""
    generator = stream(seed, design.name, horizon)
    return pd.DataFrame(_rejections(design, horizon, generator) for _ in range(samples)).mean()


def _rejections(design: Design, horizon: int, generator: np.random.Generator) -> dict[str, bool]:
    origins = design.origins or origins_needed(horizon)
    by_horizon = _rival_errors(design, origins, horizon, generator)
    errors = by_horizon[horizon]
    losses = projections(errors**2, horizon)
    gains = losses[:, :1] - losses[:, 1:]
    mixed = multiple.mixtures(len(losses), DRAWS, generator)
    pairs = [Pair(h, np.arange(origins), *each.T[:2] ** 2) for h, each in by_horizon.items()]
    p_values: dict[str, float | Array] = {
        "Diebold-Mariano": diebold_mariano(errors[:, 0], errors[:, 1], horizon),
        "Clark-West": clark_west(*_nested_errors(design, origins, horizon, generator), horizon),
        "joint": over_pairs(pairs).p_value,
        "reality check": multiple.reality_check(gains, mixed, origins),
        "SPA": multiple.superior_predictive_ability(gains, mixed, origins),
    }
    in_set = multiple.model_confidence_set(losses, mixed) > SET_LEVEL
    # Among equals, dropping any model is an error; otherwise the benchmark should go.
    dropped = not in_set.all() if design.ratio == 1 else not in_set[0]
    return {name: bool(p <= LEVEL) for name, p in p_values.items()} | {"confidence set": dropped}


def _rival_errors(
    design: Design, origins: int, longest: int, generator: np.random.Generator
) -> dict[int, Array]:
    """(origins, models) by horizon: the benchmark first, then the model that may be better."""
    shocks = generator.normal(size=(origins + longest, 1 + design.models))
    if design.turbulent:
        shocks *= np.exp(0.5 * _persistent((len(shocks), 1), generator, root=0.97))
    lasting = _persistent((origins, design.models), generator) if design.persistent else None
    variances = np.full(design.models, OWN_VARIANCE)
    variances[1] = design.ratio * (1 + OWN_VARIANCE) - 1
    errors = {}
    for horizon in {longest, *(h for h in HORIZONS if h < longest)}:
        sums = _overlap(shocks, horizon)[:origins]
        own = sums[:, 1:] if lasting is None else lasting
        errors[horizon] = sums[:, :1] + own * np.sqrt(variances)
    return errors


def _nested_errors(
    design: Design, origins: int, horizon: int, generator: np.random.Generator
) -> tuple[Array, Array]:
    """Errors of the historical mean and of a regression, both refitted at each origin."""
    length = TRAINING + horizon + origins
    predictor = _persistent((length, 1), generator)[:, 0]
    noise = _overlap(generator.normal(size=length + horizon), horizon)
    outcome = np.sqrt(1 / design.ratio - 1) * predictor + noise
    moments = np.array([predictor, outcome, predictor**2, predictor * outcome])
    running = moments.cumsum(axis=1) / np.arange(1, length + 1)
    mean_x, mean_y, mean_xx, mean_xy = running[:, TRAINING:-horizon]
    slope = (mean_xy - mean_x * mean_y) / (mean_xx - mean_x**2)
    small = outcome[-origins:] - mean_y
    return small, small - slope * (predictor[-origins:] - mean_x)


def _overlap(shocks: Array, horizon: int) -> Array:
    """Sums of `horizon` monthly shocks, with the variance of one."""
    running = shocks.cumsum(axis=0)
    return (running[horizon:] - running[:-horizon]) / np.sqrt(horizon)


def _persistent(
    shape: tuple[int, int], generator: np.random.Generator, root: float = PERSISTENCE
) -> Array:
    """Stationary AR(1) series with unit variance."""
    shocks = generator.normal(size=shape)
    shocks[1:] *= np.sqrt(1 - root**2)
    return lfilter([1], [1, -root], shocks, axis=0)


if __name__ == "__main__":
    for number, (design, horizon) in enumerate(product(DESIGNS, (1, 12, 24))):
        rates = 100 * rejection_rates(design, horizon, samples=2000)
        if not number:
            print("| design | horizon |", " | ".join(rates.index), "|\n|---|--:|" + "--:|" * 6)
        cells = " | ".join(map("{:.1f}".format, rates))
        print(f"| {design.name if horizon == 1 else ''} | {horizon} | {cells} |", flush=True)
