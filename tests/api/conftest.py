import pytest

from macroterm import api


@pytest.fixture(scope="session")
def data(bundled_data):
    return api.known(*bundled_data, start="1985-01", end="2019-12")


@pytest.fixture(scope="session")
def fit(data):
    return api.fit_macro_yields(data)
