"""The fitted model and its forecaster. The factors are the shadow rate, x2 and x3."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.errors import ShortSample
from macroterm.fitted import parameters as tables
from macroterm.fitted.model import FittedModel, on_months, usual_maturities
from macroterm.fitted.status import FitStatus
from macroterm.models.curve_model import CurveModel
from macroterm.models.shadow_rate.coordinates import HIGHEST_ROOT
from macroterm.models.shadow_rate.estimation import Maximum, maximise, standard_errors
from macroterm.models.shadow_rate.forwards import Forwards, default_bound, forward_rates
from macroterm.models.shadow_rate.likelihood import Filtered
from macroterm.models.shadow_rate.pricing import (
    LOWER,
    SHADOW_LOADINGS,
    Parameters,
    expected_curve,
    priced_curve,
)
from macroterm.models.shadow_rate.settings import ShadowRateSettings
from macroterm.numerics.var import Var
from macroterm.panels.known import Known
from macroterm.panels.monthly_curve import within_reach

MIN_MONTHS = 60
NAMES = ("shadow_rate", "x2", "x3")
_ROTATION = np.vstack([SHADOW_LOADINGS, np.eye(3)[1:]])


@dataclass(frozen=True)
class ShadowRateFit:
    """An estimate with its data. `yields` is the quoted curve, as far as `forwards` reach."""

    yields: pd.DataFrame
    forwards: Forwards
    bound: float
    maximum: Maximum

    @property
    def parameters(self) -> Parameters:
        return self.maximum.parameters

    @property
    def status(self) -> FitStatus:
        status, root = self.maximum.status, self.parameters.dynamics.largest_root
        notes = [status.note, f"explosive VAR (root {root:.4f})" if root > 1 else ""]
        if on_bound := bool(self.parameters.roots.max() > HIGHEST_ROOT):
            notes.append("a risk-neutral root is on its bound of one")
        return replace(status, note="; ".join(filter(None, notes)), on_bound=on_bound)

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        """The fitted model. Each month's factors are filtered from the forward rates up to it."""
        at, longest = self.parameters, int(self.forwards.ahead.max())
        filtered, shift = Filtered(at, self.forwards, self.bound), np.array([at.level, 0, 0])
        feedback = _ROTATION @ at.feedback @ np.linalg.inv(_ROTATION)
        covariance = _ROTATION @ at.dynamics.covariance @ _ROTATION.T
        return FittedModel(
            names=NAMES,
            dynamics=Var(shift + _ROTATION @ at.intercept - feedback @ shift, feedback, covariance),
            states=shift + filtered.factors @ _ROTATION.T,
            curve=priced_curve(at, self.bound, longest).in_terms_of(shift, _ROTATION),
            observed=on_months(self.yields if yields is None else yields, self.yields.index),
            maturities=usual_maturities(self.yields.columns.tolist()),
            roll_months=1,
            status=self.status,
            parameter_table=self._parameter_table,
            state_covariance=lambda: _ROTATION @ filtered.covariances @ _ROTATION.T,
            priced=np.isfinite(self.forwards.rates).sum(axis=1) > 0,
            premium_free=expected_curve(at, self.bound, longest).in_terms_of(shift, _ROTATION),
        )

    def _parameter_table(self) -> pd.DataFrame:
        """The estimates and their errors, in the factors and symbols of `pricing.py`."""
        at, factors = self.parameters, ("x1", "x2", "x3")
        lower = np.ravel_multi_index(LOWER, (3, 3))
        estimates = [
            tables.labelled("mu", at.intercept, factors),
            tables.labelled("rho", at.feedback, factors, factors),
            tables.labelled("rho_Q", at.roots, (1, 2)),
            tables.labelled("Sigma", at.volatility, factors, factors).iloc[lower],
            tables.labelled("delta_0", at.level),
            tables.labelled("sqrt_omega", at.error_deviation),
            tables.labelled("bound", self.bound),
        ]
        errors = standard_errors(at, self.forwards, self.bound)
        return tables.table(pd.concat(estimates), np.append(errors, np.nan))


def fit(
    known: Known, settings: ShadowRateSettings, earlier: ShadowRateFit | None = None
) -> ShadowRateFit:
    """The estimated model. `earlier`, a fit to a slightly shorter sample, is the search's start."""
    known.require_months(MIN_MONTHS, "the shadow rate model")
    forwards = forward_rates(known.yields, settings.months_ahead)
    complete = np.flatnonzero(~np.isnan(forwards.rates).any(axis=1))
    if (pairs := int((np.diff(complete) == 1).sum())) < MIN_MONTHS // 2:
        raise ShortSample(
            f"The shadow rate model needs {MIN_MONTHS // 2} pairs of successive months that have "
            f"all its forward rates, and there are {pairs}."
        )
    yields = within_reach(known.yields, forwards.ahead[-1] + 1)
    bound = default_bound(yields, forwards.ahead) if settings.bound is None else settings.bound
    start = earlier.maximum if earlier and earlier.maximum.status.converged else None
    return ShadowRateFit(
        yields, forwards, bound, maximise(forwards, bound, settings.max_iterations, start)
    )


class ShadowRate(CurveModel):
    """The forecaster `shadow_rate`. Each origin's search starts from the last one's maximum."""

    def __init__(self, settings: ShadowRateSettings) -> None:
        self.settings = settings
        self._earlier: ShadowRateFit | None = None

    def estimate(self, known: Known) -> ShadowRateFit:
        self._earlier = fit(known, self.settings, self._earlier)
        return self._earlier
