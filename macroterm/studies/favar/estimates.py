"""The fitted models: Tables V-VII and Figures 1-3."""

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.models.favar.inference import NEWEY_WEST_LAGS
from macroterm.models.favar.model import SHORT_RATE, FavarFit
from macroterm.numerics.inference import regression_table
from macroterm.studies.parts import cells, merged, span

_MOMENTS = {
    "mean_absolute_error": "mean absolute pricing error",
    "error_sd": "pricing error, standard deviation",
    "observed_mean": "observed yield, mean",
    "fitted_mean": "fitted yield, mean",
    "observed_sd": "observed yield, standard deviation",
    "fitted_sd": "fitted yield, standard deviation",
}
_STAGES = {
    "constant": "constant prices of risk",
    "unpruned": "all prices of risk free",
    "pruned": "weak entries at zero",
    "unrestricted": "unrestricted regressions",
}
_MATURITY = "maturity, months"


def fitted_models(favar: FavarFit, macro_var: FavarFit) -> Findings:
    """The exhibits of both in-sample fits. One that did not converge enters none."""
    parts = []
    if favar.status.converged:
        title = "Table V: fit of the no-arbitrage FAVAR"
        parts += [_pricing(favar, "table_5", title, ""), _parameters(favar), _charts(favar)]
    else:
        parts.append(
            Findings(omitted=(Omission("Tables V and VII, Figures 1-3", favar.status.note),))
        )
    if macro_var.status.converged:
        title = f"Table VI: fit of the no-arbitrage VAR of {', '.join(macro_var.states.columns)}"
        parts.append(_pricing(macro_var, "table_6", title, "macro_var."))
    else:
        parts.append(Findings(omitted=(Omission("Table VI", macro_var.status.note),)))
    if favar.status.converged and macro_var.status.converged:
        parts.append(_comparison(favar, macro_var))
    return merged(parts)


def _pricing(fit: FavarFit, name: str, title: str, prefix: str) -> Findings:
    errors = fit.pricing_errors()
    observed, fitted = fit.yields.loc[errors.index], fit.as_model().fitted().loc[errors.index]
    rows = [errors.abs().mean(), errors.std(), observed.mean(), fitted.mean()]
    frame = pd.DataFrame([*rows, observed.std(), fitted.std()], list(_MOMENTS))
    note = f"Percent a year, {span(errors.index)}. The shortest yield is the short rate."
    shown = frame.rename(_MOMENTS).rename_axis(index="moment", columns="maturity")
    return Findings(
        tables=(Table(name, title, shown, note),),
        figures={
            f"{prefix}{moment}.{maturity}": float(value)
            for (moment, maturity), value in frame.stack().items()
        },
    )


def _comparison(favar: FavarFit, macro_var: FavarFit) -> Findings:
    fits = {"favar": favar, "macro_var": macro_var}
    frame = pd.DataFrame({name: fit.logliks for name, fit in fits.items()}).rename(_STAGES)
    errors = favar.pricing_errors()
    states = favar.states.loc[errors.index].to_numpy()
    yields = favar.yields.loc[errors.index].to_numpy()
    free = [regression_table(column, states).rmse for column in yields.T]
    cost = 100 * (np.sqrt((errors**2).mean()) - free).max()
    ours, rival = (100 * fit.pricing_errors().iloc[:, -1].std() for fit in fits.values())
    return Findings(
        summary=(
            f"The FAVAR prices the {errors.columns[-1]}-month yield with errors of {ours:.0f} "
            f"basis points (standard deviation), the model on named macro series with {rival:.0f}.",
            f"No-arbitrage and pruning add at most {cost:.2f} basis points to the errors of "
            "unrestricted regressions on the same states.",
        ),
        tables=(
            Table(
                "stages",
                "Log-likelihood of the yields at each stage of the estimation",
                frame.rename_axis("stage"),
                "Given the states. No model can exceed the regressions.",
                digits=2,
            ),
        ),
    )


def _parameters(fit: FavarFit) -> Findings:
    errors, names = fit.standard_errors(), list(fit.states.columns)
    lags = [f"{name}_lag{lag}" for lag in range(2, fit.var.lags + 1) for name in names]
    impact = np.where(np.isnan(errors.impact), np.nan, np.linalg.cholesky(fit.var.covariance))
    plain = {"estimate": np.column_stack([fit.var.intercept, fit.var.feedback])}
    plain["error"] = np.column_stack([errors.var.intercept, errors.var.feedback])
    dynamics = _by_equation(plain, names, ["constant", *names, *lags])
    shocks = _by_equation({"estimate": impact, "error": errors.impact}, names, names)
    of_prices = {
        "estimate": fit.prices_of_risk,
        "error": errors.prices_of_risk,
        "robust_error": errors.robust_prices_of_risk,
    }
    prices = _by_equation(of_prices, names, ["constant", *names])
    note = f"{span(fit.states.index)}; the short rate is in percent a year."
    return Findings(
        tables=(
            Table("table_7_dynamics", "Table VII: the state VAR, mu and Phi", dynamics, note),
            Table("table_7_shocks", "Table VII: the shocks' impact, Sigma", shocks, note),
            Table(
                "table_7_prices",
                "Table VII: prices of risk, lambda_0 and lambda_1",
                prices,
                f"{note} Entries without an error are held at zero. The robust errors are "
                f"Newey-West's with {NEWEY_WEST_LAGS} lags.",
            ),
        ),
        figures=cells("dynamics", dynamics) | cells("impact", shocks) | cells("price", prices),
    )


def _by_equation(parts: dict[str, Array], rows: list[str], columns: list[str]) -> pd.DataFrame:
    values = np.stack(list(parts.values()), axis=1).reshape(-1, len(columns))
    index = pd.MultiIndex.from_product([rows, list(parts)], names=["equation", "statistic"])
    return pd.DataFrame(values, index, columns)


def _charts(fit: FavarFit) -> Findings:
    states = fit.states.rename(columns={SHORT_RATE: "short rate"})
    paths = tuple(
        Panel(name, "percent" if name == "short rate" else "standard deviations", states[[name]])
        for name in states.columns
    )
    months = fit.pricing_errors().index
    curves = {
        "observed": fit.yields.loc[months].mean(),
        "fitted": fit.as_model().fitted().loc[months].mean(),
    }
    means = Panel(span(months), "percent", pd.DataFrame(curves), "points", _MATURITY)
    gap = 100 * (curves["observed"] - curves["fitted"]).to_frame("difference")
    gaps = Panel("Observed less fitted", "basis points", gap, "points", _MATURITY)
    short = fit.yields.columns[0]
    grid = list(range(short, fit.yields.columns[-1] + 1))
    # Between a stand-in for the one-month rate and the next maturity, nothing was fitted.
    if short > 1:
        grid = [n for n in grid if n == short or n >= fit.yields.columns[1]]
    responses = Panel(
        "Response to one standard deviation of a factor, or one point of the short rate",
        "percentage points",
        pd.DataFrame(fit.yield_map(grid).loadings, grid, states.columns),
        x_label=_MATURITY,
        horizontal_lines=(0.0,),
    )
    return Findings(
        charts=(
            Chart(
                "figure_1",
                "Figure 1: the states",
                "Each macro factor and the short rate over time.",
                paths,
                columns=2,
            ),
            Chart(
                "figure_2",
                "Figure 2: the average yield curve",
                "Average observed and fitted yields by maturity, and their difference.",
                (means, gaps),
                columns=2,
            ),
            Chart(
                "figure_3",
                "Figure 3: yield loadings",
                "The loading of yields on each state, by maturity.",
                (responses,),
            ),
        )
    )
