"""The canonical model in the race: no arbitrage, with exact state portfolios (TSn)."""

import numpy as np

from macroterm.fitted.model import between
from macroterm.fitted.status import FitStatus
from macroterm.models.canonical.estimate import CanonicalFit, lag_order
from macroterm.models.canonical.exact import ExactLikelihood, contenders, search
from macroterm.models.canonical.form import symmetry_breaking
from macroterm.models.canonical.observations import observe
from macroterm.models.curve_model import CurveModel
from macroterm.models.interface import Forecast, Request
from macroterm.numerics.optimise.rescaled import Maximum, follow
from macroterm.panels.known import Known
from macroterm.settings.studies.canonical import CanonicalModel

SEED = 0


class Canonical(CurveModel):
    """The forecaster `canonical`, whose macro factors are spanned by the yields.

    The Kalman filter supplies macro factors that are not yet published. The first origin is
    searched from random starts, and later ones follow each good optimum.
    """

    spanned = True

    def __init__(self, settings: CanonicalModel) -> None:
        self.settings = settings
        self._optima: list[Maximum] = []

    def estimate(self, known: Known) -> CanonicalFit:
        data = observe(known, self.settings, self.spanned)
        likelihood = ExactLikelihood(data, lag_order(data, self.settings), self.spanned)
        optima = contenders([self._warm(likelihood, last) for last in self._optima])
        if not (optima and optima[0].converged):
            optima = search(likelihood, self.settings.starts, SEED)
        self._optima = [found for found in optima if found.converged]
        return CanonicalFit(likelihood.no_arbitrage(optima[0]), data)

    def forecast(self, known: Known, request: Request) -> Forecast:
        own = self.settings.maturities
        if np.isnan(known.curve(own).to_numpy()[-1]).any():
            return Forecast(status=FitStatus(False, note="a yield is missing in this month"))
        if not any(maturity in between(own[0], own[-1]) for maturity in request.maturities):
            return Forecast(status=FitStatus(False, note="no maturity asked for is in its range"))
        return super().forecast(known, request)

    @staticmethod
    def _warm(likelihood: ExactLikelihood, last: Maximum) -> Maximum:
        angles, others = np.split(last.point, [likelihood.count])
        watched = [np.r_[move, 0 * others] for move in symmetry_breaking(angles)]
        return follow(likelihood, last, watched)


class CanonicalUnspanned(Canonical):
    """Macro factors forecast the yield portfolios, and only those price bonds (section 5.2)."""

    spanned = False
