"""`favar_anchored`: the FAVAR's forecast plus today's pricing error."""

from dataclasses import dataclass, replace

import pandas as pd

from macroterm.fitted.forecast import forecast
from macroterm.fitted.model import FittedModel
from macroterm.models.favar.forecaster import Favar
from macroterm.models.favar.model import FavarFit
from macroterm.models.interface import Forecast, Request
from macroterm.panels.known import Known


@dataclass(frozen=True)
class AnchoredFit(FavarFit):
    """The same estimates, with pricing errors that are expected to stay."""

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        return replace(super().as_model(yields), error_rule="stay")


class FavarAnchored(Favar):
    """It starts from today's curve, which the FAVAR itself can miss by a point or more."""

    def estimate(self, known: Known) -> AnchoredFit:
        return AnchoredFit(**vars(super().estimate(known)))

    def forecast(self, known: Known, request: Request) -> Forecast:
        """Without a term premium, which would be the FAVAR's over again."""
        model = self.fit(known)
        return Forecast(forecast(model, request.horizons, request.maturities), status=model.status)
