"""How many lags price yields, and how many forecast the factors: section 5.3, Table 2."""

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.exhibits import Findings, Table
from macroterm.models.canonical.estimate import criteria, lag_criteria
from macroterm.models.canonical.observations import Observations, complement
from macroterm.numerics.regression import ols
from macroterm.numerics.var import lagged
from macroterm.studies.canonical.families import BASIS_POINTS, LABELS, Fits

FAMILIES = ("GM3_g", "GM3_g_pi", "GM4_g_pi")
ORDERS = (1, 6, 12)


def lag_structure(fits: Fits) -> Findings:
    """Table 2, and the orders that AIC and BIC pick under each measure."""
    errors, chosen = {}, {}
    figures: dict[str, float] = {}
    for family in FAMILIES:
        data = fits[family]["FVn"].data
        for order in ORDERS:
            residuals = ols(data.yields, _current_and_past(data, order)).residuals
            rmse = np.sqrt(np.mean(residuals**2, axis=0))
            row = BASIS_POINTS * pd.Series(rmse, data.maturities)
            errors[LABELS[family], order] = row
            stem = f"{family}.rmse_bp" + (f".q{order}" if order > 1 else "")
            figures |= {f"{stem}.{maturity}": value for maturity, value in row.items()}
        picks = {"q": _pricing_criteria(data).idxmin(), "p": lag_criteria(data.factors).idxmin()}
        chosen[LABELS[family]] = pd.concat(picks).rename(str.upper, level=1)
        for measure, pick in picks.items():
            figures |= {f"{family}.{measure}.{name}": float(lags) for name, lags in pick.items()}
    tables = (
        Table(
            "table_2",
            "Errors of projecting yields on current and lagged risk factors, basis points",
            pd.DataFrame(errors).T.rename_axis(index=["family", "q"], columns="maturity"),
            note="Root mean squared errors with the factors of the latest q months as regressors.",
            digits=1,
        ),
        Table(
            "lag_orders",
            "Lag orders chosen by AIC and BIC",
            pd.DataFrame(chosen).T.rename_axis("family"),
            note="q counts the months of factors that price yields, among Table 2's choices and "
            "with an unrestricted covariance of the errors. p is the order of the historical VAR.",
            digits=0,
        ),
    )
    return Findings(tables=tables, figures=figures)


def _current_and_past(data: Observations, order: int) -> Array:
    factors = data.factors
    return np.hstack([factors, lagged(factors, order)[:, : -factors.shape[1]]])


def _pricing_criteria(data: Observations) -> pd.DataFrame:
    """The state's own portfolios fit perfectly, so only the others count."""
    regressors, size = _current_and_past(data, max(ORDERS)), len(data.names)
    rows = np.isfinite(regressors).all(axis=1)
    others = data.yields[rows] @ complement(data.weights).T
    return criteria({order: ols(others, regressors[rows, : size * order]) for order in ORDERS})
