"""Growth rates, differences and the outlier screen. No value depends on a later one."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import AS_IS, Outliers, Transform


def transformed_series(macro: MacroPanel, transforms: Mapping[str, Transform]) -> pd.DataFrame:
    """These series of a panel, each transformed unless the panel says that it came so."""
    levels = macro.select(transforms)
    if AS_IS in macro.codes.values():
        done = [name for name in transforms if macro.codes.get(macro.column(name) or "") == AS_IS]
        transforms = {**transforms, **dict.fromkeys(done, AS_IS)}
    return transformed(levels, transforms)


def transformed(levels: pd.DataFrame, transforms: Mapping[str, Transform]) -> pd.DataFrame:
    """The named columns of a monthly table, each transformed.

    `change_N` is the difference over N months and `growth_N` is 100 times the difference of logs,
    not annualised. The numbers 1 to 7 are the codes of McCracken and Ng (2016), without the 100.
    """
    named = levels if levels.columns.tolist() == list(transforms) else levels[list(transforms)]
    values = np.array(named.to_numpy(dtype=float), order="F")
    alike: dict[Transform, list[int]] = {}
    for column, transform in enumerate(transforms.values()):
        alike.setdefault(transform, []).append(column)
    for transform, columns in alike.items():
        series = values[:, columns]
        if transform in (4, 5, 6, "log") or str(transform).startswith("growth"):
            if (series <= 0).any():
                column, row = np.argwhere(series.T <= 0)[0]
                raise InputError(
                    f"{named.columns[columns[column]]} is not positive in {levels.index[row]}, so "
                    f"transformation {transform} cannot take its logarithm. Use level or change_N "
                    "for it."
                )
            series = np.log(series)
        values[:, columns] = _differenced(series, transform)
    return pd.DataFrame(values, levels.index, named.columns, copy=False)


def unit_of(transform: Transform) -> str:
    """In words, what a series with this transformation measures."""
    match str(transform).split("_"):
        case ["1" | "level"] | ["as", "is"]:
            return "the series' own units"
        case ["4" | "log"]:
            return "natural logarithms"
        case ["growth", lag]:
            return f"percent growth over {lag} month{'' if lag == '1' else 's'}"
        case ["change", lag]:
            return f"the change over {lag} month{'' if lag == '1' else 's'}"
    return f"the units of FRED-MD's transformation {transform}"


def _differenced(series: Array, transform: Transform) -> Array:
    if transform == AS_IS:
        return series
    match str(transform).split("_"):
        case ["1" | "4" | "level" | "log"]:
            return series
        case ["2" | "5"]:
            return _change(series, 1)
        case ["3" | "6"]:
            return _change(_change(series, 1), 1)
        case ["7"]:
            return _change(series / _lagged(series, 1), 1)
        case ["change", lag]:
            return _change(series, int(lag))
        case ["growth", lag]:
            return 100 * _change(series, int(lag))
    raise InputError(f"{transform!r} is no transformation: use level, log, change_N or growth_N.")


def _lagged(series: Array, lag: int) -> Array:
    lagged = np.full_like(series, np.nan)
    lagged[lag:] = series[: max(len(series) - lag, 0)]
    return lagged


def _change(series: Array, lag: int) -> Array:
    return series - _lagged(series, lag)


def screened(table: pd.DataFrame, outliers: Outliers) -> pd.DataFrame:
    """`table` with its outliers missing, judged by the medians and quartiles of `table` alone."""
    values = table.to_numpy(dtype=float, copy=True)
    if outliers.drop_months:
        values[table.index.isin(pd.PeriodIndex(outliers.drop_months, freq="M"))] = np.nan
    if outliers.threshold is not None and values.size:
        lower, median, upper = _quartiles(values)
        spread = upper - lower
        # A series that seldom moves has no spread, and each of its moves would count.
        values[(np.abs(values - median) > outliers.threshold * spread) & (spread > 0)] = np.nan
    return pd.DataFrame(values, table.index, table.columns, copy=False)


def _quartiles(values: Array) -> Array:
    """Each column's quartiles, shape (3, columns): np.nanquantile, but faster by one sort."""
    ordered = np.sort(values, axis=0)
    last = np.maximum((~np.isnan(values)).sum(axis=0) - 1, 0)
    position = np.outer([0.25, 0.5, 0.75], last)
    below = np.take_along_axis(ordered, np.floor(position).astype(int), axis=0)
    above = np.take_along_axis(ordered, np.ceil(position).astype(int), axis=0)
    return below + (position % 1) * (above - below)
