"""`favar` and `macro_var` in the race."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from macroterm.fitted.forecast import forecast
from macroterm.models.curve_model import CurveModel
from macroterm.models.favar.model import FavarFit, fit_favar, fit_macro_var
from macroterm.models.favar.states import completed, extract_factors, named_series
from macroterm.models.held import Held
from macroterm.models.interface import Request
from macroterm.panels.known import Known
from macroterm.settings.studies.favar import FavarModel

Estimator = Callable[[Known, FavarModel, FavarFit | None], FavarFit]

# Two models' fits for a year of origins, each behind what it was made from.
_RECENT: deque[tuple[Known, FavarFit | None, Estimator, FavarModel, FavarFit]] = deque(maxlen=24)


class Favar(CurveModel):
    """The no-arbitrage VAR of the macro panel's principal components and the short rate.

    The zeros among the prices of risk carry over from one origin to the next.
    """

    _fit = staticmethod(fit_favar)

    def __init__(self, settings: FavarModel) -> None:
        self.settings = settings
        self._earlier: FavarFit | None = None

    def estimate(self, known: Known) -> FavarFit:
        fit = _shared_fit(self._fit, known, self.settings, self._earlier)
        self._earlier = fit if fit.status.converged else None
        return fit

    def held(self, known: Known, request: Request) -> Held:
        fit = self.estimate(known)

        def from_data(data: Known) -> pd.DataFrame:
            yields = data.curve(self.settings.maturities)
            states = np.column_stack([self._macro_states(known, data), yields.iloc[:, 0]])
            filled = pd.DataFrame(completed(states, fit.var), yields.index, fit.states.columns)
            model = replace(fit, states=filled, yields=yields).as_model(data.yields)
            return forecast(model, request.horizons, request.maturities)

        return Held(from_data)

    def _macro_states(self, known: Known, applied_to: Known) -> pd.DataFrame:
        return extract_factors(known, self.settings, applied_to).scores


class MacroVar(Favar):
    """The same with a few named macro series."""

    _fit = staticmethod(fit_macro_var)

    def _macro_states(self, known: Known, applied_to: Known) -> pd.DataFrame:
        return named_series(known, self.settings, applied_to)


def _shared_fit(
    estimator: Estimator, known: Known, settings: FavarModel, earlier: FavarFit | None
) -> FavarFit:
    """The race gives `favar` and `favar_anchored` the same `known`, so one fit serves both."""
    for data, start, *recipe, fit in _RECENT:
        if data is known and start is earlier and recipe == [estimator, settings]:
            return fit
    fit = estimator(known, settings, earlier)
    _RECENT.append((known, earlier, estimator, settings, fit))
    return fit
