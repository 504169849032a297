"""`favar` and `macro_var` in the race."""

from collections import deque
from collections.abc import Callable

from macroterm.models.curve_model import CurveModel
from macroterm.models.favar.model import FavarFit, fit_favar, fit_macro_var
from macroterm.panels.known import Known
from macroterm.settings.favar import FavarModel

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


class MacroVar(Favar):
    """The same with a few named macro series."""

    _fit = staticmethod(fit_macro_var)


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
