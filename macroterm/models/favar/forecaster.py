"""The forecasters `favar`, `macro_var` and `favar_anchored`."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.fitted.forecast import forecast
from macroterm.fitted.model import FittedModel
from macroterm.models.curve_model import CurveModel
from macroterm.models.favar.model import FavarFit, fit_favar, fit_macro_var
from macroterm.models.favar.states import completed, extract_factors, named_series
from macroterm.models.interface import Forecast, Held, Request
from macroterm.panels.known import Known
from macroterm.settings.studies.favar import FavarModel

Estimator = Callable[[Known, FavarModel, FavarFit | None], FavarFit]

# The latest fits, each after its data, start, estimator and settings: a year of two models.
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
    """The FAVAR with a few named macro series in the place of the principal components."""

    _fit = staticmethod(fit_macro_var)

    def _macro_states(self, known: Known, applied_to: Known) -> pd.DataFrame:
        return named_series(known, self.settings, applied_to)


@dataclass(frozen=True)
class AnchoredFit(FavarFit):
    """The FAVAR's estimates, with pricing errors that are expected to stay."""

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        return replace(super().as_model(yields), error_rule="stay")


class FavarAnchored(Favar):
    """The FAVAR's forecast plus today's pricing error, which can be a point or more."""

    def estimate(self, known: Known) -> AnchoredFit:
        return AnchoredFit(**vars(super().estimate(known)))

    def forecast(self, known: Known, request: Request) -> Forecast:
        """The forecast without a term premium, which would only repeat the FAVAR's."""
        model = self.fit(known)
        return Forecast(forecast(model, request.horizons, request.maturities), status=model.status)


def _shared_fit(
    estimator: Estimator, known: Known, settings: FavarModel, earlier: FavarFit | None
) -> FavarFit:
    """The fit, made once for `favar` and `favar_anchored`, which get the same `known`."""
    for data, start, *recipe, fit in _RECENT:
        if data is known and start is earlier and recipe == [estimator, settings]:
            return fit
    fit = estimator(known, settings, earlier)
    _RECENT.append((known, earlier, estimator, settings, fit))
    return fit
