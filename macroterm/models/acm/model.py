"""The fitted model and its forecasters, with or without the correction of its VAR's bias."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError, ShortSample
from macroterm.fitted import parameters
from macroterm.fitted.model import AffineCurve, FittedModel, between, usual_maturities
from macroterm.fitted.premia import TermPremia
from macroterm.fitted.premium_bands import with_bands
from macroterm.fitted.status import FitStatus, with_root
from macroterm.models.acm import regressions
from macroterm.models.acm.funds_rate import with_funds_rate
from macroterm.models.acm.regressions import Components, Pricing
from macroterm.models.acm.settings import AcmSettings
from macroterm.models.curve_model import CurveModel
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.var import Var
from macroterm.numerics.var_bias import without_bias
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.panels.monthly_curve import (
    REACH,
    MonthlyCurve,
    monthly_curve,
    smoothed,
    within_reach,
)

SCALED_DOWN = "scaled down from an explosive VAR"
MIN_PAIRS = 60
LEAST_LONGEST = 60  # months, for more bonds' returns than factors
USUAL_PRICING_ERROR, MAX_PRICING_ERROR = 0.1, 0.5  # root mean square, in percentage points


@dataclass(frozen=True)
class AcmFit:
    """An estimate with its data. `yields` is the curve as quoted.

    `factors` (T, K) is NaN where a month has too few yields. `smooth` says that the factors are
    those of the smoothed curve.
    """

    yields: pd.DataFrame
    factors: Array
    components: Components
    dynamics: Var
    pricing: Pricing
    status: FitStatus
    smooth: bool = False

    @property
    def longest(self) -> int:
        return len(self.components.mean) + regressions.FIRST_IN_FACTORS - 1

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(f"pc{number + 1}" for number in range(self.factors.shape[1]))

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        """The fitted model, on its own curve, which may begin before the sample's `yields`."""
        priced, states = ~np.isnan(self.factors[:, 0]), self.factors.copy()
        for month in np.flatnonzero(~priced):
            states[month] = self.dynamics.feedback @ states[month - 1] if month else 0
        quoted = [each for each in self.yields.columns.tolist() if each <= self.longest]
        status = self.status
        if SCALED_DOWN in status.note and not status.warning:  # as release 0.2.0 stored it
            status = replace(status, warning=f"it was {SCALED_DOWN}")
        return FittedModel(
            names=self.names,
            dynamics=self.dynamics,
            states=states,
            curve=self._curve(None),
            observed=self.yields,
            maturities=usual_maturities(quoted),
            roll_months=1,
            status=status,
            parameter_table=self._parameter_table,
            priced=priced,
            premium_free=self._curve(self.dynamics),
        )

    def corrected(self) -> "AcmFit":
        """The fit with Phi less its small-sample bias, by the formula of `numerics/var_bias.py`.

        lambda_1 changes by as much as Phi, so Phi - lambda_1 and the fitted yields stay as they
        are. Only their split into expected short rates and a premium moves.
        """
        pairs = len(regressions.paired_months(self.factors))
        feedback = without_bias(self.dynamics.feedback, self.dynamics.covariance, pairs)
        note = self.status.note.replace("explosive VAR", SCALED_DOWN)
        status = replace(self.status, note=note)
        if (root := self.dynamics.largest_root) > 1:
            # The correction's formula holds only for a stationary VAR.
            warning = f"its dynamics were explosive (root {root:.4f}) and had to be scaled down"
            status = replace(status, warning=warning)
        return replace(self, dynamics=replace(self.dynamics, feedback=feedback), status=status)

    def premia_on(
        self, yields: pd.DataFrame, maturities: Sequence[int], draws: int = 0, seed: int = 1
    ) -> TermPremia:
        """The premia of `yields`, which is the same curve on other dates, such as every day."""
        quoted = self.yields.columns[self.yields.notna().any()]
        if absent := [each for each in quoted if each not in yields.columns]:
            raise InputError(
                f"The model was fitted on a curve with the maturity {absent[0]}, which these "
                "yields lack. Fit it on the month-ends of the same curve."
            )
        model = self.as_model()
        curve = monthly_curve(yields[quoted], self.longest).yields
        factors = self.components.of(smoothed(curve) if self.smooth else curve)
        fitted, expected = (
            pd.DataFrame(each.yields_at(factors, maturities), yields.index, list(maturities))
            for each in (model, replace(model, curve=self._curve(self.dynamics)))
        )
        premia = TermPremia.of(yields, fitted, expected, model.status)
        return with_bands(premia, model, factors, draws, seed)

    def _curve(self, dynamics: Var | None) -> AffineCurve:
        whole = self.pricing.yields(self.longest, dynamics)

        def yield_map(maturities: Sequence[int]) -> YieldMap:
            rows = np.array(maturities) - 1
            return YieldMap(whole.intercepts[rows], whole.loadings[rows])

        return AffineCurve(yield_map, between(1, self.longest))

    def _parameter_table(self) -> pd.DataFrame:
        """The estimates. Returns fit almost exactly, so the lambdas have the VAR's errors."""
        names, neutral = self.names, self.pricing.risk_neutral
        before = self.factors[regressions.paired_months(self.factors) - 1]
        errors = parameters.var_errors(self.dynamics, before)

        def of_risk(constant: Array, slopes: Array) -> list[pd.Series]:
            return [
                parameters.labelled("lambda_0", constant, names),
                parameters.labelled("lambda_1", slopes, names, names),
            ]

        estimates = [
            parameters.of_var(self.dynamics, names),
            *of_risk(-neutral.intercept, self.dynamics.feedback - neutral.feedback),
            parameters.labelled("delta_0", neutral.rate_intercept),
            parameters.labelled("delta_1", neutral.rate_loadings, names),
            parameters.labelled("return_variance", self.pricing.return_variance),
        ]
        fixed = replace(errors, intercept=np.full(len(names), np.nan))
        known = [parameters.of_var(fixed, names), *of_risk(errors.intercept, errors.feedback)]
        return parameters.table(pd.concat(estimates), pd.concat(known))


def fit(yields: pd.DataFrame, macro: MacroPanel, settings: AcmSettings) -> AcmFit:
    """The model estimated on `yields`: every month, by maturities in increasing order."""
    if settings.start:
        yields = yields[yields.index >= pd.Period(settings.start, "M")]
    _require_pairs(yields.to_numpy(dtype=float))
    longest = _longest_maturity(yields, settings.longest_maturity)
    yields = within_reach(yields, longest)
    given = monthly_curve(yields, longest)
    _require_pairs(given.yields)
    curve, replaced = with_funds_rate(given, yields.index, macro, settings.funds_rate)
    error, best = _fit_curve(yields, curve, settings.factors, smooth=False)
    notes = [replaced]
    if not error <= USUAL_PRICING_ERROR:
        # Wiggles in a short sample can give the recursion an explosive root.
        smooth_error, smooth = _fit_curve(yields, curve, settings.factors, smooth=True)
        if not error <= 2 * smooth_error:
            error, best = smooth_error, smooth
            notes.append("the curve was smoothed, since the model could not price it as quoted")
    notes += _notes(given, best.dynamics, settings)
    if not error <= MAX_PRICING_ERROR:
        notes.insert(0, f"the model misses yields by {error:.2g} points, so try fewer `factors`")
    status = FitStatus(error <= MAX_PRICING_ERROR, note="; ".join(filter(None, notes)))
    return replace(best, status=with_root(status, best.dynamics.largest_root))


def _fit_curve(
    yields: pd.DataFrame, curve: Array, count: int, smooth: bool
) -> tuple[float, AcmFit]:
    """The root mean square by which the fit misses `curve`, and the fit."""
    used, longest = smoothed(curve) if smooth else curve, curve.shape[1]
    components = regressions.principal_components(used, count)
    factors = components.of(used)
    if not factors.shape[1]:
        raise InputError("The yields never move, so the Adrian-Crump-Moench model has no factor.")
    dynamics, pricing = regressions.three_steps(used, factors)
    bonds, priced = regressions.returned_bonds(longest) - 1, pricing.yields(longest)
    errors = curve[:, bonds] - priced.intercepts[bonds] - factors @ priced.loadings[bonds].T
    error = float(np.sqrt(np.mean(errors[~np.isnan(curve[:, 0])] ** 2)))
    return error, AcmFit(yields, factors, components, dynamics, pricing, FitStatus(), smooth)


def _longest_maturity(yields: pd.DataFrame, limit: int) -> int:
    """The longest bond, up to `limit`, that is ever quoted and that most months come near."""
    seen = ~np.isnan(yields.to_numpy(dtype=float))[:, ::-1]
    tops = yields.columns.to_numpy()[::-1][seen.argmax(axis=1)][seen.any(axis=1)]
    longest = int(min(limit, tops.max(), np.median(tops) / REACH))
    if longest < LEAST_LONGEST:
        raise InputError(
            f"The Adrian-Crump-Moench model needs yields out to {LEAST_LONGEST} months, and this "
            f"curve supports {longest}."
        )
    return longest


def _require_pairs(yields: Array) -> None:
    seen = np.flatnonzero(~np.isnan(yields).all(axis=1))
    if (pairs := int((np.diff(seen) == 1).sum())) < MIN_PAIRS:
        raise ShortSample(
            f"The sample is too short for the Adrian-Crump-Moench model: it needs {MIN_PAIRS} "
            f"monthly returns on the whole curve, and there are {pairs}. Set an earlier `start`, "
            "or a later `first_origin` or `end`."
        )


def _notes(given: MonthlyCurve, dynamics: Var, settings: AcmSettings) -> list[str]:
    notes = []
    if (shortest := given.shortest.max()) > 1:
        notes.append(f"the one-month rate is extrapolated from the {shortest}-month yield")
    if len(dynamics.intercept) < settings.factors:
        notes.append(f"the curve has only {len(dynamics.intercept)} factors")
    if (root := dynamics.largest_root) > 1:
        notes.append(f"explosive VAR (root {root:.4f})")
    if not given.shortest[-1]:
        notes.append("the last month has too few yields, and its factors come from the VAR")
    return notes


class Acm(CurveModel):
    """The forecaster `acm`. It fits the whole curve's history, whatever the race's start."""

    def __init__(self, settings: AcmSettings) -> None:
        self.settings = settings

    def estimate(self, known: Known) -> AcmFit:
        return _shared_fit(known, self.settings)


class AcmCorrected(Acm):
    """The forecaster `acm_corrected`, which is `acm` without its VAR's small-sample bias."""

    def estimate(self, known: Known) -> AcmFit:
        return super().estimate(known).corrected()


@lru_cache(maxsize=12)  # a year of origins
def _shared_fit(known: Known, settings: AcmSettings) -> AcmFit:
    return fit(known.whole_curve, known.macro, settings)
