"""The public Python API, which docs/python.md describes. Every other module is internal."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd
from pydantic import TypeAdapter, ValidationError

from macroterm.errors import InputError
from macroterm.fitted.forecast import forecast
from macroterm.fitted.premia import term_premia
from macroterm.models.canonical import estimate as canonical
from macroterm.models.curve_model import Estimates
from macroterm.models.favar import model as favar
from macroterm.models.inflation_factor import model as inflation_factor
from macroterm.models.inflation_factor.prices import known_rates
from macroterm.models.interface import FitStatus, Forecast, Request, TermPremia
from macroterm.models.macro_risks import model as macro_risks
from macroterm.models.macro_yields import fit as macro_yields
from macroterm.panels.calendar import on_full_calendar
from macroterm.panels.known import Known, known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Horizons, Maturities, Sample, Transform
from macroterm.settings.canonical import CanonicalModel
from macroterm.settings.favar import FavarModel
from macroterm.settings.inflation_factor import InflationFactorModel
from macroterm.settings.macro_risks import MacroRisksModel
from macroterm.settings.macro_yields import MacroYieldsModel
from macroterm.settings.problems import checked
from macroterm.sources.describe import read_file
from macroterm.sources.publishers.bundled import bundled_panels

__all__ = [
    "Fit",
    "FitStatus",
    "Forecast",
    "InputError",
    "Known",
    "Request",
    "TermPremia",
    "bundled_data",
    "fit_canonical",
    "fit_favar",
    "fit_inflation_factor",
    "fit_macro_risks",
    "fit_macro_yields",
    "known",
    "read_macro",
    "read_yields",
]

E = TypeVar("E")


@dataclass(frozen=True)
class Fit(Generic[E]):
    """A fitted model. `factors` has a row a period; `estimates` is the model's own record."""

    factors: pd.DataFrame
    status: FitStatus
    estimates: E
    _forecast: Callable[[Sequence[int], Sequence[int]], pd.DataFrame] | None = None
    _term_premia: Callable[[Sequence[int]], TermPremia] | None = None

    def forecast(self, horizons: Sequence[int], maturities: Sequence[int]) -> pd.DataFrame:
        """Expected yields from the sample's last month: horizons by maturities, in percent."""
        if self._forecast is None:
            raise InputError("Yield forecasts come from macro_yields, favar and canonical only.")
        table = self._forecast(_months(Horizons, horizons), _months(Maturities, maturities))
        return table.rename_axis(index="horizon", columns="maturity")

    def term_premia(self, maturities: Sequence[int]) -> TermPremia:
        if self._term_premia is None:
            raise InputError("The inflation factor prices no bonds, so it has no term premia.")
        return self._term_premia(_months(Maturities, maturities))


def read_yields(path: str | os.PathLike[str], daily: bool = False, **settings: Any) -> pd.DataFrame:
    """A zero curve, months by maturities, or with `daily` a row for each of the file's dates.

    `settings` are those of a table in `data.curves`.
    """
    reading = read_file(path, "yields", **settings)
    if not daily:
        return reading.monthly
    if reading.by_date is None:
        raise InputError(f"{os.fspath(path)} is {reading.kind}, which has no daily form.")
    return reading.by_date().rename_axis("date")


def read_macro(
    path: str | os.PathLike[str], **settings: Any
) -> tuple[pd.DataFrame, dict[str, Transform]]:
    """Macro series in levels, and their transformations if the file or `transforms` has them."""
    reading = read_file(path, "macro", **settings)
    return reading.monthly, reading.codes


def bundled_data() -> tuple[pd.DataFrame, pd.DataFrame, dict[str, Transform]]:
    """The bundled curve, macro series (real GDP included) and transformations, for `known`."""
    yields, macro = bundled_panels()
    return yields, macro.levels, macro.codes


def known(
    yields: pd.DataFrame,
    macro: pd.DataFrame | None = None,
    transforms: Mapping[str, Transform] | None = None,
    **sample: Any,
) -> Known:
    """Frames with a row a month, cut to a `start`, `end`, `macro_lag` and `outliers`."""
    curve = _numbers(yields, "yields")
    try:
        curve.columns = pd.Index([int(str(heading)) for heading in curve.columns])
    except ValueError:
        raise InputError("Head the columns of `yields` with maturities in whole months.") from None
    levels = curve[[]] if macro is None else _numbers(macro, "macro").rename(columns=str)
    panel = MacroPanel(levels, dict(transforms or {}))
    return known_at(None, curve.sort_index(axis=1), panel, checked(Sample, sample))


def fit_macro_yields(data: Known, **settings: Any) -> Fit[macro_yields.MacroYieldsFit]:
    """The dynamic factor model of Coroneo, Giannone and Modugno."""
    fit = macro_yields.fit(data, checked(MacroYieldsModel, settings))
    return _of_curve(fit, data)


def fit_favar(data: Known, named_series: bool = False, **settings: Any) -> Fit[favar.FavarFit]:
    """Moench's no-arbitrage FAVAR; with `named_series`, the race's `macro_var`."""
    estimate = favar.fit_macro_var if named_series else favar.fit_favar
    fit = estimate(data, checked(FavarModel, settings))
    return _of_curve(fit, data)


def fit_canonical(
    data: Known,
    estimator: canonical.Estimator = "TSn",
    spanned: bool = True,
    seed: int = 1,
    **settings: Any,
) -> Fit[canonical.CanonicalFit]:
    """The canonical model of Joslin, Le and Singleton (TS, TSn), or its factor-VAR (FV, FVn)."""
    fit = canonical.fit(data, checked(CanonicalModel, settings), estimator, spanned, seed)
    return _of_curve(fit, data)


def fit_inflation_factor(data: Known, **settings: Any) -> Fit[inflation_factor.InflationFactorFit]:
    """The inflation factor of Audrino, Corsi and Filipova, with its conditional variance."""
    model = checked(InflationFactorModel, settings)
    fit = inflation_factor.fit_rates(known_rates(data, model), model)
    return Fit(pd.DataFrame({"level": fit.level, "variance": fit.variance}), fit.status, fit)


def fit_macro_risks(
    data: Known, real_yields: pd.DataFrame | None = None, seed: int = 1, **settings: Any
) -> Fit[macro_risks.MacroRisksFit]:
    """The supply and demand risks of Bekaert, Engstrom and Ermolov, and their term structure."""
    real = None if real_yields is None else known(real_yields).yields
    fit = macro_risks.fit(data, checked(MacroRisksModel, settings), real, seed)
    curve, shocks = fit.curve.status, fit.risks.fits
    bounds = [f"{name}: {bound}" for name, shock in shocks.items() for bound in shock.bounds]
    status = replace(
        curve,
        converged=curve.converged and all(shock.converged for shock in shocks.values()),
        note="; ".join(filter(None, [*bounds, curve.note])),
    )
    return Fit(fit.risks.states.join(fit.risks.shocks), status, fit, None, fit.curve.term_premia)


def _of_curve(estimates: Estimates, data: Known) -> Fit[Any]:
    model = estimates.as_model(data.yields)
    uses = partial(forecast, model), partial(term_premia, model)
    return Fit(model.factors, model.status, estimates, *uses)


def _numbers(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    if frame.columns.has_duplicates:
        raise InputError(f"`{name}` has {frame.columns[frame.columns.duplicated()][0]} twice.")
    try:
        numbers = frame.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must hold numbers only: {error}.") from None
    if np.isinf(numbers.to_numpy()).any():
        raise InputError(f"`{name}` has an infinite value. Correct it, or make it NaN.")
    return on_full_calendar(numbers)


def _months(kind: Any, values: Sequence[int]) -> tuple[int, ...]:
    try:
        return tuple(TypeAdapter(kind).validate_python(tuple(values)))
    except ValidationError as error:
        raise InputError(f"{list(values)} months: {error.errors()[0]['msg']}.") from None
