import numpy as np
import pandas as pd
import pytest

from macroterm.models.macro_yields.parameters import Parameters
from macroterm.numerics import nelson_siegel
from macroterm.panels.calendar import months
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Outliers, Sample
from macroterm.settings.studies.macro_yields import MacroYieldsModel

MATURITIES = (3, 12, 24, 36, 60, 120)
SERIES = [f"x{number}" for number in range(8)]


@pytest.fixture(scope="session")
def settings():
    return MacroYieldsModel(
        maturities=MATURITIES, series=dict.fromkeys(SERIES, "level"), policy_rate="x0"
    )


@pytest.fixture(scope="session")
def truth():
    generator = np.random.default_rng(0)
    measurement = np.zeros((14, 6))
    measurement[:6, 1:4] = nelson_siegel.loadings(MATURITIES, 0.0609)
    measurement[6:] = generator.normal(size=(8, 6)) * [1, 0.2, 0.2, 0.2, 1, 1]
    transition = np.diag([0.97, 0.9, 0.8, 0.85, 0.7])
    transition[:3, 3:] = [[0.0, 0.1], [0.15, 0.0], [0.1, -0.1]]
    mean = np.array([5.0, -1.5, 0.0, 0.0, 0.0])
    return Parameters(
        measurement,
        np.r_[np.linspace(0.2, 0.6, 6), np.linspace(-0.3, 0.8, 8)],
        np.r_[np.linspace(0.004, 0.01, 6), np.linspace(0.05, 0.2, 8)],
        np.column_stack([mean - transition @ mean, transition]),
        np.diag([0.08, 0.15, 0.4, 0.3, 0.3]) + 0.03,
        mean,
        0.0609,
    )


@pytest.fixture(scope="session")
def simulate():
    """Data, headed as `model_data` heads them, and the true factors."""

    def simulated(at, length, seed=1):
        generator = np.random.default_rng(seed)
        factor, noise, factors, rows = at.first_mean, 0, [], []
        root = np.linalg.cholesky(at.shock_covariance)
        for _ in range(length):
            factor = at.dynamics @ np.r_[1, factor] + root @ generator.normal(size=5)
            noise = at.persistence * noise + generator.normal(0, np.sqrt(at.noise_variance))
            factors.append(factor)
            rows.append(at.measurement @ np.r_[1, factor] + noise)
        index = months(pd.Period("2020-12") - length + 1, "2020-12")
        return pd.DataFrame(rows, index, [*MATURITIES, *SERIES]), np.array(factors)

    return simulated


@pytest.fixture(scope="session")
def data(truth, simulate):
    return simulate(truth, 240)[0]


@pytest.fixture(scope="session")
def with_gaps(data):
    """A late start, a hole in the first month, a long gap, empty months and a ragged end."""
    values = data.to_numpy(copy=True)
    values[:30, 5] = values[0, 7] = values[100:115, 9] = values[60:62] = values[-1, 6:] = np.nan
    values[np.random.default_rng(2).random(values.shape) < 0.02] = np.nan
    return pd.DataFrame(values, data.index, data.columns)


@pytest.fixture(scope="session")
def as_known():
    def known(data, origin=None):
        yields = data.drop(columns=SERIES).rename(columns=int)
        sample = Sample(outliers=Outliers(threshold=None))
        return known_at(origin, yields, MacroPanel(data[SERIES]), sample)

    return known
