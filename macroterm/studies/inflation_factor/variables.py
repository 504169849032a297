"""The application's variables and samples (section 3.1), in decimals, and their names in tables."""

from dataclasses import dataclass

import pandas as pd

from macroterm.errors import ShortSample
from macroterm.models.inflation_factor.forecaster import as_published, cochrane_piazzesi
from macroterm.models.inflation_factor.model import InflationFactorFit, fit_rates
from macroterm.models.interface import HOLDING
from macroterm.panels.known import Known
from macroterm.panels.returns import excess_returns
from macroterm.settings.studies.inflation_factor import (
    InflationFactorModel,
    InflationFactorStudy,
    Method,
)

MIN_IN_SAMPLE = 60
SHORT_NAMES: dict[Method, str] = {
    "kalman": "ik",
    "principal_component": "pca",
    "factor_analysis": "fa",
}
LABELS = {
    "intercept": "Intercept",
    "cp": "CP factor",
    **{
        f"{moment}_{short}": f"{moment.capitalize()} ({short.upper()})"
        for short in SHORT_NAMES.values()
        for moment in ("level", "variance")
    },
}
METHOD_NAMES = {
    "average": "Simple average",
    "cross_section": "Cross-section OLS",
    "factor_analysis": "Factor analysis",
    "principal_component": "Principal component",
    "kalman": "Iterated Kalman",
}


@dataclass(frozen=True)
class Variables:
    """`returns` (by maturity) and `predictors` (named as in LABELS), both dated at purchase.

    Regressions use `in_sample`, and are judged on `holdout`.
    """

    returns: pd.DataFrame
    predictors: pd.DataFrame
    in_sample: pd.PeriodIndex
    holdout: pd.PeriodIndex


def bond_name(maturity: int) -> str:
    return f"{maturity // 12}-year" if maturity % 12 == 0 else f"{maturity}-month"


def extract(
    rates: pd.DataFrame, settings: InflationFactorModel, method: Method
) -> InflationFactorFit:
    """The factor by one method. As in Table 1, the principal component is always centred."""
    demean = settings.demean or method == "principal_component"
    return fit_rates(rates, settings.model_copy(update={"method": method, "demean": demean}))


def predictors_of(
    factors: dict[Method, InflationFactorFit], known: Known, last_purchase: pd.Period | None = None
) -> pd.DataFrame:
    """The predictors by month, named as in LABELS. CP is fitted on bonds up to `last_purchase`."""
    cp = cochrane_piazzesi(known.yields, last_purchase).rename("cp") / 100
    inflation = [
        as_published(factors[method], known).add_suffix(f"_{short}")
        for method, short in SHORT_NAMES.items()
        if method in factors
    ]
    return pd.concat([cp, *inflation], axis=1)


def variables_of(
    known: Known, factors: dict[Method, InflationFactorFit], settings: InflationFactorStudy
) -> Variables:
    """The variables of the bonds with enough returns. The last complete months are held out."""
    available = known.yields.dropna(axis=1, how="all").columns
    priced = [n for n in settings.maturities if n in available and n - HOLDING in available]
    returns = excess_returns(known.yields, priced, HOLDING) / 100
    predictable = predictors_of(factors, known).notna().all(axis=1)
    needed = settings.holdout_months + MIN_IN_SAMPLE
    returns = returns.loc[:, returns[predictable].count() >= needed]
    complete = returns.index[predictable & returns.notna().all(axis=1)]
    if returns.empty or len(complete) < needed:
        raise ShortSample(
            f"The inflation factor's regressions need {needed} months with prices and 12-month "
            f"returns on a bond of {', '.join(map(str, settings.maturities))} months, and the "
            f"sample from {known.yields.index[0]} to {known.origin} has fewer. Lengthen it, or "
            "change `inflation_factor.maturities` or `inflation_factor.holdout_months`."
        )
    holdout = complete[-settings.holdout_months :]
    first = predictable.idxmax()
    returns = returns.loc[first : holdout[-1]]
    predictors = predictors_of(factors, known, holdout[0] - 1).loc[first : holdout[-1]]
    return Variables(returns, predictors, returns.index[returns.index < holdout[0]], holdout)
