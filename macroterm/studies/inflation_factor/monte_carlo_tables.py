"""Tables 6-8 and Figure 1, from the rows of `run_paths`."""

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.race.rows import FIT_TYPES
from macroterm.studies.inflation_factor.claims import simulation_claims
from macroterm.studies.inflation_factor.designs import ALPHA, BETA, DESIGNS, Design
from macroterm.studies.inflation_factor.variables import METHOD_NAMES

PAPER_PATHS = 1000
MEASURE_NAMES = {
    "factor_correlation": "Correlation, factor",
    "factor_rmse": "RMSE, factor",
    "volatility_correlation": "Correlation, volatility",
    "volatility_rmse": "RMSE, volatility",
}
TITLES = {
    6: "Accuracy of five estimators when the model is right",
    7: "Accuracy when the model is wrong",
    8: "Accuracy in shorter samples",
}


def monte_carlo_part(rows: pd.DataFrame) -> Findings:
    """Tables 6-8 and Figure 1. A path on which any method failed is dropped for all of them."""
    rows = rows.sort_values(["path", "design", "method"], ignore_index=True)
    total = rows["path"].nunique()
    good = rows[rows.groupby(["design", "path"])["converged"].transform("all")]
    paths = {design: good[good["design"] == design.name] for design in DESIGNS}
    counts = {design: own["path"].nunique() for design, own in paths.items()}
    omitted = [
        Omission(
            f"{total - count} of {total} paths of the design '{design.title}'",
            "an estimator did not converge on them; fits.csv says which",
        )
        for design, count in counts.items()
        if count < total
    ]
    if total < PAPER_PATHS:
        reason = f"{total} paths a design were run; set `inflation_factor.paths` for more"
        omitted.append(Omission(f"The paper's {PAPER_PATHS:,} Monte Carlo paths", reason))

    paths = {design: own for design, own in paths.items() if counts[design] > 1}
    tables = [
        _table(number, shown)
        for number in TITLES
        if (shown := {design: own for design, own in paths.items() if design.table == number})
    ]
    base = paths.get(DESIGNS[0])
    return Findings(
        summary=() if base is None else (_summary(base),),
        tables=tuple(tables),
        charts=() if base is None else (_chart(paths),),
        omitted=tuple(omitted),
        figures=_figures(paths),
        fits=_fits(rows),
    )


def _table(number: int, paths: dict[Design, pd.DataFrame]) -> Table:
    blocks = {}
    for design, own in paths.items():
        for measure, name in MEASURE_NAMES.items():
            by_method = own.groupby("method")[measure]
            blocks[design.title, name, "mean"] = by_method.mean()
            blocks[design.title, name, "s.e."] = by_method.sem()
    frame = pd.DataFrame(blocks).T[list(METHOD_NAMES)].rename(columns=METHOD_NAMES)
    counts = "; ".join(
        f"{design.title}: {own['path'].nunique():,}" for design, own in paths.items()
    )
    return Table(
        f"table_{number}",
        TITLES[number],
        frame.rename_axis(index=["Design", "Measure", "Statistic"], columns=None),
        f"Means over paths ({counts}) and their Monte Carlo standard errors, in standard "
        "deviations of the true factor. The paper does not give its noise variances; these are "
        "calibrated to its accuracy, so only the ranking is evidence.",
        digits=4,
    )


def _chart(paths: dict[Design, pd.DataFrame]) -> Chart:
    panels = [
        Panel(
            f"{design.title}: {name} (true value {truth:g})",
            "paths",
            own.loc[own["method"] == "kalman", [name]].reset_index(drop=True),
            kind="histogram",
            x_label=f"estimate of {name}",
            vertical_lines=(truth,),
        )
        for design, own in paths.items()
        if not design.two_regimes
        for name, truth in (("alpha", ALPHA), ("beta", BETA))
    ]
    return Chart(
        "figure_1",
        "GARCH parameters estimated by the iterated Kalman filter",
        "Histograms of the estimates of alpha and beta over simulated paths, with the true values.",
        tuple(panels),
        columns=2,
    )


def _figures(paths: dict[Design, pd.DataFrame]) -> dict[str, float]:
    figures: dict[str, float] = {}
    for design, own in paths.items():
        prefix = design.prefix
        measures = [name for name in own if name.partition("@")[0] in MEASURE_NAMES]
        for (method, key), mean in own.groupby("method")[measures].mean().stack().dropna().items():
            figures[f"{prefix}.{method}.{key}"] = float(mean)
        for name in ("alpha", "beta"):
            estimates = own.loc[own["method"] == "kalman", name]
            figures[f"{prefix}.median_{name}"] = estimates.median()
            figures[f"{prefix}.mean_{name}"] = estimates.mean()
    return figures | simulation_claims(figures)


def _summary(base: pd.DataFrame) -> str:
    factor, volatility = (
        base.groupby("method")[measure].mean() for measure in ("factor_rmse", "volatility_rmse")
    )
    rival = factor.drop("kalman").idxmin()
    return (
        f"In {base['path'].nunique():,} simulated panels the iterated Kalman filter misses the "
        f"factor by an RMSE of {factor['kalman']:.3f} and its volatility by "
        f"{volatility['kalman']:.3f}; for the best rival on the factor, "
        f"{METHOD_NAMES[rival].lower()}, the figures are {factor[rival]:.3f} and "
        f"{volatility[rival]:.3f}."
    )


def _fits(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of fits.csv. A simulated path has no month, so its number is in the model's name."""
    return pd.DataFrame(
        {
            "model": rows["design"] + "." + rows["method"] + "." + rows["path"].astype(str),
            "origin": pd.PeriodIndex([None] * len(rows), freq="M"),
            **rows[list(FIT_TYPES)],
        }
    )
