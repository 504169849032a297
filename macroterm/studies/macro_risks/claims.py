"""The numbers that decide the claims of the paper's abstract and conclusion."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from macroterm.models.macro_risks.risks import MacroRisks

_GREAT_RECESSION = pd.period_range("2007Q4", "2009Q2", freq="Q")


def history_claims(risks: MacroRisks) -> dict[str, float]:
    """A claim about quarters that the sample lacks is NaN."""
    supply, correlation = risks.shock_variances["supply"], risks.correlation
    seventies, calm, recent = (
        supply[np.isin(supply.index.year, range(*years))].mean()
        for years in ((1970, 1980), (1980, 2005), (2005, 2013))
    )
    demand_within, demand_outside = _peaks(risks.risk_variances["bad_demand"])
    within, outside = _peaks(correlation)
    return {
        "claim.bad_demand_peak": demand_within / demand_outside,
        "claim.supply_risk_eras": float(np.minimum(seventies, recent) / calm),
        "claim.negative_correlation": float((correlation < 0).mean()),
        "claim.correlation_peak": float(np.min([within, within - outside, -correlation.min()])),
    }


def regression_claims(figures: Mapping[str, float]) -> dict[str, float]:
    """From the cells of Tables 4 and 5."""
    cells = defaultdict(lambda: np.nan, figures)
    short, long = (
        1
        - cells[f"table_4.r2_without_risks.{name}.estimate"] / cells[f"table_4.r2.{name}.estimate"]
        for name in ("1_quarter", "10_years")
    )
    states, expectations = (
        cells[f"table_5.r2_without_{name}.10_years.estimate"] for name in ("innovations", "risks")
    )
    return {
        "claim.risks_by_maturity": long - short,
        "claim.risks_predict_returns": states - expectations,
    }


def _peaks(history: pd.Series) -> tuple[float, float]:
    """The highest values within the Great Recession and outside it."""
    within = history.index.isin(_GREAT_RECESSION)
    return float(history[within].max()), float(history[~within].max())
