"""The series that the model is fitted to, and the checks that they can carry it."""

import numpy as np
import pandas as pd

from macroterm.errors import ShortSample
from macroterm.numerics.components import standardised
from macroterm.panels.known import Known
from macroterm.settings.studies.macro_yields import MacroYieldsModel

LEAST_MONTHS = 60
LEAST_OBSERVATIONS = 24


def joined_so_far(known: Known, settings: MacroYieldsModel) -> MacroYieldsModel:
    """`settings` without the series that are still constant or lack `join_after` values."""
    if not (settings.join_after and settings.series):
        return settings
    table = known.series(settings.series)
    ready = table.columns[(table.count() >= settings.join_after) & (table.max() > table.min())]
    if len(ready) == len(settings.series):
        return settings
    if len(ready) < 2:
        raise ShortSample(
            f"Fewer than two series of macro_yields vary and have {settings.join_after} values "
            "yet. Use a longer sample, or lower `macro_yields.model.join_after`."
        )
    series = {name: settings.series[name] for name in ready}
    factors = min(settings.macro_factors, len(series) - 1)
    return settings.variant(series=series, macro_factors=factors)


def model_data(known: Known, settings: MacroYieldsModel) -> pd.DataFrame:
    """The series z_t by month: the yields, headed by maturity, then the transformed macro data."""
    model = "macro_yields" if settings.series else "only_yields"
    known.require_months(LEAST_MONTHS, model)
    data = known.curve(settings.maturities)
    if settings.series:
        data = pd.concat([data, known.series(settings.used_series)], axis=1)
    if problem := _problem(data, len(settings.maturities)):
        raise ShortSample(
            f"From {data.index[0]} to {known.origin}, {problem}. Use a longer sample for {model}, "
            "or change `maturities` or `series` under `macro_yields.model`."
        )
    return data


def _problem(data: pd.DataFrame, yields: int) -> str | None:
    values = data.to_numpy(dtype=float)
    names = [f"the {maturity}-month yield" for maturity in data.columns[:yields]]
    names += list(data.columns[yields:])
    for name, column in zip(names, values.T, strict=True):
        observed = column[np.isfinite(column)]
        if len(observed) < LEAST_OBSERVATIONS:
            return f"{name} has {len(observed)} values, and {LEAST_OBSERVATIONS} are needed"
        if np.ptp(observed) <= 1e-10 * np.abs(observed).max():
            return f"{name} never changes"
    # A factor would do nothing but fit the pair exactly.
    scaled = np.nan_to_num(standardised(values))
    scaled /= np.linalg.norm(scaled, axis=0)
    for first, second in np.argwhere(np.triu(np.abs(scaled.T @ scaled) > 1 - 1e-12, k=1)):
        if second >= yields:
            return f"{names[first]} and {names[second]} are the same series"
    return None
