"""Table 9 in the paper's design, which looks ahead, and again in one that does not."""

from functools import lru_cache

import numpy as np
import pandas as pd

from macroterm.exhibits import Findings, Omission, Table
from macroterm.fitted.status import FitStatus
from macroterm.models.inflation_factor.forecaster import latest_forecast
from macroterm.models.inflation_factor.model import known_rates
from macroterm.models.interface import HOLDING
from macroterm.numerics.random import stream
from macroterm.numerics.regression import design_of
from macroterm.panels.known import Known
from macroterm.panels.returns import excess_returns
from macroterm.race.rows import fit_rows
from macroterm.scoring.bootstrap import (
    Resamples,
    model_confidence_set,
    stationary_resamples,
    superior_predictive_ability,
)
from macroterm.settings.studies.inflation_factor import (
    InflationFactorModel,
    InflationFactorStudy,
    Method,
)
from macroterm.studies.inflation_factor.claims import forecast_claims
from macroterm.studies.inflation_factor.regressions import WITH_CP, regress
from macroterm.studies.inflation_factor.variables import (
    Variables,
    bond_name,
    extract,
    predictors_of,
)

MODELS = {name: terms for name, terms in WITH_CP.items() if name not in ("M8", "M9")}
METHODS: tuple[Method, ...] = ("kalman", "factor_analysis")
LOSSES = {"mse": ("Squared", 2), "mae": ("Absolute", 1)}
_TESTS = (
    " SPA: Hansen's p-value that no other model is better. MCS: the model is in the confidence "
    "set of level 1 - p. Blocks average 12 months. M1 is the CP factor alone; M2, M3 and M6 add "
    "the iterated filter's level, variance and both; M4, M5 and M7 those of factor analysis."
)


def fixed_forecasts(variables: Variables) -> pd.DataFrame:
    """Forecasts in decimals with the in-sample coefficients: origins by (model, maturity)."""
    later, forecasts = variables.predictors.loc[variables.holdout], {}
    for model, terms in MODELS.items():
        design = design_of(later[list(terms)].to_numpy())
        for maturity in variables.returns.columns:
            forecasts[model, maturity] = design @ regress(variables, maturity, terms).coefficients
    return pd.DataFrame(forecasts, variables.holdout)


def recursive_forecasts(
    known: Known, variables: Variables, settings: InflationFactorModel
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Forecasts like `fixed_forecasts`, but refitted at each origin, and the rows of fits.csv."""
    maturities = variables.returns.columns
    columns = pd.MultiIndex.from_product([list(MODELS), maturities])
    forecasts = np.full((len(variables.holdout), len(columns)), np.nan)
    statuses: dict[Method, list[FitStatus]] = {method: [] for method in METHODS}
    for row, origin in enumerate(variables.holdout):
        then = known.at(origin)
        rates = known_rates(then, settings)
        factors = {method: extract(rates, settings, method) for method in METHODS}
        for method, factor in factors.items():
            statuses[method].append(factor.status)
        if all(factor.status.converged for factor in factors.values()):
            predictors = {name: x.to_numpy() for name, x in predictors_of(factors, then).items()}
            returns = excess_returns(then.yields, maturities, HOLDING).to_numpy() / 100
            designs = (np.column_stack([predictors[t] for t in terms]) for terms in MODELS.values())
            forecasts[row] = np.concatenate(
                [latest_forecast(returns, design) for design in designs]
            )
    fits = [
        fit_rows(f"{name}_recursive", variables.holdout, rows) for name, rows in statuses.items()
    ]
    return pd.DataFrame(forecasts, variables.holdout, columns).dropna(), pd.concat(fits)


def compare(
    forecasts: pd.DataFrame, returns: pd.DataFrame, resamples: Resamples | None
) -> pd.DataFrame:
    """Mean losses and any tests: (loss, model) by (maturity, `loss`, `spa` or `mcs`)."""
    blocks = {}
    for loss, (_, power) in LOSSES.items():
        columns = {}
        for maturity, actual in returns.loc[forecasts.index].items():
            errors = forecasts.xs(maturity, axis=1, level=1)[list(MODELS)].sub(actual, axis=0)
            losses = np.abs(errors.to_numpy()) ** power
            columns[maturity, "loss"] = losses.mean(axis=0)
            if resamples:
                columns[maturity, "spa"] = np.array(
                    [
                        superior_predictive_ability(own[:, None] - losses, resamples)
                        for own in losses.T
                    ]
                )
                columns[maturity, "mcs"] = model_confidence_set(losses, resamples)
        blocks[loss] = pd.DataFrame(columns, list(MODELS))
    return pd.concat(blocks)


@lru_cache(maxsize=1)
def resamples_of(origins: int, draws: int, seed: int, block: int) -> Resamples:
    """The bootstrap's resamples of the origins, which both versions of Table 9 share."""
    return stationary_resamples(origins, block, draws, stream(seed, "inflation_factor.table_9"))


def loss_figures(results: pd.DataFrame) -> dict[str, float]:
    """The `results` of `compare` and the claims that rest on them, by the scorecard's ids."""
    figures = {
        f"{model}.{loss if column == 'loss' else f'{column}_{loss}'}.{maturity}": float(value)
        for (maturity, column), values in results.items()
        for (loss, model), value in values.items()
    }
    return figures | forecast_claims(figures)


def fixed_part(variables: Variables, settings: InflationFactorStudy, seed: int) -> Findings:
    """Table 9 in the paper's design, with its forecasts."""
    forecasts = fixed_forecasts(variables)
    resamples = resamples_of(len(forecasts), settings.test_draws, seed, HOLDING)
    results = compare(forecasts, variables.returns, resamples)
    table = _table(
        "table_9",
        "Forecast errors in the paper's design, which looks ahead",
        results,
        forecasts.index,
        "The factors are extracted once, from prices that include these months, and the fixed "
        "coefficients use returns that ended up to 11 months after the first origin.",
    )
    rows = _forecast_rows(forecasts, variables.returns, "_look_ahead")
    return Findings(tables=(table,), figures=loss_figures(results), forecasts=rows)


def recursive_part(
    known: Known, variables: Variables, settings: InflationFactorStudy, seed: int
) -> Findings:
    """Table 9 without look-ahead, with its forecasts and fits."""
    forecasts, fits = recursive_forecasts(known, variables, settings.model)
    lost = len(variables.holdout) - len(forecasts)
    reason = "the factor could not be extracted there; see fits.csv"
    omitted = (Omission(f"{lost} origins of the recursive Table 9", reason),) if lost else ()
    if len(forecasts) < 2 * HOLDING:
        too_few = Omission("The recursive Table 9", "too few origins are left for its tests")
        return Findings(omitted=(*omitted, too_few), fits=fits)
    resamples = resamples_of(len(forecasts), settings.test_draws, seed, HOLDING)
    results = compare(forecasts, variables.returns, resamples)
    table = _table(
        "table_9_recursive",
        "Forecast errors without look-ahead",
        results,
        forecasts.index,
        "The factors and all coefficients are estimated anew from what was known at each origin.",
    )
    maturities = variables.returns.columns
    n = max(maturities[maturities <= 120], default=maturities[0])
    mse, p_value = results[n, "loss"]["mse"], results[n, "spa"]["mse", "M1"]
    summary = (
        f"Forecasting {bond_name(n)} returns from {forecasts.index[0]} to {forecasts.index[-1]} "
        f"without look-ahead, adding that variance multiplies the mean squared error by "
        f"{mse['M3'] / mse['M1']:.2f}; the SPA test that no inflation model beats the "
        f"Cochrane-Piazzesi factor alone has a p-value of {p_value:.2f}."
    )
    rows = _forecast_rows(forecasts, variables.returns, "")
    return Findings(summary=(summary,), tables=(table,), omitted=omitted, fits=fits, forecasts=rows)


def _table(name: str, title: str, results: pd.DataFrame, origins: pd.Index, design: str) -> Table:
    frame = (
        results.rename(index={loss: label for loss, (label, _) in LOSSES.items()}, level=0)
        .rename(columns=bond_name, level=0)
        .rename(columns={"loss": "Mean loss", "spa": "SPA p", "mcs": "MCS p"}, level=1)
        .rename_axis(["Loss", "Model"])
    )
    note = f"Returns in decimals; {len(origins)} origins, {origins[0]} to {origins[-1]}. {design}"
    return Table(name, title, frame, note + _TESTS, digits=4)


def _forecast_rows(forecasts: pd.DataFrame, returns: pd.DataFrame, suffix: str) -> pd.DataFrame:
    """Rows like those of the race's forecasts.parquet, which are in percent."""
    parts = [
        pd.DataFrame(
            {
                "model": f"{model}{suffix}",
                "origin": forecasts.index,
                "horizon": HOLDING,
                "target": "excess_return",
                "maturity": maturity,
                "forecast": 100 * values.to_numpy(),
                "actual": 100 * returns.loc[forecasts.index, maturity].to_numpy(),
            }
        )
        for (model, maturity), values in forecasts.items()
    ]
    return pd.concat(parts, ignore_index=True)
