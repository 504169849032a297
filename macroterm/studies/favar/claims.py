"""The numbers that decide the claims of the paper's conclusion."""

from collections.abc import Sequence

import pandas as pd

from macroterm.exhibits import Table

SHORT, MEDIUM = 6, 24  # the longest maturities that count as such, in months


def claim_figures(tables: Sequence[Table], rate_removed: bool) -> dict[str, float]:
    """The claims' numbers by id, from those of the study's `tables` that could be made."""
    frames = {table.name: table.frame for table in tables}
    suffix = "" if rate_removed else "_rate_kept"
    found = {"yields": _strongest_factor(frames[f"table_3{suffix}"])}
    if f"table_4{suffix}" in frames:
        found["excess_returns"] = _strongest_factor(frames[f"table_4{suffix}"]["excess"])
    if {"table_5", "table_6"} <= set(frames):
        row = "pricing error, standard deviation"
        found["fit"] = (frames["table_5"].loc[row] / frames["table_6"].loc[row]).iloc[1:].max()
    if "table_9" in frames:
        found |= _of_forecasts(frames["table_9"], frames["table_11_p_values"])
    return {f"claim.{name}": float(value) for name, value in found.items()}


def _strongest_factor(regressions: pd.DataFrame) -> float:
    """The largest absolute t-statistic of a macro factor, in the regression where it is least."""
    return float(regressions.xs("t", level="statistic").iloc[1:-1].abs().max().min())


def _of_forecasts(rmse: pd.DataFrame, p_values: pd.DataFrame) -> dict[str, float]:
    horizon, maturity = (rmse.index.get_level_values(level) for level in ("horizon", "maturity"))
    ratios, later = rmse.rdiv(rmse["favar"], axis=0), horizon > 1
    longest = rmse[maturity == maturity.max()]
    worst = p_values.max(axis=1, skipna=False)
    return {
        "against_macro_var": ratios["macro_var"].max(),
        "against_yield_models": ratios.loc[later, ["yield_var", "diebold_li"]].max().max(),
        "long_end": (
            longest.drop(columns="random_walk").min(axis=1) / longest["random_walk"]
        ).min(),
        "short_yields": worst[later & (maturity <= SHORT)].max(skipna=False),
        "medium_yields": worst[later & (maturity >= 12) & (maturity <= MEDIUM)].max(skipna=False),
    }
