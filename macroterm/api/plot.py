"""One figure of a fit, and one of a view."""

from dataclasses import replace

import pandas as pd
from matplotlib import style as matplotlib_style
from matplotlib.figure import Figure

from macroterm.exhibits import Band, Chart, Panel
from macroterm.fitted.premia import TermPremia
from macroterm.outlook.paths import Curves
from macroterm.report.names import term
from macroterm.report.render import style
from macroterm.report.render.charts import build_figure

DRAWN_PATHS = 6


def figure(title: str, factors: pd.DataFrame, premia: TermPremia | None, reliable: bool) -> Figure:
    """A panel for each factor, and one for `premia`. A fit knows no market, so no recessions."""
    panels = [Panel(str(name), "", factors[[name]]) for name in factors]
    if premia:
        expected, premium = premia.expected_short_rate.iloc[:, 0], premia.term_premium.iloc[:, 0]
        parts = {"yield": expected + premium, "expected rates": expected, "term premium": premium}
        name = f"The {term(premia.term_premium.columns[0])} yield"
        panels.insert(0, Panel(name, "percent", pd.DataFrame(parts), horizontal_lines=(0,)))
    if not reliable:
        panels = [replace(panel, title=f"{panel.title} (unreliable fit)") for panel in panels]
    with matplotlib_style.context(style.PARAMETERS, after_reset=True):
        return build_figure(Chart("fit", title, title, tuple(panels), columns=2), recessions=())


def view_figure(rows: pd.DataFrame, curves: Curves, scenario: pd.DataFrame | None) -> Figure:
    """`rows` are those of view.parquet, and `scenario` has yields by horizon and maturity."""
    ends, panels = sorted({curves.raced[0], curves.raced[-1]}), []
    for maturity in ends:
        own = rows[(rows["quote"] == "zero") & (rows["maturity"] == maturity)].set_index("horizon")
        lines = own[["forecast", "forward"]].set_axis(["pool", "forward_rate"], axis=1)
        if scenario is not None:
            lines["Scenario"] = scenario[maturity].combine_first(own["forecast"].iloc[:1])
        band = Band("90% band", own["lower_90"], own["upper_90"])
        title = f"{term(maturity)} zero yield, with a few paths"
        panels.append(Panel(title, "percent", lines, x_label="Months ahead", bands=(band,)))
    some = curves.paths[:: len(curves.paths) // DRAWN_PATHS + 1]
    with matplotlib_style.context(style.PARAMETERS, after_reset=True):
        drawn = build_figure(Chart("view", "The view", "", tuple(panels), columns=2), recessions=())
        for axes, maturity in zip(drawn.axes, ends, strict=True):
            axes.plot(some[..., maturity - 1].T, color="grey", linewidth=0.4, zorder=1)
    return drawn
