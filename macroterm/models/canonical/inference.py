"""Standard errors of the four estimators, from the curvature of the full likelihood."""

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.parameters import labelled, of_var, table
from macroterm.models.canonical.filtered import FilteredLikelihood
from macroterm.models.canonical.form import APART, LARGEST_EIGENVALUE
from macroterm.models.canonical.model import FactorModel
from macroterm.models.canonical.observations import Observations
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.derivatives import delta_method
from macroterm.numerics.var import lagged


def parameter_table(model: FactorModel, data: Observations | None) -> pd.DataFrame:
    """Columns `estimate` and `std_error` by parameter. Without `data` the errors are NaN.

    `root` is an eigenvalue of I + K_1^Q, and `drift` is k_inf. Roots that meet each other or a
    bound are not normal in large samples, and get no error.
    """
    if data is None:
        return table(_values(model))
    spanned = bool(model.curve.loadings[:, : model.macro_count].any())
    likelihood = (FilteredLikelihood if model.filtered else _Unconcentrated)(model, data, spanned)
    errors = delta_method(
        lambda point: likelihood(point)[1],
        likelihood.start,
        lambda point: _values(likelihood.model(point)).to_numpy(),
    )
    rows = table(_values(model), errors)
    if model.risk_neutral:
        tight = -np.diff([LARGEST_EIGENVALUE, *model.risk_neutral.eigenvalues, 0]) < APART / 10
        irregular = np.flatnonzero(tight[:-1] | tight[1:]) + 1
        rows.loc[[f"root[{number}]" for number in irregular], "std_error"] = np.nan
    return rows


def _values(model: FactorModel) -> pd.Series:
    if pricing := model.risk_neutral:
        numbers = range(1, len(pricing.eigenvalues) + 1)
        curve = [labelled("root", pricing.eigenvalues, numbers), labelled("drift", pricing.drift)]
    else:
        maturities = model.maturities.tolist()
        curve = [
            labelled("level", model.curve.intercepts, maturities),
            labelled("loading", model.curve.loadings, maturities, model.names),
        ]
    return pd.concat(
        [*curve, labelled("error_sd", model.error_sd), of_var(model.dynamics, model.names)]
    )


class _Unconcentrated(FilteredLikelihood):
    """Equation 14 for exact portfolios, in all parameters and up to a constant."""

    def __call__(self, point: Array) -> tuple[float, Array]:
        model, factors = self.model(point), self.data.factors
        dynamics, variance = model.dynamics, model.error_sd**2
        shocks = dynamics.residuals(factors)
        seen = np.isfinite(shocks).all(axis=1)
        shocks, past = shocks[seen], lagged(factors, dynamics.lags)[seen]
        precision = np.linalg.inv(dynamics.covariance)
        pulls = shocks @ precision

        # An unspanned factor may be missing: its loadings are zero.
        factors = np.where(model.curve.loadings.any(axis=0), factors, np.nan_to_num(factors))
        errors = (self.data.yields - model.curve.at(factors))[dynamics.lags :]
        seen = np.isfinite(errors).all(axis=1)
        errors, factors = errors[seen], factors[dynamics.lags :][seen]
        count, squares = len(errors) * (errors.shape[1] - len(model.weights)), np.sum(errors**2)

        deviance = np.vdot(pulls, shocks) - len(shocks) * np.linalg.slogdet(precision)[1]
        deviance += squares / variance + count * np.log(variance)
        return -deviance / 2, self.chained(
            point,
            (squares / variance - count) / (2 * variance),
            (pulls.sum(axis=0), pulls.T @ past, (pulls.T @ pulls - len(shocks) * precision) / 2),
            YieldMap(errors.sum(axis=0) / variance, errors.T @ factors / variance),
        )
