"""The public Python API, which docs/python.md describes. Every other module is internal."""

from macroterm import __version__
from macroterm.api.data import bundled_data, known, read_macro, read_vintages, read_yields
from macroterm.api.fit import Fit
from macroterm.api.models import (
    fit_acm,
    fit_canonical,
    fit_favar,
    fit_inflation_factor,
    fit_macro_risks,
    fit_macro_yields,
    fit_model,
    fit_shadow_rate,
    load_fit,
)
from macroterm.api.racing import Race, race
from macroterm.api.viewing import View, view
from macroterm.errors import ConvergenceWarning, FitWarning, InputError, MaturityWarning
from macroterm.fitted.premia import TermPremia
from macroterm.fitted.status import FitStatus
from macroterm.models.interface import Forecast, Request
from macroterm.panels.known import Known

__all__ = [
    "ConvergenceWarning",
    "Fit",
    "FitStatus",
    "FitWarning",
    "Forecast",
    "InputError",
    "Known",
    "MaturityWarning",
    "Race",
    "Request",
    "TermPremia",
    "View",
    "__version__",
    "bundled_data",
    "fit_acm",
    "fit_canonical",
    "fit_favar",
    "fit_inflation_factor",
    "fit_macro_risks",
    "fit_macro_yields",
    "fit_model",
    "fit_shadow_rate",
    "known",
    "load_fit",
    "race",
    "read_macro",
    "read_vintages",
    "read_yields",
    "view",
]
