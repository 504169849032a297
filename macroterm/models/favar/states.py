"""The macro states: principal components of a large panel (equation 4), or named series."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError, ShortSample
from macroterm.numerics.components import principal_components, standardised
from macroterm.numerics.state_space.kalman import Filtered, StateSpace, kalman_filter
from macroterm.numerics.var import Var
from macroterm.panels.known import Known
from macroterm.panels.labels import labels
from macroterm.settings.base import Transform
from macroterm.settings.studies.favar import INTEREST_RATES, FavarModel

LEAST_MONTHS = 48  # of a sample, and of a series that enters the components
_SMOOTH: dict[Transform, Transform] = {2: "change_3", 3: "change_12", 5: "growth_3", 6: "growth_12"}


@dataclass(frozen=True)
class Factors:
    """The macro factors: `scores`, months by F1 to Fk, each with unit variance.

    `panel` holds the series that they came from, standardised and, if so set, less the short rate's
    part. `shares` (k,) are the factors' shares of its variance.
    """

    scores: pd.DataFrame
    shares: Array
    panel: pd.DataFrame


def extract_factors(known: Known, settings: FavarModel, applied_to: Known | None = None) -> Factors:
    """Components of the macro data as published in each month. Gaps and late starts are allowed.

    With `applied_to`, they are those of that data, under the means and weights of `known`.
    """
    known.require_months(LEAST_MONTHS, "the FAVAR")
    excluded = _excluded(known, settings)
    recoded = _SMOOTH if settings.transformations == "smooth" else {}
    codes = {name: recoded.get(code, code) for name, code in known.macro.codes.items()}
    codes = {name: code for name, code in codes.items() if name not in excluded}
    table, rate = known.published(codes), known.curve(settings.maturities[:1]).to_numpy()[:, 0]
    own, wanted = slice(len(table)), slice(len(table) if applied_to else 0, None)
    if applied_to:
        present = {name: code for name, code in codes.items() if name in applied_to.macro}
        table = pd.concat([table, applied_to.published(present)])
        rate = np.append(rate, applied_to.curve(settings.maturities[:1]))
    values = table.to_numpy(copy=True)
    if settings.remove_short_rate:
        values[np.isnan(rate)] = np.nan
    usable = np.isfinite(values[own]).sum(axis=0) >= LEAST_MONTHS
    usable &= np.fmax.reduce(values[own]) > np.fmin.reduce(values[own])
    if usable.sum() <= settings.factors:
        raise ShortSample(
            f"{settings.factors} factors need more than {settings.factors} macro series that have "
            f"a transformation code, vary, and have {LEAST_MONTHS} months in {table.index[0]} to "
            f"{known.origin}. The panel has {usable.sum()}. Use a larger panel, a longer sample "
            "or fewer `factors`."
        )
    values = standardised(values[:, usable], own)
    if settings.remove_short_rate:
        values = _without(rate, values, own)
    found = principal_components(values, settings.factors, own)
    # Each factor rises with the panel's average, which holds from one origin to the next.
    signs = np.where(found.loadings.sum(axis=0) < 0, -1.0, 1.0)
    names = labels(f"F{number}" for number in range(1, settings.factors + 1))
    return Factors(
        pd.DataFrame(standardised(found.scores * signs, own), table.index, names).iloc[wanted],
        found.shares,
        pd.DataFrame(values, table.index, table.columns[usable]).iloc[wanted],
    )


def named_series(
    known: Known, settings: FavarModel, applied_to: Known | None = None
) -> pd.DataFrame:
    """The series of `macro_var` as published in each month, standardised over `known`."""
    known.require_months(LEAST_MONTHS, "the macro VAR")
    table = known.published(settings.series)
    if applied_to:
        present = {name: how for name, how in settings.series.items() if name in applied_to.macro}
        return (applied_to.published(present).reindex(columns=table.columns) - table.mean()) / (
            table.std()
        )
    values = table.to_numpy()
    usable = np.isfinite(values).sum(axis=0) >= LEAST_MONTHS // 2
    usable &= np.fmax.reduce(values) > np.fmin.reduce(values)
    if not usable.all():
        raise InputError(
            f"{', '.join(table.columns[~usable])} is constant or has under {LEAST_MONTHS // 2} "
            f"months in {table.index[0]} to {known.origin}. Name other `series` for the macro VAR."
        )
    return pd.DataFrame(standardised(values), table.index, table.columns)


def completed(states: Array, var: Var) -> Array:
    """`states` (T, K) with each gap at its expectation under `var`, given the data to that month.

    Months before the first run of p complete ones stay as they are.
    """
    found = _filtered_gaps(states, var)
    if found is None:
        return states
    filled, later = states.copy(), slice(-len(found.mean), None)
    filled[later] = np.where(
        np.isnan(states[later]), found.mean[:, : states.shape[1]], states[later]
    )
    return filled


def gap_covariance(states: Array, var: Var) -> Array:
    """The covariance (T, K p, K p) of the values that `completed` fills in, with their lags."""
    covariance = np.zeros((len(states), *var.companion().feedback.shape))
    if found := _filtered_gaps(states, var):
        covariance[-len(found.mean) :] = found.covariance
    return covariance


def _filtered_gaps(states: Array, var: Var) -> Filtered | None:
    """The filter from the first gap on, if there is one."""
    whole = np.isfinite(states).all(axis=1)
    runs = np.convolve(whole, np.ones(var.lags))[: len(states)] == var.lags
    gaps = np.flatnonzero(~whole & (runs.cumsum() > 0))
    if not gaps.size:
        return None
    start = np.flatnonzero(runs[: gaps[0]])[-1]
    form, (size, stacked) = var.companion(), var.feedback.shape
    system = StateSpace(
        observation_intercept=np.zeros(size),
        loadings=np.eye(size, stacked),
        noise_variances=np.zeros(size),
        state_intercept=form.intercept,
        transition=form.feedback,
        innovation_covariance=form.covariance,
        initial_mean=np.append(var.forecast(states[: start + 1], 1), _latest(states, start, var)),
        initial_covariance=form.covariance,
    )
    return kalman_filter(system, states[start + 1 :])


def _excluded(known: Known, settings: FavarModel) -> set[str | None]:
    """The panel's headings for `exclude`. Only the default's names may be absent from it."""
    headings = {name: known.macro.column(name) for name in settings.exclude}
    absent = [name for name in headings if headings[name] is None and name not in INTEREST_RATES]
    if absent:
        raise InputError(
            f"The FAVAR's `exclude` names {', '.join(absent)}, which the macro panel lacks. "
            "Correct the name or take it off the list."
        )
    return set(headings.values())


def _latest(states: Array, last: int, var: Var) -> Array:
    """The p - 1 rows up to `last`, newest first."""
    return states[last::-1][: var.lags - 1]


def _without(rate: Array, panel: Array, rows: slice) -> Array:
    """Each column's residuals on the short rate, over its own months (the paper's footnote 3)."""
    rates = np.where(np.isfinite(panel), rate[:, None], np.nan)
    rates -= np.nanmean(rates[rows], axis=0)
    squares = np.maximum(np.nansum(rates[rows] ** 2, axis=0), 1e-12)
    return panel - rates * (np.nansum(rates[rows] * panel[rows], axis=0) / squares)
