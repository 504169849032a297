"""An economy whose true model is known, priced without the package's recursion."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.settings.studies.favar import FavarModel

MATURITIES = (1, 3, 6, 12, 24, 36, 60, 84, 120)


@dataclass
class Economy:
    macro: pd.DataFrame
    yields: pd.DataFrame
    panel: MacroPanel

    settings = FavarModel(maturities=MATURITIES, factors=2, series={"S0": "level", "S1": "level"})
    intercept = np.array([0.0, 0.0, 0.25])
    feedback = np.array([[0.93, 0.0, 0.0], [0.05, 0.85, 0.0], [0.08, 0.06, 0.95]])
    impact = np.array([[0.35, 0, 0], [0.05, 0.45, 0], [0.05, 0.03, 0.3]])
    prices = np.array([[-0.2, -0.15, 0, 0], [0.1, 0, 0.2, 0], [-0.15, 0.1, -0.3, 0.04]])

    def known(self, origin=None, **sample):
        return known_at(origin, self.yields, self.panel, Sample(**{"macro_lag": 0, **sample}))


def simulate(months, noise=0.1, seed=0):
    rng, truth = np.random.default_rng(seed), Economy
    states = np.tile([0.0, 0.0, 5.0], (months, 1))
    for t in range(1, months):
        shock = truth.impact @ rng.normal(size=3)
        states[t] = truth.intercept + truth.feedback @ states[t - 1] + shock

    neutral = np.column_stack([truth.intercept, truth.feedback]) - truth.impact @ truth.prices
    a, b, curve = 0.0, np.zeros(3), {}
    for n in range(1, 121):  # equations 8 and 9, in decimals a month
        a += b @ neutral[:, 0] + ((b @ truth.impact) ** 2).sum() / 2
        b = b @ neutral[:, 1:] - np.array([0, 0, 1 / 1200])
        curve[n] = -1200 * (a + states @ b) / n + (n > 1) * noise * rng.normal(size=months)

    index = pd.period_range("1900-01", periods=months, freq="M", name="month")
    series = states[:, :2] @ rng.normal(size=(2, 40)) + 0.4 * rng.normal(size=(months, 40))
    levels = pd.DataFrame(series, index).add_prefix("S")
    return Economy(
        pd.DataFrame(states[:, :2], index, ["output", "inflation"]),
        pd.DataFrame(curve, index),
        MacroPanel(levels, dict.fromkeys(levels, 1)),
    )


@pytest.fixture(scope="session")
def simulated():
    return simulate


@pytest.fixture
def economy():
    return simulate(300)
