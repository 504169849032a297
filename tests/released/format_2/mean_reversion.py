import pandas as pd

from macroterm.api import Forecast, Known, Request


class MeanReversion:
    """Each yield drifts back to its recent average."""

    def __init__(self, half_life: float, window: int = 120) -> None:
        self.half_life, self.window = half_life, window

    def forecast(self, known: Known, request: Request) -> Forecast:
        curve = known.curve(request.maturities)
        average = curve.tail(self.window).mean()
        gap = curve.iloc[-1] - average
        rows = {h: average + gap * 0.5 ** (h / self.half_life) for h in request.horizons}
        return Forecast(yields=pd.DataFrame(rows).T)
