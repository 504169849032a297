"""An economy simulated from the paper's own diagonal form, without the package's pricing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Outliers, Sample
from macroterm.settings.studies.canonical import CanonicalModel

MATURITIES = (3, 6, 12, 24, 36, 60, 84, 120)


@dataclass(frozen=True)
class Economy:
    """r = sum(X), X' = (drift, 0, 0) + diag(eigenvalues) X under Q; one macro factor, spanned."""

    eigenvalues: tuple = (0.997, 0.95, 0.8)
    drift: float = 0.03
    error_sd: float = 0.05
    months: int = 400

    shocks = np.array([[0.3, 0, 0], [-0.15, 0.35, 0], [0.05, -0.2, 0.4]])
    feedback = np.array([[0.97, 0.02, 0], [0, 0.92, 0.05], [0.02, 0, 0.85]])
    mean = np.array([7.0, -2.0, 0.0])
    macro_loadings = np.array([0.2, -0.3, 1.0])

    def curve(self, maturities):
        n = np.arange(max(maturities) + 1)[:, None]
        roots = np.array(self.eigenvalues)
        sums = (1 - roots**n) / (1 - roots)
        steps = self.drift * sums[:, 0] - ((sums @ self.shocks) ** 2).sum(axis=1) / 2400
        at = np.array(maturities)
        return np.cumsum(steps)[at - 1] / at, sums[at] / at[:, None]

    def states(self):
        rng = np.random.default_rng(3)
        path = np.zeros((self.months, 3))
        for t in range(1, self.months):
            path[t] = self.feedback @ path[t - 1] + self.shocks @ rng.normal(size=3)
        return path + self.mean

    def known(self, macro_lag=0):
        index = pd.period_range("1980-01", periods=self.months, freq="M", name="month")
        intercepts, loadings = self.curve(MATURITIES)
        noise = np.random.default_rng(4).normal(0, self.error_sd, (self.months, len(MATURITIES)))
        yields = pd.DataFrame(intercepts + self.states() @ loadings.T + noise, index, MATURITIES)
        macro = pd.DataFrame({"OUTPUT": self.states() @ self.macro_loadings}, index)
        sample = Sample(macro_lag=macro_lag, outliers=Outliers(threshold=None))
        return known_at(None, yields, MacroPanel(macro), sample)


@pytest.fixture(scope="session")
def economy():
    return Economy()


@pytest.fixture(scope="session")
def known(economy):
    return economy.known()


@pytest.fixture(scope="session")
def settings():
    factors = {"growth": {"OUTPUT": "level"}}
    return CanonicalModel(maturities=MATURITIES, macro_factors=factors, starts=2)
