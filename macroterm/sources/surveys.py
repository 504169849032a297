"""The race's surveys, from the Survey of Professional Forecasters or from a user's table."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from macroterm.errors import InputError
from macroterm.panels.provenance import PanelRecord
from macroterm.panels.surveys import QUESTION, checked_surveys
from macroterm.settings.tables import TableFile
from macroterm.sources.build import input_record
from macroterm.sources.cells.sheet import text_of
from macroterm.sources.fetching.locate import Input
from macroterm.sources.fetching.receipts import why_absent
from macroterm.sources.recognise import read_source
from macroterm.sources.tables.choice import one_a_file, read_tables

_BILLS = {"TBILL3": 2, "TBILL4": 5, "TBILL5": 8, "TBILL6": 11}  # with their first months ahead
_NEXT_YEAR = ["CPI3", "CPI4", "CPI5", "CPI6"]


def read_surveys(path: Path) -> pd.DataFrame:
    """The checked answers in a table with the columns date, variable, first, last and value."""
    options = TableFile(file=str(path), date_column="date")
    [table] = one_a_file(read_tables(options))
    expected = "a table of surveys, with the columns date, variable, first, last and value"
    variable, *numeric = (table.require(name, expected) for name in (*QUESTION, "value"))
    numbers = table.numbers(numeric, options, small=True).values
    rows = pd.DataFrame(numbers, columns=["first", "last", "value"]).assign(
        date=table.dates(options).date, variable=list(map(text_of, table.cells(variable)))
    )
    return checked_surveys(rows, path.name)


def professional_forecasts(means: pd.DataFrame) -> pd.DataFrame:
    """The answers in the survey's `means`, whose rows are the last months of its quarters.

    They come out in the quarter's middle month. A column's number counts quarters, with 2 for
    the survey's own, and the letter D stands for the calendar year three years on.
    """
    for name in (*_BILLS, "TBILLD", "BILL10", *_NEXT_YEAR, "CPI10"):
        if name not in means:
            raise InputError(f"The Survey of Professional Forecasters' files have no {name}.")
    dates = means.index - 1
    questions = [
        *(("bill_rate", first, first + 2, means[name]) for name, first in _BILLS.items()),
        ("bill_rate", 37 - dates.month, 48 - dates.month, means["TBILLD"]),
        ("bill_rate", 1, 120, means["BILL10"]),
        ("inflation", 2, 13, means[_NEXT_YEAR].mean(axis=1, skipna=False)),
        ("inflation", 1, 120, means["CPI10"]),
    ]
    tables = (
        pd.DataFrame(dict(zip((*QUESTION, "value"), each, strict=True))) for each in questions
    )
    rows = pd.concat(table.assign(date=dates) for table in tables)
    # Neighbouring quarters' errors are far from independent, so only every second is fitted.
    rows["fitted"] = ~rows["last"].isin([4, 10])
    return checked_surveys(rows, "The Survey of Professional Forecasters")


def build_surveys(
    inputs: list[Input], missing: Mapping[str, str]
) -> tuple[pd.DataFrame, pd.DataFrame | str, PanelRecord]:
    """The answers, the TIPS curve or the reason for its absence, and the record of their files.

    `missing` says by name why a file cannot be had. Unless that is the TIPS curve, it is an error.
    """
    real: pd.DataFrame | str = pd.DataFrame(index=pd.PeriodIndex([], freq="M"))
    means, records = [], []
    for item in inputs:
        if item.source is None:
            answers = read_surveys(item.path)
            records.append(input_record(item, item.path, str(answers["month"].max())))
            continue
        try:
            if reason := missing.get(item.name) or why_absent(item.path):
                raise InputError(reason)
            reading = read_source(item.source, item.path)
        except InputError as error:
            if item.name != "tips":
                raise
            real = str(error)
            continue
        records.append(input_record(item, item.path, reading.last_date))
        if item.name == "tips":
            real = reading.monthly
        else:
            means.append(reading.monthly)
    if means:
        answers = professional_forecasts(pd.concat(means, axis=1))
    first, last = map(str, answers["month"].iloc[[0, -1]])
    return answers, real, PanelRecord("surveys", first, last, tuple(records))
