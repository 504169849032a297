"""Every fit to the whole sample, each made once and recorded."""

import logging

import numpy as np
import pandas as pd

from macroterm.fitted.status import FitStatus
from macroterm.models.macro_yields.data import model_data
from macroterm.models.macro_yields.fit import MacroYieldsFit, WarmStart, fit_data
from macroterm.panels.known import Known
from macroterm.race.rows import fit_rows
from macroterm.settings.studies.macro_yields import MacroYieldsModel

log = logging.getLogger(__name__)


class Estimates:
    """Fits on demand. One that fails or does not converge is None, and so enters no table."""

    def __init__(self, known: Known) -> None:
        self._known = known
        self._fits: dict[str, MacroYieldsFit | None] = {}
        self._statuses: list[tuple[str, FitStatus]] = []

    def get(self, name: str, settings: MacroYieldsModel) -> MacroYieldsFit | None:
        """The fit from the two-step start, made once. A new one is recorded under `name`."""
        key = settings.model_dump_json()
        if key not in self._fits:
            self._fits[key] = self.restart(name, settings, None)
        return self._fits[key]

    def restart(
        self, name: str, settings: MacroYieldsModel, start: WarmStart | None
    ) -> MacroYieldsFit | None:
        """A new fit from `start`, recorded under `name`."""
        try:
            fitted = fit_data(model_data(self._known, settings), settings, start)[0]
        except np.linalg.LinAlgError as error:
            log.warning("The fit of %s failed", name, exc_info=True)
            self._statuses.append((name, FitStatus(False, note=f"LinAlgError: {error}")))
            return None
        self._statuses.append((name, fitted.status))
        return fitted if fitted.status.converged else None

    def records(self) -> pd.DataFrame:
        """The rows of fits.csv for all the fits so far."""
        origin = [self._known.origin]
        return pd.concat(
            fit_rows(f"in_sample.{name}", origin, [status]) for name, status in self._statuses
        ).reset_index(drop=True)
