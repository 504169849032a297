"""The frozen numbers, and the corrections that have been made to them since."""

import json

import numpy as np
import pandas as pd

TOLERANCE = 1e-6


def frozen(file):
    """A JSON file of {part: {name: a value, or a frame}}, with each frame's labels as text."""
    return {
        part: {name: pd.DataFrame(**v) if isinstance(v, dict) else v for name, v in values.items()}
        for part, values in json.loads(file.read_text()).items()
    }


def assert_same(found, expected, name=""):
    """Later releases may add columns to a frame."""
    if isinstance(expected, pd.DataFrame):
        found = found.rename(index=str, columns=str)
        assert list(found.index) == list(expected.index), name
        np.testing.assert_allclose(
            found[expected.columns], expected.astype(float), rtol=0, atol=TOLERANCE, err_msg=name
        )
    elif isinstance(expected, float):
        np.testing.assert_allclose(found, expected, rtol=0, atol=TOLERANCE, err_msg=name)
    else:
        assert found == expected, name


def corrected_premium(expected_short_rate, folder):
    """Format 1 split the fitted yield of some models. Every model now splits the observed one."""
    observed = pd.read_csv(folder / "curve.csv", index_col="month")
    months = [str(pd.Period(label).asfreq("M", "end")) for label in expected_short_rate.index]
    split = observed.loc[months, expected_short_rate.columns].set_axis(expected_short_rate.index)
    return split - expected_short_rate.astype(float)
