"""The expectations hypothesis with a constant premium at each horizon and maturity."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.fitted.status import FitStatus
from macroterm.models.expectations.settings import ExpectationsModel
from macroterm.models.interface import Forecast, Held, Request
from macroterm.panels.forwards import forward_yields
from macroterm.panels.known import Known
from macroterm.panels.labels import labels
from macroterm.panels.returns import columns_at


@dataclass(frozen=True)
class ExpectationsFit:
    """`premia`, horizons by maturities, is the mean of the forward rate less the later yield."""

    premia: pd.DataFrame
    status: FitStatus

    def forecast(self, known: Known) -> pd.DataFrame:
        """Expected yields from the last month of `known`, which may be later than the fit's."""
        horizons, maturities = self.premia.index.tolist(), self.premia.columns.tolist()
        forwards = forward_yields(known.yields.iloc[-1:], horizons, maturities)[0]
        return pd.DataFrame(forwards - self.premia.to_numpy(), labels(horizons), labels(maturities))


def estimate(
    known: Known, settings: ExpectationsModel, horizons: Sequence[int], maturities: Sequence[int]
) -> ExpectationsFit:
    """The constant premia: the mean error of the forward rates whose outcome is in `known`."""
    forwards = forward_yields(known.yields, horizons, maturities)
    outcomes = columns_at(known.yields, maturities)
    premia = np.full(forwards.shape[1:], np.nan)
    for row, horizon in enumerate(horizons):
        errors = forwards[:-horizon, row] - outcomes[horizon:]
        counts = np.isfinite(errors).sum(axis=0)
        enough = counts >= settings.min_errors
        premia[row, enough] = np.nansum(errors, axis=0)[enough] / counts[enough]
    status = FitStatus()
    if np.isnan(premia).all():
        status = FitStatus(False, note=f"fewer than {settings.min_errors} past errors are known")
    return ExpectationsFit(pd.DataFrame(premia, labels(horizons), labels(maturities)), status)


@dataclass
class Expectations:
    """The forecaster `expectations`: today's forward rate less its mean past error."""

    settings: ExpectationsModel

    def forecast(self, known: Known, request: Request) -> Forecast:
        fit = estimate(known, self.settings, request.horizons, request.maturities)
        return Forecast(fit.forecast(known), status=fit.status)

    def held(self, known: Known, request: Request) -> Held:
        return Held(estimate(known, self.settings, request.horizons, request.maturities).forecast)
