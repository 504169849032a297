"""One figure of a fit."""

from dataclasses import replace

import pandas as pd
from matplotlib import style as matplotlib_style
from matplotlib.figure import Figure

from macroterm.exhibits import Chart, Panel
from macroterm.fitted.premia import TermPremia
from macroterm.report.names import term
from macroterm.report.render import style
from macroterm.report.render.charts import build_figure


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
