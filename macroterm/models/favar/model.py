"""The two-step estimator: a VAR of the states by OLS, then the prices of risk."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array, BoolArray
from macroterm.errors import InputError
from macroterm.fitted.model import AffineCurve, FittedModel, between, on_months, with_lags
from macroterm.fitted.parameters import labelled, of_var, table
from macroterm.fitted.status import FitStatus, with_root
from macroterm.models.favar.inference import StandardErrors, standard_errors
from macroterm.models.favar.likelihood import Likelihood
from macroterm.models.favar.risk_prices import Stages, estimate_prices
from macroterm.models.favar.states import completed, extract_factors, gap_covariance, named_series
from macroterm.numerics.affine import AffineModel, YieldMap, price
from macroterm.numerics.var import Var, fit_var
from macroterm.panels.known import Known
from macroterm.panels.labels import labels
from macroterm.settings.studies.favar import FavarModel

SHORT_RATE = "short_rate"


@dataclass(frozen=True)
class FavarFit:
    """A fitted model with K states, in percent a year.

    `states` is Z, with the short rate last and gaps filled from the VAR; `observed` marks the
    months without any, and `gaps` the cells. `prices_of_risk` (K, 1 + K) is lambda_0 beside
    lambda_1, with exact zeros where pruned. `logliks` are those of the yields given the states:
    with lambda_1 `constant` at zero, `unpruned` and `pruned`, and of `unrestricted` regressions.
    """

    states: pd.DataFrame
    observed: pd.Series
    yields: pd.DataFrame
    var: Var
    prices_of_risk: Array
    risk_neutral: AffineModel
    logliks: dict[str, float]
    status: FitStatus
    gaps: BoolArray | None = None

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        maturities = tuple(self.yields.columns.tolist())
        return FittedModel(
            names=tuple(self.states.columns.tolist()),
            dynamics=self.var,
            states=with_lags(self.states.to_numpy(), self.var.lags),
            curve=AffineCurve(self.yield_map, between(maturities[0], maturities[-1])),
            observed=on_months(self.yields if yields is None else yields, self.states.index),
            maturities=maturities,
            roll_months=1,
            status=self.status,
            parameter_table=self._parameter_table,
            state_covariance=lambda: gap_covariance(self.as_published(), self.var),
            warning_between=_explosive_pricing(self.risk_neutral, maturities[-1]),
        )

    def yield_map(self, maturities: Sequence[int]) -> YieldMap:
        """a_n and b_n of equation 10. The shortest yield stands for the one-month rate."""
        short = self.yields.columns[0]
        return price(self.risk_neutral, [1 if term == short else term for term in maturities])

    def pricing_errors(self) -> pd.DataFrame:
        """Observed less fitted yields, in the months that entered the likelihood."""
        return self.as_model().residuals()[self.observed].dropna()

    def as_published(self) -> Array:
        """The states (T, K) with NaN in their gaps. A fit of 0.1.0 knows only the gaps' months."""
        gaps = ~self.observed.to_numpy()[:, None] if self.gaps is None else self.gaps
        return np.where(gaps, np.nan, self.states.to_numpy())

    def standard_errors(self) -> StandardErrors:
        """Asymptotic standard errors of the VAR and of the prices of risk."""
        states = self.states.where(self.observed, axis=0).to_numpy()
        errors = self.pricing_errors().reindex(self.yields.index).to_numpy()[:, 1:]
        priced = self.yields.iloc[:, 1:]
        return standard_errors(self.var, self.prices_of_risk, states, priced, errors)

    def _parameter_table(self) -> pd.DataFrame:
        """The VAR, and the prices of risk with their Newey-West errors."""
        errors, names = self.standard_errors(), list(self.states.columns)

        def values(dynamics: Var, prices: Array) -> pd.Series:
            risk = labelled("price_of_risk", prices, names, ["constant", *names])
            return pd.concat([of_var(dynamics, names), risk])

        estimates = values(self.var, self.prices_of_risk)
        return table(estimates, values(errors.var, errors.robust_prices_of_risk))


def fit_favar(known: Known, settings: FavarModel, earlier: FavarFit | None = None) -> FavarFit:
    """The model on principal components of the macro panel."""
    factors = extract_factors(known, settings).scores
    return fit_on_states(known.curve(settings.maturities), factors, settings, earlier)


def fit_macro_var(known: Known, settings: FavarModel, earlier: FavarFit | None = None) -> FavarFit:
    """The model on the macro series named in `settings.series`."""
    series = named_series(known, settings)
    return fit_on_states(known.curve(settings.maturities), series, settings, earlier)


def fit_on_states(
    yields: pd.DataFrame, macro: pd.DataFrame, settings: FavarModel, earlier: FavarFit | None = None
) -> FavarFit:
    """The fit on `yields` and any `macro` states, by month. The first yield is the short rate.

    `earlier`, a fit to a slightly shorter sample, lends its zeros among the prices of risk.
    """
    if yields.shape[1] < macro.shape[1] + 2:
        raise InputError(
            f"{macro.shape[1]} macro states need yields at {macro.shape[1] + 2} maturities or "
            f"more, and there are {yields.shape[1]}."
        )
    curve = yields.to_numpy(dtype=float)
    states = np.column_stack([macro.reindex(yields.index).to_numpy(dtype=float), curve[:, 0]])
    var = fit_var(states, settings.lags)
    likelihood = Likelihood.of(var, states, curve[:, 1:], yields.columns.to_numpy()[1:])
    filled = completed(states, var)
    lent = None if earlier is None else _carried_over(earlier, filled)
    stages = estimate_prices(likelihood, settings.prune, lent)

    observed = np.isfinite(states).all(axis=1)
    neutral = likelihood.risk_neutral(stages.pruned.trial.prices)
    logliks = {name: likelihood.ceiling - stage.trial.loss for name, stage in vars(stages).items()}
    note = _note(likelihood, stages, neutral, int(observed[::-1].argmax()))
    status = FitStatus(
        stages.converged, stages.iterations, logliks["pruned"], note, on_bound=likelihood.on_floor
    )
    return FavarFit(
        states=pd.DataFrame(filled, yields.index, labels([*macro.columns.tolist(), SHORT_RATE])),
        observed=pd.Series(observed, yields.index),
        yields=yields,
        var=var,
        prices_of_risk=stages.pruned.trial.prices,
        risk_neutral=neutral,
        logliks={**logliks, "unrestricted": likelihood.ceiling},
        status=with_root(status, var.largest_root),
        gaps=np.isnan(states),
    )


def _carried_over(earlier: FavarFit, states: Array) -> Array:
    """The earlier lambda_1 in today's signs: a component may have flipped since."""
    before = earlier.states.to_numpy()
    signs = np.where(np.nansum(before * states[: len(before)], axis=0) < 0, -1.0, 1.0)
    return earlier.prices_of_risk[:, 1:] * np.outer(signs, signs)


def _explosive_pricing(neutral: AffineModel, longest: int) -> str:
    """Pricing roots just above one are usual. Name one that doubles a shock within the curve."""
    if not np.isfinite(neutral.feedback).all():
        return ""
    root = np.abs(np.linalg.eigvals(neutral.feedback)).max()
    return f"explosive risk-neutral dynamics (root {root:.4f})" if root**longest > 2 else ""


def _note(likelihood: Likelihood, stages: Stages, neutral: AffineModel, incomplete: int) -> str:
    notes = []
    if not stages.converged:
        notes.append("the search for the prices of risk did not converge")
    if (root := likelihood.var.largest_root) > 1:
        notes.append(f"explosive VAR (root {root:.4f})")
    if stages.converged and (pricing := _explosive_pricing(neutral, likelihood.maturities.max())):
        notes.append(pricing)
    if likelihood.on_floor:
        notes.append("a pricing error's variance is at its floor")
    if incomplete:
        notes.append(f"states filled in from the VAR in the last {incomplete} month(s)")
    return "; ".join(notes)
