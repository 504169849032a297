"""The forecaster of any model whose estimates make a `FittedModel`."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Protocol

import pandas as pd

from macroterm.fitted.forecast import forecast
from macroterm.fitted.model import FittedModel
from macroterm.fitted.premia import TermPremia, latest_premium, term_premia
from macroterm.models.interface import Forecast, Request
from macroterm.panels.known import Known


class Estimates(Protocol):
    """A model's own record: a dataclass that `storage.write_record` can hold."""

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        """The fitted model. `yields` is the whole observed curve; by default the fitted part."""


class CurveModel(ABC):
    """A forecaster whose forecasts and premia follow from the estimates of a subclass.

    The subclass takes its `settings` in `__init__`, and defines `estimate`.
    """

    @abstractmethod
    def estimate(self, known: Known) -> Estimates:
        """The model's estimates on `known`. They may start from those of the last call.

        Annotate the class that it returns: `api.load_fit` finds it there.
        """

    def fit(self, known: Known) -> FittedModel:
        return self.estimate(known).as_model(known.yields)

    def forecast(self, known: Known, request: Request) -> Forecast:
        model = self.fit(known)
        return Forecast(
            forecast(model, request.horizons, request.maturities),
            status=model.status,
            term_premium=latest_premium(model, request.maturities),
        )

    def term_premia(self, known: Known, maturities: Sequence[int]) -> TermPremia:
        return term_premia(self.fit(known), maturities)
