import os
import re
from pathlib import Path

import pytest

# As Python prints a deprecation that a line of the package, a script or a rule has caused.
OUR_DEPRECATION = re.compile(
    r"/(?:macroterm(?:/\w+)*|scripts|rules)/[\w.]+:\d+: \w*(?:Deprecation|Future|Pandas\d)Warning.*"
)


@pytest.fixture(scope="session", autouse=True)
def no_deprecations_in_jobs(tmp_path_factory):
    """Jobs write their warnings to their logs, which are searched after the last test."""
    with pytest.MonkeyPatch.context() as patch:
        shown = "default::DeprecationWarning,default::PendingDeprecationWarning"
        patch.setenv("PYTHONWARNINGS", shown)
        yield
    logs = filter(Path.is_file, tmp_path_factory.getbasetemp().rglob("*.log"))
    found = {line for log in logs for line in OUR_DEPRECATION.findall(log.read_text("latin-1"))}
    assert not found, "Jobs used something that is deprecated:\n" + "\n".join(sorted(found))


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


@pytest.fixture(scope="session")
def made_up_surveys(bundled_data):
    """Quarterly answers of forecasters who take their views from the bundled curve."""
    import numpy as np
    import pandas as pd

    yields = bundled_data[0][1::3]
    yields = yields + np.random.default_rng(0).normal(0, 0.25, yields.shape)
    questions = [
        ("short_rate", 1, 12, yields[12] - 0.2),
        ("short_rate", 1, 120, yields[120] - 1),
        ("inflation", 1, 120, yields[120] / 2),
    ]
    names = ("variable", "first", "last", "value")
    rows = pd.concat(pd.DataFrame(dict(zip(names, each, strict=True))) for each in questions)
    return rows.reset_index(names="date")


def pytest_collection_modifyitems(items):
    if not os.environ.get("MACROTERM_TEST_SLOW"):
        for item in items:
            if item.get_closest_marker("slow"):
                item.add_marker(pytest.mark.skip(reason="slow: set MACROTERM_TEST_SLOW=1"))
