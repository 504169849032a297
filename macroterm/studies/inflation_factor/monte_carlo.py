"""Run the five estimators on simulated paths and measure their errors."""

from collections.abc import Iterator, Sequence
from typing import Any, get_args

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.status import CONVERGED, FitStatus
from macroterm.models.inflation_factor.loadings import Loadings
from macroterm.models.inflation_factor.scores import Estimate, estimate, iterated_filter
from macroterm.numerics.random import stream
from macroterm.progress import progress
from macroterm.settings.studies.inflation_factor import Method
from macroterm.studies.inflation_factor.designs import (
    DESIGNS,
    LOADINGS,
    STANDARDISED_LOADINGS,
    Design,
    Path,
    simulate,
)

METHODS: tuple[Method, ...] = get_args(Method)
MEASURES = ["factor_correlation", "factor_rmse", "volatility_correlation", "volatility_rmse"]
COLUMNS = ["design", "path", "method", *MEASURES, "alpha", "beta", *vars(CONVERGED)]
_TRUE_LOADINGS = Loadings(
    STANDARDISED_LOADINGS, LOADINGS / STANDARDISED_LOADINGS, np.zeros(len(LOADINGS), bool), True
)


def run_paths(numbers: Sequence[int], seed: int, variants: bool = False) -> pd.DataFrame:
    """The estimators' errors, as COLUMNS: a row for each numbered path, design and method.

    `variants` adds columns `<measure>@<variant>` for other readings of the paper's experiment.
    """
    rows = []
    for number in progress(numbers, "inflation_factor: paths"):
        for design in DESIGNS:
            path = simulate(design, stream(seed, f"inflation_factor.{design.name}", number))
            found = _accuracy(path, design if variants else None)
            rows += [{"design": design.name, "path": number, **row} for row in found]
    frame = pd.DataFrame(rows)
    return frame.reindex(columns=[*COLUMNS, *sorted(frame.columns.difference(COLUMNS))])


def _accuracy(path: Path, varied: Design | None) -> Iterator[dict[str, Any]]:
    try:
        estimates = estimate(path.panel, METHODS)
    except (ValueError, ArithmeticError) as error:
        for method in METHODS:
            yield {"method": method, **vars(FitStatus(False, note=str(error)))}
        return
    # Every estimator gives the factor a sample variance near one, so the truth gets it too.
    scale = path.factor.std(ddof=1)
    factor, volatility = path.factor / scale, path.volatility / scale
    for method, found in estimates.items():
        errors = (*_errors(found.level, factor), *_errors(found.garch.variance**0.5, volatility))
        yield {
            "method": method,
            **dict(zip(MEASURES, errors, strict=True)),
            "alpha": found.garch.alpha,
            "beta": found.garch.beta,
            **vars(found.status),
            **(_variants(method, found, path, varied) if varied else {}),
        }


def _variants(method: Method, found: Estimate, path: Path, design: Design) -> dict[str, float]:
    """Errors under other readings. The two-regime process is ours, so its volatility has none."""
    errors = {}
    if method == "factor_analysis":  # library routines centre the data, and so the scores
        centred, factor = found.level - found.level.mean(), path.factor / path.factor.std(ddof=1)
        errors["factor_rmse@centred_scores"] = _errors(centred, factor)[1]
    if design.two_regimes:
        return errors
    fits = {"unscaled_truth": found}
    if method == "kalman":
        fits["true_loadings"] = iterated_filter(path.panel, _TRUE_LOADINGS)
    for name, fit in fits.items():
        if fit.status.converged:
            errors[f"volatility_rmse@{name}"] = _errors(fit.garch.variance**0.5, path.volatility)[1]
    return errors


def _errors(estimated: Array, true: Array) -> tuple[float, float]:
    """Correlation and root mean squared error. A constant estimate has correlation zero."""
    error = estimated - true
    x, y = estimated - estimated.mean(), true - true.mean()
    varies = x @ x > 1e-20 * len(x)
    correlation = x @ y / np.sqrt((x @ x) * (y @ y)) if varies else 0.0
    return float(correlation), float(np.sqrt(error @ error / len(error)))
