"""`shadow_rate` in the race."""

from macroterm.models.curve_model import CurveModel
from macroterm.models.shadow_rate.model import ShadowRateFit, fit
from macroterm.models.shadow_rate.settings import ShadowRateSettings
from macroterm.panels.known import Known


class ShadowRate(CurveModel):
    """Each origin's search starts from the last one's maximum."""

    def __init__(self, settings: ShadowRateSettings) -> None:
        self.settings = settings
        self._earlier: ShadowRateFit | None = None

    def estimate(self, known: Known) -> ShadowRateFit:
        self._earlier = fit(known, self.settings, self._earlier)
        return self._earlier
