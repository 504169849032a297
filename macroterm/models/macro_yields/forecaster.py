"""The macro-yields and only-yields models in the race."""

from dataclasses import replace

from macroterm.models.curve_model import CurveModel
from macroterm.models.interface import Held, Request
from macroterm.models.macro_yields.data import joined_so_far, model_data
from macroterm.models.macro_yields.fit import MacroYieldsFit, WarmStart, fit_data
from macroterm.models.macro_yields.news import HeldFit
from macroterm.panels.known import Known
from macroterm.settings.studies.macro_yields import MacroYieldsModel


class MacroYields(CurveModel):
    """The forecaster `macro_yields`. Each fit starts from the last's estimates and curvature."""

    def __init__(self, settings: MacroYieldsModel) -> None:
        self.settings = settings
        self._warm: dict[tuple[str, ...], WarmStart] = {}  # by the series that it was fitted to

    def estimate(self, known: Known) -> MacroYieldsFit:
        settings = joined_so_far(known, self.settings)
        data, series = model_data(known, settings), tuple(settings.series)
        warm = self._warm.pop(series, None)  # a fit that fails must not spoil the next
        fitted, ended = fit_data(data, settings, warm)
        if warm and not fitted.status.converged:
            fitted, ended = fit_data(data, settings)
        if fitted.status.converged:
            self._warm[series] = ended
        if waiting := [name for name in self.settings.series if name not in series]:
            notes = [f"too few values yet: {', '.join(waiting)}", fitted.status.note]
            status = replace(fitted.status, note="; ".join(filter(None, notes)))
            return replace(fitted, status=status)
        return fitted

    def held(self, known: Known, request: Request) -> Held:
        fixed = HeldFit(self.estimate(known), request)
        return Held(fixed.forecast, fixed.releases)


class OnlyYields(MacroYields):
    """The forecaster `only_yields`: the macro-yields model without macro series or factors."""

    def __init__(self, settings: MacroYieldsModel) -> None:
        super().__init__(settings.only_yields())
