"""`favar_anchored` in the race."""

from macroterm.models.favar.forecaster import Favar
from macroterm.models.interface import Forecast, Request
from macroterm.panels.known import Known


class FavarAnchored(Favar):
    """The FAVAR's forecast plus today's pricing error, so that it starts from today's curve."""

    def forecast(self, known: Known, request: Request) -> Forecast:
        fit = self._fit(known)
        self._earlier = fit if fit.status.converged else None
        today = known.yields.iloc[-1].reindex(request.maturities)
        errors = today - fit.fitted(request.maturities).iloc[-1]
        return Forecast(
            fit.forecast(request.horizons, request.maturities) + errors, None, fit.status
        )
