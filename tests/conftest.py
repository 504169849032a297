import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def real_data():
    """The folder with the publishers' files in data/, and with samples/ and reference/."""
    folder = os.environ.get("MACROTERM_REAL_DATA")
    if not folder:
        pytest.skip("set MACROTERM_REAL_DATA to run the tests on real data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def bundled_data():
    """The bundled yields, macro series and transformations, as the Python API gives them."""
    from macroterm.api import bundled_data

    return bundled_data()


def pytest_collection_modifyitems(items):
    if not os.environ.get("MACROTERM_TEST_SLOW"):
        for item in items:
            if item.get_closest_marker("slow"):
                item.add_marker(pytest.mark.skip(reason="slow: set MACROTERM_TEST_SLOW=1"))
