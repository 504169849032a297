"""Conditional means of growth and inflation (equation 9), and their dynamics (equation 8)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError, ShortSample
from macroterm.models.macro_risks.quarterly import RATES, QuarterlyPanel
from macroterm.numerics.inference import regression_table
from macroterm.numerics.regression import ols

LEAST_QUARTERS = 60
_RANKED = 10


@dataclass(frozen=True)
class MeanEquation:
    """One conditional mean. `coefficients` and their robust `errors` start with "constant"."""

    coefficients: pd.Series
    errors: pd.Series
    ranking: pd.DataFrame  # the best subsets by BIC: regressors, bic, quarters
    first_quarter: pd.Period | None = None  # the first that it explains; older files lack it

    def predict(self, predictors: pd.DataFrame) -> pd.Series:
        """Next quarter's expected rate, in decimals, by the quarter of `predictors`."""
        slopes = self.coefficients.iloc[1:]
        return predictors[slopes.index] @ slopes + self.coefficients.iloc[0]


@dataclass(frozen=True)
class ExpectationDynamics:
    """Equation 8 for x_t = (E_t g, E_t pi): x_t = intercept + feedback x_{t-1} + impact * u_t."""

    intercept: Array  # (2,)
    feedback: Array  # (2, 2)
    impact: Array  # (2,), sigma^e: each expectation responds to its own residual
    errors: Array  # (2, 4), standard errors of an equation's intercept, feedback and impact
    correlations: Array  # (2,), of each expectation's innovation with its residual

    @property
    def largest_root(self) -> float:
        return float(np.abs(np.linalg.eigvals(self.feedback)).max())


@dataclass(frozen=True)
class Expectations:
    """Expected growth and inflation and their surprises: quarters by RATES, in decimals.

    `expected` is dated when formed, and `residuals` when revealed. Where a predictor is missing,
    `expected` holds the forecast of equation 8, and the next quarter's `residuals` are missing.
    """

    growth: MeanEquation
    inflation: MeanEquation
    dynamics: ExpectationDynamics
    expected: pd.DataFrame
    residuals: pd.DataFrame


def fit_expectations(
    panel: QuarterlyPanel, growth: Sequence[str] | None, inflation: Sequence[str] | None
) -> Expectations:
    """Both means, from the named predictors or, for None, from the subset with the lowest BIC."""
    _require_quarters(len(panel.rates.iloc[1:].dropna()), "growth and inflation")
    equations = [
        _fit_mean(panel.rates[name].shift(-1), panel.predictors, named)
        for name, named in zip(RATES, (growth, inflation), strict=True)
    ]
    expected = pd.concat([mean.predict(panel.predictors) for mean in equations], axis=1, keys=RATES)
    residuals = (panel.rates - expected.shift()).dropna()
    _require_quarters(len(residuals), "the named regressors")
    residuals = residuals.reindex(expected.index)
    dynamics = _fit_dynamics(expected, residuals)

    values = expected.to_numpy(copy=True)
    for row in np.flatnonzero(np.isnan(values[1:]).any(axis=1)) + 1:
        forecast = dynamics.intercept + dynamics.feedback @ values[row - 1]
        values[row] = np.where(np.isnan(values[row]), forecast, values[row])
    sample = slice(residuals.first_valid_index(), None)
    filled = pd.DataFrame(values, expected.index, RATES)
    return Expectations(
        equations[0], equations[1], dynamics, filled.loc[sample], residuals.loc[sample]
    )


def rank_by_bic(target: pd.Series, predictors: pd.DataFrame) -> pd.DataFrame:
    """The best subsets of `predictors` (Appendix A), as rows of `regressors`, `bic`, `quarters`.

    All are fitted on the quarters that have every predictor. BIC is n ln(SSR / n) + k ln n, with
    the constant among the k coefficients.
    """
    rows = pd.concat([target, predictors], axis=1).dropna().to_numpy()
    count = len(rows)
    _require_quarters(count, "every candidate regressor")
    correlation = np.corrcoef(rows.T)
    ranked: list[tuple[float, str]] = []
    for size in range(1, predictors.shape[1] + 1):
        subsets = np.array(list(combinations(range(1, rows.shape[1]), size)))
        # The ridge keeps a duplicated predictor from making a system singular.
        gram = correlation[subsets[:, :, None], subsets[:, None, :]] + 1e-12 * np.eye(size)
        cross = correlation[0, subsets]
        explained = (np.linalg.solve(gram, cross[:, :, None])[:, :, 0] * cross).sum(axis=1)
        bic = count * np.log(rows[:, 0].var() * (1 - explained)) + (size + 1) * np.log(count)
        for best in np.argsort(bic)[:_RANKED]:
            ranked.append((bic[best], ", ".join(predictors.columns[subsets[best] - 1])))
    table = pd.DataFrame(sorted(ranked)[:_RANKED], columns=["bic", "regressors"])
    return table[["regressors", "bic"]].assign(quarters=count)


def _require_quarters(count: int, what: str) -> None:
    if count < LEAST_QUARTERS:
        raise ShortSample(
            f"The sample is too short for macro_risks: it needs {LEAST_QUARTERS} quarters with "
            f"{what}, and has {count}. Set an earlier `start` or a later `end`."
        )


def _fit_mean(
    target: pd.Series, predictors: pd.DataFrame, named: Sequence[str] | None
) -> MeanEquation:
    absent = [name for name in named or () if name not in predictors]
    if absent:
        raise InputError(
            f"The regressor {absent[0]} needs the Survey of Professional Forecasters. Add the "
            "survey's columns to the macro panel, or name other regressors."
        )
    ranking = rank_by_bic(target, predictors)
    names = list(named or ranking["regressors"].iloc[0].split(", "))
    coefficients, errors = _regress(target.to_numpy(), predictors[names].to_numpy())
    labels = ["constant", *names]
    first = predictors[names][target.notna()].dropna().index[0] + 1
    return MeanEquation(pd.Series(coefficients, labels), pd.Series(errors, labels), ranking, first)


def _regress(target: Array, regressors: Array) -> tuple[Array, Array]:
    """Coefficients and their robust errors.

    The later likelihoods are flat enough to magnify a change in the coefficients' last bit to
    1e-5, so those do not come from statsmodels, whose solver rounds differently.
    """
    return ols(target, regressors).coefficients, regression_table(target, regressors, 0).errors


def _fit_dynamics(expected: pd.DataFrame, residuals: pd.DataFrame) -> ExpectationDynamics:
    past = expected.shift().to_numpy()
    coefficients, errors, correlations = np.empty((2, 4)), np.empty((2, 4)), np.empty(2)
    for row, name in enumerate(RATES):
        target, own = expected[name].to_numpy(), residuals[name].to_numpy()
        coefficients[row], errors[row] = _regress(target, np.column_stack([past, own]))
        on_past = ols(np.where(np.isnan(own), np.nan, target), past)
        correlations[row] = np.corrcoef(on_past.residuals, own[on_past.used])[0, 1]
    return ExpectationDynamics(
        coefficients[:, 0], coefficients[:, 1:3], coefficients[:, 3], errors, correlations
    )
