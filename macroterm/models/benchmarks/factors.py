"""The return-forecasting factors of Cochrane and Piazzesi (2005) and Ludvigson and Ng (2009).

Equation numbers are Coroneo, Giannone and Modugno's. Each function uses all of `known`: on the
whole sample it gives the in-sample factor, and at an origin the real-time one.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from macroterm.errors import ShortSample
from macroterm.numerics.components import principal_components, standardised
from macroterm.numerics.regression import predict_each
from macroterm.panels.known import Known
from macroterm.panels.labels import labels
from macroterm.panels.returns import excess_returns, forward_rates, return_factor
from macroterm.settings.benchmarks import BenchmarkModel

POOLED_BONDS = (24, 36, 48, 60)


# The race gives a year's twelve `Known` objects to each model in turn, so `cp_ln` finds both its
# factors here. Callers must not change them.
@lru_cache(12)
def cp_factor(known: Known) -> pd.Series:
    """The Cochrane-Piazzesi factor by month, in percent.

    It is equation 15's fit of the bonds' mean excess return on the one-year yield and the forward
    rates of years two to five.
    """
    forwards = forward_rates(known.yields, (12, *POOLED_BONDS))
    return return_factor(forwards, excess_returns(known.yields, POOLED_BONDS)).rename("cp")


@lru_cache(12)
def ln_factor(known: Known, settings: BenchmarkModel) -> pd.Series:
    """The Ludvigson-Ng factor by month, in percent.

    It is the same fit on the macro panel's principal components and the cube of the first.
    """
    components = ln_components(known, settings)
    scores = components.to_numpy()
    predictors = pd.DataFrame(np.column_stack([scores, scores[:, 0] ** 3]), components.index)
    return return_factor(predictors, excess_returns(known.yields, POOLED_BONDS)).rename("ln")


def ln_components(known: Known, settings: BenchmarkModel) -> pd.DataFrame:
    """Principal components PC1, PC2, ... of every series that has a transformation code.

    They are dated by the month in which their data came out.
    """
    panel = known.published(known.macro.codes)
    values = panel.to_numpy()
    values = values[:, np.isfinite(values).mean(axis=0) >= settings.min_coverage]
    values = values[:, np.nanmax(values, axis=0) > np.nanmin(values, axis=0)]
    if values.shape[1] < settings.components:
        raise ShortSample(
            f"The Ludvigson-Ng factor needs {settings.components} macro series with "
            f"transformation codes and data in {settings.min_coverage:.0%} of the months to "
            f"{known.origin}, and the panel has {values.shape[1]}. Lower `benchmarks.components` "
            "or `benchmarks.min_coverage`, or take ludvigson_ng and cp_ln out of `race.models`."
        )
    scores = principal_components(standardised(values), settings.components).scores
    names = labels(f"PC{number}" for number in range(1, settings.components + 1))
    return pd.DataFrame(scores, panel.index, names)


def expected_returns(
    known: Known, factors: Sequence[pd.Series], maturities: Sequence[int]
) -> pd.DataFrame:
    """Excess returns in percent as `factors` fit them (equation 14), months by maturities."""
    regressors = np.column_stack(factors)
    returns = excess_returns(known.yields, maturities)
    fitted = predict_each(returns.to_numpy(), regressors, regressors)
    return pd.DataFrame(fitted, returns.index, returns.columns)
