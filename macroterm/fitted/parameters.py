"""Tables of parameters, labelled alike for every model."""

from collections.abc import Hashable, Sequence
from itertools import product

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.numerics.var import Var


def labelled(name: str, values: Array | float, *axes: Sequence[Hashable]) -> pd.Series:
    """An array as a Series with labels such as `feedback[level, slope]`."""
    cells = (", ".join(map(str, cell)) for cell in product(*axes))
    return pd.Series(np.ravel(values), [f"{name}[{c}]" if c else name for c in cells], dtype=float)


def of_var(dynamics: Var, names: Sequence[str]) -> pd.Series:
    """A VAR's parameters by label. `feedback[i, j]` is factor j's effect on next month's i."""
    later = [f"{name} lag {lag}" for lag in range(2, dynamics.lags + 1) for name in names]
    lower = np.tri(len(names), dtype=bool).ravel()
    parts = [
        labelled("intercept", dynamics.intercept, names),
        labelled("feedback", dynamics.feedback, names, [*names, *later]),
        labelled("covariance", dynamics.covariance, names, names)[lower],
    ]
    return pd.concat(parts)


def var_errors(dynamics: Var, regressors: Array) -> Var:
    """Standard errors of a least-squares VAR, shaped like it, from its `regressors` (T, K p)."""
    design = np.column_stack([np.ones(len(regressors)), regressors])
    variances = np.diag(dynamics.covariance)
    slopes = np.sqrt(np.outer(variances, np.diag(np.linalg.inv(design.T @ design))))
    wishart = (dynamics.covariance**2 + np.outer(variances, variances)) / len(design)
    return Var(slopes[:, 0], slopes[:, 1:], np.sqrt(wishart))


def table(estimates: pd.Series, errors: pd.Series | Array | None = None) -> pd.DataFrame:
    """Columns `estimate` and `std_error` by parameter. An error that is not given is NaN."""
    columns = {"estimate": estimates, "std_error": np.nan if errors is None else errors}
    return pd.DataFrame(columns, estimates.index).rename_axis("parameter")
