import numpy as np
import pytest
from scipy.linalg import block_diag
from statsmodels.tsa.statespace.mlemodel import MLEModel

from macroterm import api
from macroterm.models.macro_yields.parameters import FIRST_MONTH_SPREAD

SERIES = dict.fromkeys(["CPIAUCSL", "INDPRO", "PAYEMS"], "growth_12") | {"UNRATE": "level"}


@pytest.fixture(scope="session")
def data(bundled_data):
    return api.known(*bundled_data, start="1990-01", end="2005-12")


@pytest.fixture(scope="session")
def fit(data):
    """Its last month lacks the macro data, so the last state is uncertain."""
    return api.fit_macro_yields(data, series=SERIES, macro_factors=1)


@pytest.fixture(scope="session")
def model(fit, data):
    return fit.estimates.as_model(data.yields)


@pytest.fixture(scope="session")
def in_statsmodels(fit):
    """The fit's equations 19 to 21, smoothed by statsmodels on a standardised table."""
    at = fit.estimates.parameters
    series, factors = at.loadings.shape

    class MacroYields(MLEModel):
        param_names, start_params = (), np.empty(0)

        def __init__(self, endog):
            super().__init__(endog, k_states=factors + series)
            self["design"] = np.hstack([at.loadings, np.eye(series)])
            self["obs_intercept"] = at.intercept
            self["state_intercept"] = np.r_[at.dynamics[:, 0], np.zeros(series)]
            self["transition"] = block_diag(at.dynamics[:, 1:], np.diag(at.persistence))
            self["selection"] = np.eye(factors + series)
            self["state_cov"] = block_diag(at.shock_covariance, np.diag(at.noise_variance))
            stationary = np.diag(at.noise_variance / (1 - at.persistence**2))
            spread = block_diag(FIRST_MONTH_SPREAD * at.shock_covariance, stationary)
            self.ssm.initialize_known(np.r_[at.first_mean, np.zeros(series)], spread)
            self.ssm.tolerance = 0  # no switch to a steady state

        def clone(self, endog, **_):
            return MacroYields(endog)

    return lambda table: MacroYields(table.rename(columns=str)).smooth([])
