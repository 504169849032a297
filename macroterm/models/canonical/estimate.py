"""Fit the canonical model by any of its four estimators: TS, TSn, FV and FVn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Literal

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.errors import InputError
from macroterm.fitted.model import FittedModel, on_months
from macroterm.models.canonical.exact import ExactLikelihood, search
from macroterm.models.canonical.filtered import fit_filtered
from macroterm.models.canonical.inference import parameter_table
from macroterm.models.canonical.model import FactorModel
from macroterm.models.canonical.observations import Observations, component_weights, observe
from macroterm.models.canonical.states import filtering
from macroterm.numerics.regression import Regression, ols
from macroterm.numerics.state_space.kalman import kalman_filter
from macroterm.numerics.var import lagged
from macroterm.panels.known import Known
from macroterm.settings.studies.canonical import MOST_LAGS, CanonicalModel

Estimator = Literal["TS", "TSn", "FV", "FVn"]
ESTIMATORS: tuple[Estimator, ...] = ("TS", "TSn", "FV", "FVn")
NO_MONTHS = pd.PeriodIndex([], freq="M")


@dataclass(frozen=True)
class CanonicalFit:
    """A model and its data. Yields are in percent a year, at maturities in months."""

    model: FactorModel
    data: Observations

    def as_model(self, yields: pd.DataFrame | None = None) -> FittedModel:
        """The fitted model. Each month's states, gaps included, are filtered from its past."""
        data, space = self.data, filtering(self.model, self.data)
        filtered = kalman_filter(space.system, space.observations)
        if yields is None:
            yields = pd.DataFrame(data.yields, data.months, data.maturities)
        enough = np.any if self.model.filtered else np.all

        def from_start(values: Array) -> Array:
            return np.concatenate([np.full((space.first, *values.shape[1:]), np.nan), values])

        return replace(
            without_data(self.model),
            states=from_start(filtered.mean),
            observed=on_months(yields, data.months),
            parameter_table=partial(parameter_table, self.model, data),
            state_covariance=partial(from_start, filtered.covariance),
            priced=enough(np.isfinite(data.yields), axis=1),
        )


def without_data(model: FactorModel) -> FittedModel:
    """The fitted model with no sample, as the study stores it.

    Its expected short rates roll over the shortest bond, as in equation 22.
    """
    maturities = tuple(model.maturities.tolist())
    return FittedModel(
        names=model.names,
        dynamics=model.dynamics,
        states=np.empty((0, model.dynamics.feedback.shape[1])),
        curve=model.as_curve(),
        observed=pd.DataFrame(np.empty((0, len(maturities))), NO_MONTHS, maturities),
        maturities=maturities,
        roll_months=maturities[0],
        status=model.status,
        parameter_table=partial(parameter_table, model, None),
    )


def fit(
    known: Known,
    settings: CanonicalModel,
    estimator: Estimator = "TSn",
    spanned: bool = True,
    seed: int = 0,
) -> CanonicalFit:
    """The maximum likelihood fit of the no-arbitrage model (TS) or of the factor-VAR (FV).

    With the suffix n the state's portfolios have no error; without it all yields have one. Unless
    `spanned`, macro factors forecast yields but do not price them (section 5.2).
    """
    if estimator not in ESTIMATORS:
        raise InputError(f"No estimator {estimator!r}: choose from {', '.join(ESTIMATORS)}.")
    return fit_each(known, settings, [estimator], spanned, seed)[estimator]


def fit_each(
    known: Known,
    settings: CanonicalModel,
    estimators: Sequence[Estimator],
    spanned: bool,
    seed: int,
) -> dict[str, CanonicalFit]:
    """The result of `fit` by estimator. TS starts from TSn's optima, so they share a search."""
    data = observe(known, settings, spanned)
    lags = lag_order(data, settings)
    # Weights only name a filtered model's state, and components are the best start.
    weights = component_weights(data.complete_yields, data.maturities, len(data.weights))
    components = replace(data, weights=weights)

    @cache
    def exact(no_arbitrage: bool, own_weights: bool) -> list[FactorModel]:
        likelihood = ExactLikelihood(data if own_weights else components, lags, spanned)
        if not no_arbitrage:
            return [likelihood.factor_var()]
        optima = search(likelihood, settings.starts, seed)
        return [likelihood.no_arbitrage(found) for found in optima]

    def best(estimator: Estimator) -> FactorModel:
        no_arbitrage = estimator.startswith("TS")
        if estimator.endswith("n"):
            return exact(no_arbitrage, settings.weights is not None)[0]
        models = [fit_filtered(model, components, spanned) for model in exact(no_arbitrage, False)]
        highest = max(models, key=lambda model: model.status.loglik or -np.inf)
        return highest.rotated(data.weights, data.names)

    return {estimator: CanonicalFit(best(estimator), data) for estimator in estimators}


def lag_order(data: Observations, settings: CanonicalModel) -> int:
    """The VAR's order, p of equation 23: the settings' number, or what their criterion picks."""
    if isinstance(settings.lags, int):
        return settings.lags
    return int(lag_criteria(data.factors)[settings.lags].idxmin())


def lag_criteria(factors: Array) -> pd.DataFrame:
    """Columns `aic` and `bic` by the order of a VAR of `factors` (T, S), all on the same months."""
    size, past = factors.shape[1], lagged(factors, MOST_LAGS)
    # Leave the longest VAR twice as many months as coefficients.
    longest = int(np.clip((len(factors) - MOST_LAGS) // (2 * size), 1, MOST_LAGS))
    rows = np.isfinite(past[:, : size * longest]).all(axis=1)
    orders = range(1, longest + 1)
    return criteria({lags: ols(factors[rows], past[rows, : size * lags]) for lags in orders})


def criteria(systems: dict[int, Regression]) -> pd.DataFrame:
    """Columns `aic` and `bic`, per month, for `systems` of regressions by their number of lags."""
    rows = {}
    for lags, system in systems.items():
        misfit = np.linalg.slogdet(system.residuals.T @ system.residuals / system.count)[1]
        share = system.coefficients.size / system.count
        rows[lags] = {"aic": misfit + 2 * share, "bic": misfit + np.log(system.count) * share}
    return pd.DataFrame(rows).T.rename_axis("lags")
