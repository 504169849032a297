"""The latest premia, what moved the yield, the premia's histories, and their revisions."""

import numpy as np
import pandas as pd

from macroterm.exhibits import Table
from macroterm.report.names import in_order, label, term
from macroterm.report.premia import UNIT, PremiaResults
from macroterm.report.sections.premia.sentences import changes, kept_out, unreliable

LOWEST, HIGHEST = "Lowest of the models", "Highest of the models"
HINDSIGHT = (
    "Each model is fitted once to the whole sample, so its past premia use hindsight; "
    "the models also differ in the short rate they average and in how they treat convexity."
)


def latest(premia: PremiaResults) -> Table:
    """Each model's last premium and band, then the ends of the range and the published premia."""
    maturities = sorted(premia.maturities)
    table = pd.concat({term(each): _latest(premia, each) for each in maturities}, axis=1)
    others = in_order(name for each in maturities for name in premia.others(each))
    last = [name for name in (LOWEST, HIGHEST, *others) if name in table.index]
    table = table.loc[[*in_order(table.index.drop(last)), *last]].dropna(axis=1, how="all")
    marks = pd.DataFrame("", table.index, table.columns)
    for maturity in maturities:
        marks.loc[list(premia.kept_out(maturity)), (term(maturity), "Premium")] = "\N{DAGGER}"
    reasons = f"{unreliable(premia)} {kept_out(premia)}".strip()
    legend = f" \N{DAGGER}: not in the range of the models. {reasons}" if reasons else ""
    return Table(
        "premia_latest",
        "Latest term premia",
        table.rename_axis(index="Model"),
        f"In {UNIT}: the observed yield less the average expected short rate over the bond's "
        "life. Lower and upper are the ends of a 90% band, which covers the estimation error of "
        f"the model's dynamics and not the choice of model.{legend}",
        digits=2,
        marks=marks.rename_axis(index="Model") if reasons else None,
    )


def moves(premia: PremiaResults, model: str) -> Table:
    """The latest yield, expected rates and premium of `model`, and their recent changes."""
    parts = {}
    for maturity in sorted(premia.maturities):
        if model in premia.table(maturity):
            split = premia.split(maturity, model)
            level = split.iloc[-1:].set_axis(["Latest"])
            parts[term(maturity)] = pd.concat(
                [level, changes(split).add_prefix("Change in ", axis=0)]
            )
    return Table(
        "premia_changes",
        f"What moved the yield, according to {label(model)}",
        pd.concat(parts, axis=1),
        f"Levels are in percent and changes in {UNIT}. All months are split by today's fit.",
        digits=2,
    )


def history(premia: PremiaResults, maturity: int) -> Table:
    """The mean, spread and correlations of each model's and each published premium."""
    both = premia.table(maturity).join(premia.others(maturity))
    moments = {"Months": both.count(), "Mean": both.mean(), "Std. dev.": both.std()}
    parts = {"": pd.DataFrame(moments), "Correlation with": both.corr()}
    return Table(
        f"premia_history_{maturity}",
        f"History of the {term(maturity)} term premium",
        pd.concat(parts, axis=1).rename_axis(index="Model", columns=[None, None]),
        f"In {UNIT}. Each correlation uses the months that both series have. {HINDSIGHT} "
        f"{unreliable(premia)}".strip(),
        digits=2,
    )


def revisions(maturity: int, then: pd.DataFrame, today: pd.DataFrame) -> Table:
    """The size of `today` less `then`, for each model. Both hold premia, origins by models."""
    revised = today - then
    columns = {
        "Origins": revised.count(),
        "Mean": revised.mean(),
        "Root mean square": np.sqrt((revised**2).mean()),
        "Largest": revised.abs().max(),
    }
    return Table(
        "premia_revisions",
        f"How much the {term(maturity)} premium has been rewritten",
        pd.DataFrame(columns).rename_axis(index="Model"),
        f"Today's estimate of each month's premium less the one made in that month, in {UNIT}.",
        digits=2,
    )


def _latest(premia: PremiaResults, maturity: int) -> pd.DataFrame:
    ours = premia.table(maturity)
    ends = [premia.table(maturity, end) for end in ("lower_90", "upper_90")]
    rows = {}
    for name, series in ours.join(premia.others(maturity)).items():
        month = series.last_valid_index()
        band = [end.at[month, name] if name in end else np.nan for end in ends]
        rows[name] = (series[month], *band, month)
    now = ours.drop(columns=list(premia.kept_out(maturity))).iloc[-1].dropna()
    if len(now):
        for name, value in ((LOWEST, now.min()), (HIGHEST, now.max())):
            rows[name] = (value, np.nan, np.nan, ours.index[-1])
    return pd.DataFrame(list(rows.values()), list(rows), ["Premium", "Lower", "Upper", "Month"])
