"""Forecast accuracy: Tables 5, 6, 11 and 16, and Figures 4 and 5."""

from collections.abc import Mapping

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.models.interface import HOLDING
from macroterm.scoring.contests import error_tables
from macroterm.scoring.fixed_b import stars
from macroterm.studies.macro_yields.variants import (
    APPENDIX,
    BONDS,
    MAIN,
    MODEL_TITLES,
    NOMINAL_PCE,
    ONLY_YIELDS,
    PCE_PRICES,
    SENSITIVITY,
    TWO_STEP,
    figures_of,
)

WINDOW = 60
_CHARTED_YIELDS = (3, 36, 60)
_YIELDS = "Yield forecasts, MSFE over the random walk's"
_STARS = (
    "One, two and three stars: better than the benchmark at 10%, 5% and 1% by White's reality "
    "check, with blocks of 12 months on average."
)


def accuracy_tables(evaluation: pd.DataFrame, models: list[str]) -> Findings:
    """Tables 5, 6, 11 and 16. `models` are the study's variants, in the order to show them."""
    yields = evaluation[evaluation["target"] == "yield"]
    returns = evaluation[evaluation["target"] == "excess_return"]
    groups = {
        "table_5": ("", (MAIN, ONLY_YIELDS)),
        "table_11": (", variants", APPENDIX),
        "table_16": (", final and two-step estimates", (MAIN, TWO_STEP)),
        "sensitivity_forecasts": (", with early EM or other consumption series", SENSITIVITY),
    }
    tables = []
    figures: dict[str, float] = {}
    for stem, (subtitle, prefixes) in groups.items():
        names = [name for name in models if name.startswith(prefixes)]
        if table := _table(stem, _YIELDS + subtitle, yields, names, ["model", "horizon"]):
            tables.append(table)
            figures |= figures_of(table.frame, "msfe.{}.h{}.{}")
    title = "Excess return forecasts, MSFE over the historical mean's"
    names = [*models, "cochrane_piazzesi", "ludvigson_ng", "cp_ln"]
    if table := _table("table_6", title, returns, names, ["model"]):
        tables.append(table)
        figures |= figures_of(table.frame, "return_msfe.{}.{}")
    return Findings(summary=_verdict(yields), tables=tuple(tables), figures=figures)


def rolling_errors(forecasts: pd.DataFrame) -> Findings:
    """Figures 4 and 5: five-year means of the squared errors of 12-month `forecasts`."""
    squared = {
        (target, maturity): errors**2
        for (target, horizon, maturity), errors in error_tables(forecasts)
        if horizon == HOLDING
    }
    of_yields = {
        f"{maturity}-month yield": squared["yield", maturity]
        for maturity in _CHARTED_YIELDS
        if ("yield", maturity) in squared
    }
    bonds = [squared[key] for bond in BONDS if (key := ("excess_return", bond)) in squared]
    average = pd.concat(bonds).groupby(level=0).mean() if bonds else pd.DataFrame()
    of_returns = {
        title: average.filter([name, "historical_mean"])
        for name, title in MODEL_TITLES.items()
        if name in average
    }
    shown = [MAIN, ONLY_YIELDS, "random_walk"]
    charts = {
        "Figure 4": _chart(
            "figure_4",
            "Rolling squared errors of 12-month yield forecasts",
            {title: errors.filter(shown) for title, errors in of_yields.items()},
            columns=1,
        ),
        "Figure 5": _chart(
            "figure_5", "Rolling squared errors of excess return forecasts", of_returns, columns=2
        ),
    }
    why = f"It needs more than {WINDOW} forecasts {HOLDING} months ahead whose outcomes are known."
    return Findings(
        charts=tuple(filter(None, charts.values())),
        omitted=tuple(Omission(name, why) for name, chart in charts.items() if not chart),
    )


def _table(
    stem: str, title: str, rows: pd.DataFrame, models: list[str], index: list[str]
) -> Table | None:
    rows = rows[rows["model"].isin(models) & rows["relative_msfe"].notna()]
    if rows.empty:
        return None
    present = [name for name in models if name in set(rows["model"])]
    ratios, p_values = (
        rows.pivot(index=index, columns="maturity", values=column).loc[present]
        for column in ("relative_msfe", "p_reality_check")
    )
    note = f"Origins from {rows['first_origin'].min():%Y-%m}; maturities in months. {_STARS}"
    return Table(stem, title, ratios, note, digits=2, marks=p_values.map(stars))


def _chart(
    stem: str, title: str, squared: Mapping[str, pd.DataFrame], columns: int
) -> Chart | None:
    panels = []
    for name, errors in squared.items():
        # Dated by the outcome. A failed origin shortens its windows; it does not blank them.
        errors = errors.dropna().shift(HOLDING, freq="M").resample("M").asfreq()
        rolling = errors.rolling(WINDOW, min_periods=WINDOW // 2).mean().iloc[WINDOW - 1 :]
        if len(rolling) > 1:
            panels.append(Panel(name, "squared percent", rolling.rename_axis(columns=None)))
    alt = f"{title}: each model's mean over five years, beside the benchmark's."
    note = "Means over the five years that end in the month shown."
    return Chart(stem, title, alt, tuple(panels), columns, note) if panels else None


def _verdict(yields: pd.DataFrame) -> tuple[str, ...]:
    yields = yields[yields["relative_msfe"].notna()].sort_values("maturity")
    rows = yields[yields["model"] == MAIN]
    if rows.empty:
        return ()
    horizon = min(rows["horizon"], key=lambda months: abs(months - HOLDING))
    rows = rows[rows["horizon"] == horizon]
    short, long = rows.iloc[0], rows.iloc[-1]
    verdict = (
        f"In {short['n']} overlapping {horizon}-month forecasts from "
        f"{short['first_origin']:%Y-%m} on, the model's mean squared error is "
        f"{short['relative_msfe']:.2f} times the random walk's for the {short['maturity']}-month "
        f"yield and {long['relative_msfe']:.2f} times for the {long['maturity']}-month yield."
    )
    others = {NOMINAL_PCE: "nominal consumption", PCE_PRICES: "the consumption price index"}
    for name, words in others.items():
        ratios = yields.loc[(yields["model"] == name) & (yields["horizon"] == horizon)]
        if not ratios.empty:
            first, last = ratios["relative_msfe"].iloc[[0, -1]]
            verdict += (
                f" With {words} as the consumption series, these are {first:.2f} and {last:.2f}."
            )
    return (verdict,)
