"""The fitted model, what it says a yield is made of, and its forecaster."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError, ShortSample
from macroterm.fitted import parameters as tables
from macroterm.fitted.model import AffineCurve, FittedModel, between, on_months
from macroterm.fitted.premia import YieldParts, term_premia
from macroterm.fitted.status import FitStatus
from macroterm.models.curve_model import CurveModel
from macroterm.models.survey_anchored import estimation, system
from macroterm.models.survey_anchored.settings import SurveyAnchoredSettings
from macroterm.models.survey_anchored.system import INFLATION, NAMES, SHORT, Observations
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.state_space.kalman import Filtered, StateSpace, kalman_filter
from macroterm.numerics.var import Var
from macroterm.panels.forwards import forward_yields
from macroterm.panels.known import Known
from macroterm.settings.base import AS_IS

LEAST_MONTHS, LEAST_SURVEYS = 60, 8
Z_90 = 1.6448536269514722
STEP = 1e-3  # of the delta method's differences, in standard errors


@dataclass(frozen=True)
class SurveyAnchoredFit:
    """The parameters in `vector`, which were estimated on `sample`, applied to the later `data`."""

    vector: Array
    status: FitStatus
    sample: Observations
    data: Observations

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        """The fitted model. Each month's states are filtered from the data up to it."""
        space, filtered = self._filtered
        quoted, terms = self.data.yields, self.data.maturities

        def rates(maturities: Sequence[int]) -> YieldMap:
            return YieldMap(np.zeros(len(maturities)), self._mean_rates(space, maturities))

        def curve(maturities: Sequence[int]) -> YieldMap:
            # Between the three fitted yields, the premium is a straight line in maturity.
            weights = np.array([np.interp(maturities, terms, unit) for unit in np.eye(3)]).T
            premia = space.loadings[:3] - self._mean_rates(space, terms)
            loadings = self._mean_rates(space, maturities) + weights @ premia
            return YieldMap(weights @ space.observation_intercept[:3], loadings)

        return FittedModel(
            names=NAMES,
            dynamics=Var(space.state_intercept, space.transition, space.innovation_covariance),
            states=filtered.mean,
            curve=AffineCurve(curve, between(terms[0], terms[-1])),
            observed=on_months(quoted if yields is None else yields, quoted.index),
            maturities=terms,
            roll_months=terms[0],
            status=self.status,
            parameter_table=self._parameter_table,
            error_rule="fade",
            state_covariance=lambda: filtered.covariance,
            priced=quoted.notna().any(axis=1).to_numpy(),
            premium_free=AffineCurve(rates, between(terms[0], terms[-1])),
            premium_margins=lambda at: self._margins(lambda each: self._mean_rates(each, at)),
        )

    def parts(self, yields: pd.DataFrame, maturities: Sequence[int]) -> YieldParts:
        """What the curve `yields` is made of at `maturities`, the trends, and the rate's path."""
        model, (space, _) = self.as_model(yields), self._filtered
        short, long = self.data.maturities[::2]
        wanted = [maturity for maturity in maturities if short <= maturity <= long]
        premia = term_premia(model, wanted)
        ahead = (INFLATION @ system.powers(space.transition, long + 1))[1:].cumsum(axis=0)
        lives = np.array(wanted, dtype=int)
        inflation = model.by_month(model.states @ ahead[lives - 1].T / lives, wanted)
        components = {
            "expected_real_rate": (premia.expected_short_rate - inflation).stack(),
            "expected_inflation": inflation.stack(),
            "term_premium": premia.term_premium.stack(),
        }
        r, p = model.factors["r"], model.factors["p"]

        def path(each: StateSpace) -> Array:
            return SHORT @ system.powers(each.transition, long + 1)

        expected, margin = path(space) @ model.states[-1], self._margins(path)[-1]
        policy = {
            "horizon": range(long + 1),
            "expected_short_rate": expected,
            "lower_90": expected - margin,
            "upper_90": expected + margin,
            "forward": forward_yields(model.observed[-1:], range(long + 1), [short])[0, :, 0],
        }
        return YieldParts(
            pd.DataFrame(components).dropna().rename_axis(["month", "maturity"]).reset_index(),
            pd.DataFrame({"neutral_rate": r + p, "trend_inflation": p}).reset_index(),
            pd.DataFrame(policy),
        )

    def _mean_rates(self, space: StateSpace, maturities: Sequence[int]) -> Array:
        """Loadings (N, 7) of the mean rate that rolling over the short bond is expected to earn."""
        lives, roll = np.array(maturities, dtype=int), self.data.maturities[0]
        rates = SHORT @ system.powers(space.transition, lives.max(initial=1))
        return np.asarray(rates[::roll].repeat(roll, 0).cumsum(axis=0)[lives - 1] / lives[:, None])

    def _margins(self, loadings: Callable[[StateSpace], Array]) -> Array:
        """Half the width (T, N) of 90% bands for `loadings` (N, 7) times the states.

        The variance is the filter's own, plus what the parameters' errors add by the delta method.
        """
        space, filtered = self._filtered
        own = loadings(space)
        variance = ((own @ filtered.covariance) * own).sum(axis=2)
        for moved, states in self._moved:
            variance += ((states @ loadings(moved).T - filtered.mean @ own.T) / STEP) ** 2
        return np.asarray(Z_90 * np.sqrt(variance))

    @cached_property
    def _filtered(self) -> tuple[StateSpace, Filtered]:
        space = system.state_space(self.vector, self.data)
        return space, kalman_filter(space, self.data.values)

    @cached_property
    def _errors(self) -> Array:
        return estimation.error_directions(self.vector, self.sample)

    @cached_property
    def _moved(self) -> list[tuple[StateSpace, Array]]:
        """The system and its filtered states after a STEP along each of the parameters' errors."""
        spaces = [system.state_space(self.vector + STEP * way, self.data) for way in self._errors]
        return [(space, kalman_filter(space, self.data.values).mean) for space in spaces]

    def _parameter_table(self) -> pd.DataFrame:
        estimates = system.labelled(self.vector, self.data)
        moves = [system.labelled(self.vector + STEP * way, self.data) for way in self._errors]
        errors = np.linalg.norm(np.array(moves) - estimates.to_numpy(), axis=0) / STEP
        return tables.table(estimates, np.where(errors > STEP, errors, np.nan))


def observations(known: Known, settings: SurveyAnchoredSettings) -> Observations:
    """The model's data from its `start`, each value in the month in which it came out."""
    if known.surveys is None:
        raise InputError("The survey-anchored model needs surveys, and these data have none.")
    if known.macro.codes.get(known.macro.column(settings.prices) or "") == AS_IS:
        raise InputError(f"The survey-anchored model needs {settings.prices} as a price index.")
    yields = known.curve(settings.maturities)
    inflation = 12 * known.published({settings.prices: "growth_1"}).to_numpy()[:, 0]
    used = (yields.index >= settings.start) & np.isfinite(yields.to_numpy()).all(axis=1)
    if used.sum() < LEAST_MONTHS:
        raise ShortSample(
            f"The survey-anchored model needs {LEAST_MONTHS} months of its three yields from "
            f"{settings.start} to {known.origin}, and there are {used.sum()}."
        )
    first = used.argmax()
    return Observations.of(yields[first:], inflation[first:], known.surveys)


class SurveyAnchored(CurveModel):
    """The forecaster `survey_anchored`. A year's parameters are those of the December before."""

    def __init__(self, settings: SurveyAnchoredSettings) -> None:
        self.settings = settings
        self._last: tuple[Known, SurveyAnchoredFit] | None = None

    def estimate(self, known: Known) -> SurveyAnchoredFit:
        if self._last and self._last[0] is known:
            return self._last[1]
        data, december = observations(known, self.settings), known.origin - known.origin.month
        if self._last and self._last[0].origin.year == known.origin.year:
            fit = self._last[1]
        else:
            sample = observations(known.at(december), self.settings)
            if (count := sample.rate_surveys) < LEAST_SURVEYS:
                raise ShortSample(
                    f"The survey-anchored model needs {LEAST_SURVEYS} surveys of the short rate "
                    f"up to {december}, and there are {count}."
                )
            fit = SurveyAnchoredFit(*estimation.maximise(sample), sample, sample)
        self._last = known, replace(fit, data=data.within(fit.sample))
        return self._last[1]

    def parts(self, known: Known, maturities: Sequence[int]) -> YieldParts:
        return self.estimate(known).parts(known.yields, maturities)
