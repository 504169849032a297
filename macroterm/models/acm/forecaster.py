"""`acm` and `acm_corrected` in the race."""

from functools import lru_cache

from macroterm.models.acm.model import AcmFit, fit
from macroterm.models.acm.settings import AcmSettings
from macroterm.models.curve_model import CurveModel
from macroterm.panels.known import Known


class Acm(CurveModel):
    """The mean and persistence of rates need all of history, whatever the race's start."""

    def __init__(self, settings: AcmSettings) -> None:
        self.settings = settings

    def estimate(self, known: Known) -> AcmFit:
        return _shared_fit(known, self.settings)


class AcmCorrected(Acm):
    """The same with the VAR's small-sample bias removed."""

    def estimate(self, known: Known) -> AcmFit:
        return super().estimate(known).corrected()


@lru_cache(maxsize=12)  # a year of origins
def _shared_fit(known: Known, settings: AcmSettings) -> AcmFit:
    return fit(known.whole_curve, known.macro, settings)
