"""The frozen numbers, and the corrections that have been made to them since."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

HERE = Path(__file__).parent
FORMATS = sorted(folder.name for folder in HERE.glob("format_*"))

# By how many percentage points a number may differ between processors and releases.
CLOSED_FORM, SEARCHED = 1e-8, 1e-3
SEARCHING_MODELS = {
    *("only_yields", "macro_yields", "favar", "favar_anchored", "favar_three_factors", "macro_var"),
    *("canonical", "canonical_unspanned", "shadow_rate", "inflation_factor", "macro_risks"),
    *("pool", "combination"),
}


def tolerance_of(model):
    return SEARCHED if model in SEARCHING_MODELS else CLOSED_FORM


def frozen(folder, file):
    """A JSON file of {part: {name: a value, or a frame}}, with the corrections since its release.

    The frames' labels are text.
    """
    parts = {
        part: {name: pd.DataFrame(**v) if isinstance(v, dict) else v for name, v in values.items()}
        for part, values in json.loads((folder / file).read_text()).items()
    }
    for values in parts.values():
        if folder.name == "format_1" and "term_premium" in values:
            values["term_premium"] = _corrected_premium(values["expected_short_rate"], folder)
    return parts


def assert_same(found, expected, tolerance, name=""):
    """Later releases may add columns to a frame."""
    if isinstance(expected, pd.DataFrame):
        found = found.rename(index=str, columns=str)
        assert list(found.index) == list(expected.index), name
        found, expected = found[expected.columns].astype(float), expected.astype(float)
        np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance, err_msg=name)
    elif isinstance(expected, float):
        np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance, err_msg=name)
    else:
        assert found == expected, name


def _corrected_premium(expected_short_rate, folder):
    """Format 1 split the fitted yield of some models. Every model now splits the observed one."""
    observed = pd.read_csv(folder / "curve.csv", index_col="month")
    months = [str(pd.Period(label).asfreq("M", "end")) for label in expected_short_rate.index]
    split = observed.loc[months, expected_short_rate.columns].set_axis(expected_short_rate.index)
    return split - expected_short_rate.astype(float)
