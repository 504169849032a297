"""Our least squares against statsmodels', at the size and the count of a recursive forecast."""

import numpy as np
from statsmodels.regression.linear_model import OLS

from benchmarks.harness import Comparison, timed
from macroterm.numerics.regression import design_of, ols

ORIGINS = range(216, 656)  # months of data at the race's first to last origin


def run() -> list[Comparison]:
    generator = np.random.default_rng(0)
    regressors = generator.normal(size=(ORIGINS[-1], 6)).cumsum(axis=0)
    targets = regressors @ generator.normal(size=(6, 6)) + generator.normal(size=regressors.shape)
    samples = [(targets[:end], regressors[:end]) for end in ORIGINS]

    our_seconds, ours = timed(lambda: [ols(y, x).coefficients.T for y, x in samples])
    seconds, theirs = timed(
        lambda: [
            [OLS(column, design_of(x), missing="drop").fit().params for column in y.T]
            for y, x in samples
        ]
    )
    return [
        Comparison(
            f"six regressions on six regressors at each of {len(ORIGINS)} origins "
            "(difference: coefficients)",
            "statsmodels OLS, without the time of its import",
            our_seconds,
            seconds,
            difference=float(np.abs(np.array(ours) - np.array(theirs)).max()),
            tolerance=1e-8,
        )
    ]
