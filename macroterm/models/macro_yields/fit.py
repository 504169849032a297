"""Fit the macro-yields model to what is known at a date."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.fitted.model import AffineCurve, Errors, FittedModel, MacroSeries, between, on_months
from macroterm.fitted.status import FitStatus, with_root
from macroterm.models.macro_yields.data import joined_so_far, model_data
from macroterm.models.macro_yields.estimation import Estimate, estimate, in_stages, stop_early
from macroterm.models.macro_yields.expectation import Expectation, Smoother
from macroterm.models.macro_yields.identification import normalised
from macroterm.models.macro_yields.inference import (
    filtered_states,
    parameter_table,
    state_covariance,
)
from macroterm.models.macro_yields.parameters import (
    CURVE_FACTORS,
    DECAY_BOUNDS,
    NEAR_BOUND,
    Parameters,
    on_bounds,
)
from macroterm.models.macro_yields.start import TwoStep, restrictions_of, two_step
from macroterm.numerics import nelson_siegel
from macroterm.numerics.affine import YieldMap
from macroterm.panels.known import Known
from macroterm.panels.transforms import unit_of
from macroterm.settings.studies.macro_yields import MacroYieldsModel

# Correlated less than this with the component that its loadings came from, a factor has strayed.
LEAST_CORRELATION = 0.5
LONGEST_MATURITY = 360


@dataclass(frozen=True)
class MacroYieldsFit:
    """An estimated model with its sample.

    data: months by series: the yields in percent, then the standardised macro series.
    factors: months by level, slope, curvature, macro_1, ...; smoothed.
    idiosyncratic: v_t, like `data`; where a value is missing, its expectation.
    logliks: the log-likelihood at the start and after each step.
    centres, units: (N,), by which `data` was standardised. The first release did not store them.
    """

    settings: MacroYieldsModel
    parameters: Parameters
    data: pd.DataFrame
    factors: pd.DataFrame
    idiosyncratic: pd.DataFrame
    logliks: Array
    status: FitStatus
    centres: Array | None = None
    units: Array | None = None

    @property
    def scales(self) -> tuple[Array, Array]:
        """`centres` and `units`. Without them, the series stay standardised."""
        if self.centres is None or self.units is None:
            return np.zeros(self.data.shape[1]), np.ones(self.data.shape[1])
        return self.centres, self.units

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        """The fitted model. Its Nelson-Siegel curve is bounded, so it covers every maturity."""
        at, maturities = self.parameters, self.settings.maturities
        centres, units = self.scales
        macro = {
            name: MacroSeries(
                centres[row] + units[row] * at.intercept[row],
                units[row] * at.loadings[row],
                "standard deviations" if self.units is None else unit_of(transform),
            )
            for row, (name, transform) in enumerate(
                self.settings.used_series.items(), len(maturities)
            )
        }
        names = tuple(self.factors.columns)
        curve = self.data.iloc[:, : len(maturities)] if yields is None else yields
        return FittedModel(
            names=names,
            dynamics=at.var,
            states=self.factors.to_numpy(),
            curve=AffineCurve(self._yield_map, between(1, LONGEST_MATURITY)),
            observed=on_months(curve, self.data.index),
            maturities=maturities,
            roll_months=maturities[0],
            status=self.status,
            parameter_table=partial(parameter_table, at, self.data, names, self.settings),
            error_rule="fade",
            own_series=(*maturities, *macro),
            own_errors=Errors(
                self.idiosyncratic.to_numpy() * units, at.persistence, at.noise_variance * units**2
            ),
            macro=macro,
            state_covariance=lambda: state_covariance(at, self.data.to_numpy(), units),
        )

    def _yield_map(self, maturities: Sequence[int]) -> YieldMap:
        at, own = self.parameters, self.settings.maturities
        loadings = np.zeros((len(maturities), at.factor_count))
        loadings[:, :CURVE_FACTORS] = nelson_siegel.loadings(maturities, at.decay)
        for row, maturity in enumerate(maturities):
            if maturity in own:  # it may load on the macro factors too
                loadings[row] = at.loadings[own.index(maturity)]
        return YieldMap(np.zeros(len(maturities)), loadings)

    def filtered(self) -> "MacroYieldsFit":
        """The same parameters, with each month's states from the data up to that month only."""
        factors, idiosyncratic = filtered_states(self.data.to_numpy(), self.parameters)
        return replace(
            self,
            factors=pd.DataFrame(factors, self.factors.index, self.factors.columns),
            idiosyncratic=pd.DataFrame(idiosyncratic, self.data.index, self.data.columns),
        )


@dataclass(frozen=True)
class WarmStart:
    """Where a neighbouring estimation ended; with `metric` only if it had the same settings."""

    parameters: Parameters
    metric: Array | None = None


def fit(known: Known, settings: MacroYieldsModel | None = None) -> MacroYieldsFit:
    """The estimated model. With `settings.only_yields()` it is the only-yields model."""
    settings = joined_so_far(known, settings or MacroYieldsModel())
    return fit_data(model_data(known, settings), settings)[0]


def fit_data(
    data: pd.DataFrame, settings: MacroYieldsModel, warm: WarmStart | None = None
) -> tuple[MacroYieldsFit, WarmStart]:
    """The fit to a table like that of `model_data`, and a start for a neighbouring sample."""
    values = data.to_numpy(dtype=float, copy=True)
    macro = slice(len(settings.maturities), None)
    centres, units = np.zeros(values.shape[1]), np.ones(values.shape[1])
    centres[macro] = np.nanmean(values[:, macro], axis=0)
    units[macro] = np.nanstd(values[:, macro], axis=0, ddof=1)
    values[:, macro] = (values[:, macro] - centres[macro]) / units[macro]
    anchored = settings.loadings == "anchored"
    first = two_step(values, settings, like=warm.parameters if warm and anchored else None)
    smoother = Smoother(values, first.parameters.factor_count)
    found = reached = _estimate(smoother, first.parameters, settings, warm)
    found, notes = _kept_to_anchors(found, smoother, first, settings) if anchored else (found, [])

    final, at = found.expectation, found.expectation.parameters
    status = _status(found, _bounds_hit(at, data.columns, settings), notes)
    status = replace(status, restarted=found is not reached)
    if settings.estimator == "two_step":
        final = _as_observed(final, first.factors, values)
    elif not anchored:
        final = smoother(normalised(at, final.factors, first.parameters.loadings, settings))
    fitted = MacroYieldsFit(
        settings,
        final.parameters,
        pd.DataFrame(values, data.index, data.columns),
        pd.DataFrame(final.factors, data.index, factor_names(settings)),
        pd.DataFrame(final.idiosyncratic, data.index, data.columns),
        found.logliks,
        status,
        centres,
        units,
    )
    return fitted, WarmStart(at, found.metric)


def factor_names(settings: MacroYieldsModel) -> list[str]:
    macro = [f"macro_{number}" for number in range(1, settings.macro_factors + 1)]
    return [*nelson_siegel.FACTORS, *macro]


def _estimate(
    smoother: Smoother, first: Parameters, settings: MacroYieldsModel, warm: WarmStart | None
) -> Estimate:
    if settings.estimator == "two_step":
        expectation = smoother(first)
        return Estimate(expectation, np.array([expectation.loglik]), converged=True)
    restrictions = restrictions_of(len(first.measurement), settings)
    if settings.estimator == "early_em":
        return stop_early(smoother, first, restrictions, settings.max_iterations)
    start, metric = (warm.parameters, warm.metric) if warm else (first, None)
    if settings.loadings == "anchored":  # they belong to this sample, whatever the start
        start = replace(start, measurement=first.measurement)
    return estimate(
        smoother, start, restrictions, settings.tolerance, settings.max_iterations, metric
    )


def _as_observed(smoothed: Expectation, factors: Array, values: Array) -> Expectation:
    """The two-step factors taken as the truth; the smoother only fills their gaps."""
    at = smoothed.parameters
    factors = np.where(np.isnan(factors), smoothed.factors, factors)
    residuals = values - at.intercept - factors @ at.loadings.T
    residuals = np.where(np.isnan(residuals), smoothed.idiosyncratic, residuals)
    return replace(smoothed, factors=factors, idiosyncratic=residuals)


def _kept_to_anchors(
    found: Estimate, smoother: Smoother, first: TwoStep, settings: MacroYieldsModel
) -> tuple[Estimate, list[str]]:
    """`found`, or a second maximum if its macro factors have strayed; with a note if they had.

    Anchored loadings hold for the factors that they were estimated on. Some maxima with a nearly
    singular Q put a factor to another use, at much the same likelihood, and forecast wildly.
    """
    strayed = _strayed(found, first, settings)
    if not strayed:
        return found, []
    note = f"{', '.join(strayed)} strayed from the anchored loadings"
    if settings.estimator == "em" and found.converged:
        restrictions = restrictions_of(len(first.parameters.measurement), settings)
        second = in_stages(
            smoother, first.parameters, restrictions, settings.tolerance, settings.max_iterations
        )
        if second.converged and not _strayed(second, first, settings):
            return second, [f"second start, as {note} in the first"]
    return found, [note]


def _strayed(found: Estimate, first: TwoStep, settings: MacroYieldsModel) -> list[str]:
    seen = np.isfinite(first.factors).all(axis=1)
    pairs = zip(found.expectation.factors[seen].T, first.factors[seen].T, strict=True)
    return [
        name
        for name, pair in zip(factor_names(settings), pairs, strict=True)
        if name not in nelson_siegel.FACTORS and np.corrcoef(*pair)[0, 1] < LEAST_CORRELATION
    ]


def _status(found: Estimate, bounds: list[str], remarks: list[str]) -> FitStatus:
    """How the search went. The note has any shortfall, `bounds`, explosive root and `remarks`."""
    root = found.expectation.parameters.var.largest_root
    notes = [
        "" if found.converged else "stopped short of a maximum",
        *bounds,
        f"explosive root {root:.4f}" if root > 1 else "",
        *remarks,
    ]
    steps, note = len(found.logliks) - 1, "; ".join(filter(None, notes))
    status = FitStatus(
        found.converged, steps, found.expectation.loglik, note, on_bound=bool(bounds)
    )
    return with_root(status, root)


def _bounds_hit(at: Parameters, series: pd.Index, settings: MacroYieldsModel) -> list[str]:
    variance, persistence = on_bounds(at, settings.variance_floor)
    labels = np.array([name if isinstance(name, str) else f"{name}m" for name in series])
    hits = {"variance at its floor": variance, "persistence at its bound": persistence}
    notes = [f"{bound}: {', '.join(labels[hit])}" for bound, hit in hits.items() if hit.any()]
    if np.linalg.eigvalsh(at.shock_covariance)[0] < settings.variance_floor * (1 + NEAR_BOUND):
        notes.append("an eigenvalue of Q at its floor")
    if settings.estimate_decay and np.isclose(at.decay, DECAY_BOUNDS, rtol=NEAR_BOUND).any():
        notes.append("decay at its bound")
    return notes
