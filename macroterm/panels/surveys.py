"""Surveys of forecasters, as one table with a row for each published answer.

`month` is when it came out. `value`, in percent a year, is the expected mean of `variable` from
`first` to `last` months after that month, both included. An answer that is not `fitted` is
only shown.
"""

import numpy as np
import pandas as pd

from macroterm.errors import InputError

QUESTION = ["variable", "first", "last"]
VARIABLES = ("short_rate", "bill_rate", "inflation")
FURTHEST = 360  # months ahead


def checked_surveys(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """The answers in `table`, which has a `date` in place of `month`, in order and without blanks.

    `name` stands for the table in messages.
    """
    if missing := [column for column in ("date", *QUESTION, "value") if column not in table]:
        raise InputError(
            f"{name} lacks `{missing[0]}`. Surveys have the columns date, variable, first, last "
            "and value."
        )
    table = table.dropna(subset="value").reset_index(drop=True)
    dates = pd.to_datetime(table["date"].astype(str), format="ISO8601", errors="coerce")
    rows = table[["first", "last", "value"]].apply(pd.to_numeric, errors="coerce").astype(float)
    rows["fitted"] = table.get("fitted", True)
    rows = rows.assign(month=dates.dt.to_period("M"), variable=table["variable"].astype(str))
    first, last = rows["first"], rows["last"]
    spans = (first >= 0) & (first <= last) & (last <= FURTHEST) & (first % 1 + last % 1 == 0)
    for wrong, fault in (
        (dates.isna(), "`date` must be a date, such as 2024-02-15"),
        (~rows["variable"].isin(VARIABLES), f"`variable` must be one of {', '.join(VARIABLES)}"),
        (~spans, f"`first` and `last` must be whole months ahead, in order, from 0 to {FURTHEST}"),
        (~np.isfinite(rows["value"]), "`value` must be a number"),
        (rows.duplicated(["month", *QUESTION]), "a month can have only one answer to a question"),
    ):
        if wrong.any():
            cells = ", ".join(map(str, table.loc[wrong.idxmax(), ["date", *QUESTION, "value"]]))
            raise InputError(f"{name} has the row ({cells}), but {fault}.")
    if rows.empty:
        raise InputError(f"{name} holds no answers. Give each a row with its `value`.")
    rows = rows[["month", *QUESTION, "value", "fitted"]].astype({"first": int, "last": int})
    return rows.sort_values(["month", *QUESTION], ignore_index=True)
