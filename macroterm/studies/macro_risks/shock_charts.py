"""Figures 1 to 6: the history of the shocks and of their risks."""

import pandas as pd

from macroterm.exhibits import Chart, Panel
from macroterm.models.macro_risks.quarterly import RATES
from macroterm.models.macro_risks.risks import MacroRisks

_SQUARED = "squared percent a quarter"
_NEXT_QUARTER = "A variance dated in one quarter is that of the next quarter's shock."


def shock_charts(risks: MacroRisks) -> list[Chart]:
    """Figures 1 to 6, in that order."""
    variances = 1e4 * risks.variances
    parts = 1e4 * risks.covariance_parts
    return [
        _shock_chart("figure_1", "demand", risks),
        _shock_chart("figure_2", "supply", risks),
        Chart(
            "figure_3",
            "Conditional variances of the supply and demand shocks",
            "The conditional variances of both shocks, quarter by quarter.",
            (Panel("Supply and demand risk", "variance", risks.shock_variances),),
            note=_NEXT_QUARTER,
        ),
        Chart(
            "figure_4",
            "Conditional variances of growth and inflation",
            "The conditional variances of growth and of inflation, quarter by quarter.",
            tuple(Panel(name.capitalize(), _SQUARED, variances[[name]]) for name in RATES),
            note=_NEXT_QUARTER,
        ),
        Chart(
            "figure_5",
            "The demand component of growth and inflation residuals",
            "Each residual beside the part of it that demand shocks account for.",
            tuple(_demand_component(row, risks) for row in range(2)),
            note="The rest of each residual is the supply component.",
        ),
        Chart(
            "figure_6",
            "Conditional correlation of growth and inflation",
            "The conditional correlation, and the supply and demand parts of the covariance.",
            (
                Panel(
                    "Correlation",
                    "correlation",
                    risks.correlation.to_frame("correlation"),
                    horizontal_lines=(0,),
                ),
                Panel(
                    "Covariance and its parts",
                    _SQUARED,
                    parts.assign(total=parts.sum(axis=1)),
                    horizontal_lines=(0,),
                ),
            ),
        ),
    ]


def _shock_chart(name: str, shock: str, risks: MacroRisks) -> Chart:
    variances, title = risks.risk_variances, f"{shock.capitalize()} shock"
    return Chart(
        name,
        f"The {shock} shock and its good and bad variance",
        f"The {shock} shock in each quarter, above its filtered good and bad variances.",
        (
            Panel(title, "standard deviations", risks.shocks[[shock]], horizontal_lines=(0,)),
            Panel(f"Good {shock} risk", "variance", variances[f"good_{shock}"].to_frame("good")),
            Panel(f"Bad {shock} risk", "variance", variances[f"bad_{shock}"].to_frame("bad")),
        ),
        note=_NEXT_QUARTER,
    )


def _demand_component(row: int, risks: MacroRisks) -> Panel:
    series = {
        "residual": risks.expectations.residuals[RATES[row]],
        "demand component": risks.minimum.loadings[row, 1] * risks.shocks["demand"],
    }
    return Panel(RATES[row].capitalize(), "percent a quarter", 100 * pd.DataFrame(series))
