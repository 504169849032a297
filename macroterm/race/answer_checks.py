"""Checks of what a forecaster returns, so that a mislabelled table is refused and never scored."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError, first_few
from macroterm.fitted.premia import TermPremia
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import Forecast, Request

BILLS = {1, 2, 3, 4, 6, 9, 12}  # in months; other small labels may well be years


def check_forecast(answer: object, request: Request, who: str) -> None:
    """Refuse a forecast whose labels cannot be right. `who` names the forecaster.

    It may hold other horizons and maturities than were asked for. Axes that are named `horizon`
    and `maturity` are taken at their word.
    """
    who = f"{who}.forecast"
    _check_kind(answer, Forecast, who)
    assert isinstance(answer, Forecast)
    if not answer.status.converged:
        return
    if answer.yields is not None and (fault := _curve_fault(answer.yields, request)):
        raise InputError(
            f"The `yields` that {who} returned {fault}. Expected is a DataFrame with horizons "
            f"among {first_few(request.horizons, 12)} as its index and maturities among "
            f"{first_few(request.maturities, 12)} as its columns, both in months: "
            "pd.DataFrame(values, request.horizons, request.maturities)."
        )
    by_maturity = {"excess_returns": request.return_maturities, "term_premium": request.maturities}
    for name, maturities in by_maturity.items():
        series = getattr(answer, name)
        if series is not None and maturities and (fault := _series_fault(series, maturities)):
            raise InputError(
                f"The `{name}` that {who} returned {fault}. Expected is a Series with maturities "
                f"among {first_few(maturities, 12)} months as its index."
            )


def check_premia(premia: object, origin: pd.Period, maturities: Sequence[int], who: str) -> None:
    """Refuse premia that are not tables of months up to `origin` by maturities in months."""
    who = f"{who}.term_premia"
    _check_kind(premia, TermPremia, who)
    assert isinstance(premia, TermPremia)
    if not premia.status.converged:
        return
    for name in ("expected_short_rate", "term_premium"):
        if fault := _history_fault(getattr(premia, name), origin, maturities):
            raise InputError(
                f"The `{name}` that {who} returned {fault}. Expected is a DataFrame with months "
                f"of known.yields.index as its index and maturities among "
                f"{first_few(maturities, 12)} as its columns."
            )


def picked(table: pd.DataFrame | pd.Series, *labels: Sequence[int]) -> Array:
    """The values at these `labels`, a list for each axis, with NaN for a label that is absent.

    This is `reindex` on arrays. That of pandas takes longer than many a forecast.
    """
    values = np.full([size + 1 for size in table.shape], np.nan)  # the last of each axis is a gap
    values[(slice(-1),) * table.ndim] = table.to_numpy(dtype=float)
    for axis, (given, wanted) in enumerate(zip(table.axes, labels, strict=True)):
        positions = {label: position for position, label in enumerate(given.tolist())}
        values = values.take([positions.get(label, -1) for label in wanted], axis)
    return values


def _check_kind(answer: Any, kind: type, who: str) -> None:
    if not isinstance(answer, kind):
        raise InputError(
            f"{who} returned {type(answer).__name__}. It must return a "
            f"macroterm.api.{kind.__name__}."
        )
    if not isinstance(status := answer.status, FitStatus):  # type: ignore[attr-defined]
        raise InputError(
            f"The `status` that {who} returned is {type(status).__name__}. It must be a "
            "macroterm.api.FitStatus."
        )


def _curve_fault(table: object, request: Request) -> str | None:
    if not isinstance(table, pd.DataFrame):
        return f"is of type {type(table).__name__}"
    if table.empty:
        return None
    if fault := _label_fault(table.index, "rows") or _label_fault(table.columns, "columns"):
        return fault
    # An array without labels has a row for each horizon, or for each month up to the longest.
    unlabelled = len(table) in (len(request.horizons), max(request.horizons))
    if unlabelled and _is_numbered(table.index) and table.index.name != "horizon":
        return f"has rows that are only numbered {first_few(table.index.tolist())}"
    if _is_transposed(table, request):
        return "is transposed, with maturities as rows"
    return _maturity_fault(table.columns, request.maturities) or _value_fault(table)


def _series_fault(series: object, maturities: Sequence[int]) -> str | None:
    if not isinstance(series, pd.Series):
        return f"is of type {type(series).__name__}"
    if series.empty:
        return None
    fault = _label_fault(series.index, "entries")
    return fault or _maturity_fault(series.index, maturities) or _value_fault(series)


def _history_fault(table: object, origin: pd.Period, maturities: Sequence[int]) -> str | None:
    if not isinstance(table, pd.DataFrame):
        return f"is of type {type(table).__name__}"
    if table.empty:
        return None
    if isinstance(table.columns, pd.PeriodIndex):
        return "is transposed, with months as columns"
    if table.index.dtype != pd.PeriodDtype("M"):
        return (
            f"has rows labelled {first_few(table.index.tolist(), 3)}, which are not monthly periods"
        )
    if table.index.has_duplicates or table.index.hasnans or table.index.max() > origin:
        return f"has a month that is repeated, missing or later than {origin}"
    fault = _label_fault(table.columns, "columns", every=True)
    return fault or _maturity_fault(table.columns, maturities) or _value_fault(table)


def _label_fault(axis: pd.Index, what: str, every: bool = False) -> str | None:
    """Some label must be a whole number, or `every` one. Other labels are passed over."""
    labels = axis.tolist()
    whole = (isinstance(label, int | Real) and label % 1 == 0 for label in labels)
    if not (all(whole) if every else any(whole)):
        return f"has {what} labelled {first_few(list(map(repr, labels)))}, not with whole numbers"
    if len(set(labels)) < len(labels):
        return f"has {what} labelled {first_few(labels, 12)}, with one label twice"
    return None


def _maturity_fault(axis: pd.Index, asked: Sequence[int]) -> str | None:
    labels = axis.tolist()
    if set(labels) <= set(asked) or axis.name == "maturity":
        return None
    if (len(labels) <= len(asked) or len(labels) == max(asked)) and _is_numbered(axis):
        return f"has maturities that are only numbered {first_few(labels)}"
    may_be_bills = set(labels) <= BILLS and min(asked) <= max(BILLS)
    if not may_be_bills and all(12 * label in asked for label in labels):
        return f"has the maturities {first_few(labels)}, which look like years"
    return None


def _is_numbered(axis: pd.Index) -> bool:
    return axis.tolist() == list(range(len(axis)))


def _value_fault(table: pd.DataFrame | pd.Series) -> str | None:
    try:
        if table.to_numpy().dtype.kind not in "cmM":
            table.to_numpy(dtype=float)
            return None
    except (TypeError, ValueError):
        pass
    return "holds values that are not real numbers"


def _is_transposed(table: pd.DataFrame, request: Request) -> bool:
    """Whether the rows are the maturities. Many labels are both a horizon and a maturity."""
    if (table.index.name, table.columns.name) == ("maturity", "horizon"):
        return True
    rows, columns = set(table.index.tolist()), set(table.columns.tolist())
    horizons, maturities = set(request.horizons), set(request.maturities)
    if rows == horizons or columns == maturities:
        return False
    if columns == horizons and not horizons <= rows:
        return True
    return rows == maturities and columns <= horizons
