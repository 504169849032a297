"""The estimated parameters with their standard errors: Tables 17 and 18."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.exhibits import Findings, Omission, Table
from macroterm.models.macro_yields.fit import MacroYieldsFit
from macroterm.models.macro_yields.parameters import Parameters
from macroterm.studies.macro_yields.bootstrap import Draw
from macroterm.studies.macro_yields.variants import MAIN, figures_of

PAPER_DRAWS = 1000
_ERRORS = (
    "se is the standard deviation over the bootstrap draws that converged, each with its macro "
    "factors rotated and signed to the nearest match of the estimated loadings."
)


def coefficient_tables(fits: Mapping[str, MacroYieldsFit], draws: Sequence[Draw]) -> Findings:
    """Tables 17 and 18 for the main models among `fits`, with errors from the bootstrap `draws`."""
    measurement, state, omitted = {}, {}, []
    for name, fit in fits.items():
        if not name.startswith(MAIN):
            continue
        own = [draw for draw in draws if draw.loadings == fit.settings.loadings]
        good = [draw.parameters for draw in own if draw.parameters]
        factors = list(fit.factors.columns)
        measurement[name] = _with_errors(
            _measurement, fit, good, list(fit.data.columns.astype(str)), [*factors, "a", "B", "R"]
        )
        columns = [
            *(f"A {factor}" for factor in factors),
            "mu",
            *(f"Q {factor}" for factor in factors),
        ]
        state[name] = _with_errors(_state, fit, good, factors, columns)
        part = f"Standard errors with {fit.settings.loadings} loadings"
        if not own:
            remedy = "`macro_yields.both_loadings`" if draws else "`macro_yields.bootstrap_draws`"
            omitted.append(Omission(part, f"Not asked for: see {remedy}."))
        elif len(own) < PAPER_DRAWS:
            omitted.append(
                Omission(part, f"{len(own)} draws, where the paper has {PAPER_DRAWS:,}.")
            )

    of_series = pd.concat(measurement, names=["model", "series", "row"])
    of_factors = pd.concat(state, names=["model", "factor", "row"])
    units = "Yields, named by maturity, are in percent and macro series are standardised."
    figures = figures_of(of_series, "measurement.{}.{}.{}.{}")
    figures |= figures_of(
        of_factors.rename(columns=lambda c: c.replace(" ", "_")), "state.{}.{}.{}.{}"
    )
    return Findings(
        tables=(
            Table(
                "table_17", "Estimates of the measurement equation", of_series, f"{units} {_ERRORS}"
            ),
            Table("table_18", "Estimates of the state equation", of_factors, _ERRORS),
        ),
        omitted=tuple(omitted),
        figures=figures,
    )


def point_estimates(fit: MacroYieldsFit) -> dict[str, float]:
    """The figures of both tables, with `fit` as the main model."""
    return coefficient_tables({MAIN: fit}, []).figures


def _measurement(at: Parameters) -> Array:
    return np.column_stack([at.loadings, at.intercept, at.persistence, at.noise_variance])


def _state(at: Parameters) -> Array:
    return np.column_stack([at.var.feedback, at.var.intercept, at.shock_covariance])


def _with_errors(
    layout: Callable[[Parameters], Array],
    fit: MacroYieldsFit,
    draws: Sequence[Parameters],
    rows: Sequence[str],
    columns: Sequence[str],
) -> pd.DataFrame:
    blocks = {"estimate": layout(fit.parameters)}
    if len(draws) > 1:
        blocks["se"] = np.std([layout(draw) for draw in draws], axis=0, ddof=1).round(12)
    values = np.stack(list(blocks.values()), axis=1).reshape(-1, len(columns))
    return pd.DataFrame(values, pd.MultiIndex.from_product([rows, list(blocks)]), list(columns))
