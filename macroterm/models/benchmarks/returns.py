"""Benchmark forecasts of 12-month excess returns.

`known` ends at the origin, so only returns that had ended by then enter a mean or a regression.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import pandas as pd

from macroterm.fitted.status import FitStatus
from macroterm.models.benchmarks.factors import cp_factor, expected_returns, ln_factor
from macroterm.models.interface import HOLDING, Forecast, Request
from macroterm.panels.known import Known
from macroterm.panels.returns import excess_returns
from macroterm.settings.benchmarks import BenchmarkModel

LEAST_MONTHS = 36 + HOLDING


@dataclass
class HistoricalMean:
    """The expectations hypothesis: each bond's expected excess return is a constant."""

    settings: BenchmarkModel

    def forecast(self, known: Known, request: Request) -> Forecast:
        known.require_months(HOLDING + 1, "historical_mean")
        returns = excess_returns(known.yields, request.return_maturities)
        return Forecast(excess_returns=returns.mean())


@dataclass
class _FactorRegression(ABC):
    settings: BenchmarkModel

    @abstractmethod
    def factors(self, known: Known) -> list[pd.Series]: ...

    def forecast(self, known: Known, request: Request) -> Forecast:
        known.require_months(LEAST_MONTHS, "a regression of excess returns")
        latest = expected_returns(known, self.factors(known), request.return_maturities).iloc[-1]
        if latest.isna().all():
            return Forecast(status=FitStatus(False, note="a predictor is missing in this month"))
        return Forecast(excess_returns=latest)


class CochranePiazzesi(_FactorRegression):
    """Excess returns regressed on one combination of forward rates."""

    def factors(self, known: Known) -> list[pd.Series]:
        return [cp_factor(known)]


class LudvigsonNg(_FactorRegression):
    """Excess returns regressed on one combination of the macro panel's principal components."""

    def factors(self, known: Known) -> list[pd.Series]:
        return [ln_factor(known, self.settings)]


class CpLn(_FactorRegression):
    """Excess returns regressed on both the Cochrane-Piazzesi and the Ludvigson-Ng factor."""

    def factors(self, known: Known) -> list[pd.Series]:
        return [cp_factor(known), ln_factor(known, self.settings)]
