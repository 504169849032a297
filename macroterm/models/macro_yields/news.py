"""What each new value did to the forecast, at fixed parameters (Banbura and Modugno, 2014).

The smoother is linear in the data. A new value that equals its expectation changes nothing, so the
change of forecast is a sum of surprises, each with a weight.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.fitted.forecast import forecast
from macroterm.models.interface import Release, Request
from macroterm.models.macro_yields.expectation import Smoother
from macroterm.models.macro_yields.fit import MacroYieldsFit
from macroterm.panels.known import Known
from macroterm.panels.transforms import unit_of


@dataclass(frozen=True)
class HeldFit:
    """A fit's parameters and standardisation, applied to other data."""

    fit: MacroYieldsFit
    request: Request

    def forecast(self, known: Known) -> pd.DataFrame:
        """Expected yields from the last month of `known`: horizons by maturities, in percent."""
        return self._forecast(self._standardised(known), known)

    def releases(self, before: Known, after: Known) -> list[Release]:
        """Each value that `after` adds to `before`, with its effect. Shared values must agree."""
        new = self._standardised(after)
        old = self._standardised(before).reindex(new.index)
        then, at = self._smoothed(old), self.fit.parameters
        expected = at.intercept + then.factors.to_numpy() @ at.loadings.T + then.idiosyncratic
        fresh = (new.notna() & old.isna()).to_numpy()
        calm = old.mask(fresh, expected)
        unmoved, (centres, units) = self._forecast(calm, after), self.fit.scales
        found = []
        for row, column in np.argwhere(fresh):
            moved, series = calm.copy(), new.columns[column]
            moved.iloc[row, column] = new.iloc[row, column]
            pair = np.array([new.iloc[row, column], calm.iloc[row, column]])
            value, guess = (centres[column] + units[column] * pair).tolist()
            transform = self.fit.settings.series.get(series)
            unit = unit_of(transform) if transform else "percent"
            effect = self._forecast(moved, after) - unmoved
            found.append(Release(series, new.index[row], value, guess, unit, effect))
        return found

    def _standardised(self, known: Known) -> pd.DataFrame:
        """The series of `known` in the fit's units. One that a later vintage lacks is NaN."""
        settings, (centres, units) = self.fit.settings, self.fit.scales
        present = {name: how for name, how in settings.used_series.items() if name in known.macro}
        parts = [known.curve(settings.maturities), *([known.series(present)] if present else [])]
        return (pd.concat(parts, axis=1).reindex(columns=self.fit.data.columns) - centres) / units

    def _smoothed(self, data: pd.DataFrame) -> MacroYieldsFit:
        at = self.fit.parameters
        found = Smoother(data.to_numpy(), at.factor_count)(at)
        return replace(
            self.fit,
            data=data,
            factors=pd.DataFrame(found.factors, data.index, self.fit.factors.columns),
            idiosyncratic=pd.DataFrame(found.idiosyncratic, data.index, data.columns),
        )

    def _forecast(self, data: pd.DataFrame, known: Known) -> pd.DataFrame:
        model = self._smoothed(data).as_model(known.yields)
        return forecast(model, self.request.horizons, self.request.maturities)
