"""The tables' cells under the ids by which the scorecard knows them."""

import re
from collections.abc import Iterable, Iterator

from macroterm.exhibits import Table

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
    tables = (each for each in exhibits if isinstance(each, Table))
    return {_NAMED.get(key, key): value for table in tables for key, value in _cells(table)}


def _cells(table: Table) -> Iterator[tuple[str, float]]:
    """Each number under an id made of the table's name and the cell's labels."""
    for column, values in table.frame.select_dtypes("number").items():
        for row, value in values.dropna().items():
            labels = [x for key in (row, column) for x in (key if type(key) is tuple else [key])]
            words = (re.sub(r"\W+", "_", str(label)).lower() for label in labels)
            yield ".".join([table.name, *words]), float(value)
