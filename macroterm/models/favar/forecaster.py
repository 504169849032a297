"""`favar` and `macro_var` in the race."""

from macroterm.models.curve_model import CurveModel
from macroterm.models.favar.model import FavarFit, fit_favar, fit_macro_var
from macroterm.panels.known import Known
from macroterm.settings.favar import FavarModel


class Favar(CurveModel):
    """The no-arbitrage VAR of the macro panel's principal components and the short rate.

    The zeros among the prices of risk carry over from one origin to the next.
    """

    _fit = staticmethod(fit_favar)

    def __init__(self, settings: FavarModel) -> None:
        self.settings = settings
        self._earlier: FavarFit | None = None

    def estimate(self, known: Known) -> FavarFit:
        fit = self._fit(known, self.settings, self._earlier)
        self._earlier = fit if fit.status.converged else None
        return fit


class MacroVar(Favar):
    """The same with a few named macro series."""

    _fit = staticmethod(fit_macro_var)
