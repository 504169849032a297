"""The scorecard's numbers: the tables' cells, and those that decide the paper's claims."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from macroterm.exhibits import Table
from macroterm.models.macro_risks.risks import MacroRisks

_GREAT_RECESSION = pd.period_range("2007Q4", "2009Q2", freq="Q")
# Cells that the scorecard knows by a name of their own.
_NAMED = {
    "equation_9.growth.growth_1.estimate": "mean.growth_lag",
    "equation_9.inflation.survey_inflation_1.estimate": "mean.survey",
    "table_3.growth.standard_deviation.data": "sd.growth",
    "table_3.inflation.standard_deviation.data": "sd.inflation",
    "table_3.inflation.skewness.data": "skew.inflation",
    "table_3.both.correlation.data": "corr",
}


def figures_of(exhibits: Iterable[object]) -> dict[str, float]:
    """Every number in the tables among `exhibits`, by its id in the scorecard."""
    tables = (each for each in exhibits if isinstance(each, Table))
    return {_NAMED.get(key, key): value for table in tables for key, value in _cells(table)}


def _cells(table: Table) -> Iterator[tuple[str, float]]:
    """Each number under an id made of the table's name and the cell's labels."""
    for column, values in table.frame.select_dtypes("number").items():
        for row, value in values.dropna().items():
            labels = [x for key in (row, column) for x in (key if type(key) is tuple else [key])]
            words = (re.sub(r"\W+", "_", str(label)).lower() for label in labels)
            yield ".".join([table.name, *words]), float(value)


def history_claims(risks: MacroRisks) -> dict[str, float]:
    """The numbers of the claims on the risks' history, by id; NaN if the sample lacks the years."""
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
    """The numbers of the claims on yields and returns by id, from Tables 4 and 5's `figures`."""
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
