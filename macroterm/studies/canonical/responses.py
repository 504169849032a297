"""Impulse responses of the model and of its factor-VAR: Figures 1, 3, 4 and 6."""

from dataclasses import replace

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.exhibits import Chart, Findings, Panel
from macroterm.models.canonical.estimate import CanonicalFit
from macroterm.models.canonical.exact import ExactLikelihood
from macroterm.models.canonical.model import FactorModel
from macroterm.models.canonical.observations import component_weights
from macroterm.studies.canonical.families import BASIS_POINTS, FVN, TS

MONTHS = 120
NOTE = (
    "Shocks of one standard deviation, orthogonalised in the order inflation, growth, yields. TS "
    "is the no-arbitrage model with errors on all yields; FVn is the VAR of the observed factors."
)


def impulse_responses(model: FactorModel, months: int = MONTHS) -> Array:
    """Responses (1 + months, S, S): [h, i, j] is factor i, h months after a shock to j.

    The shocks are orthogonalised in the order of the paper's Figure 6.
    """
    count = model.macro_count
    order = np.r_[np.arange(count)[::-1], count : len(model.names)]
    impact = np.empty_like(model.dynamics.covariance)
    impact[np.ix_(order, order)] = np.linalg.cholesky(
        model.dynamics.covariance[np.ix_(order, order)]
    )
    return model.dynamics.responses(months) @ impact


def level_response(fits: dict[str, CanonicalFit]) -> Findings:
    """Figure 1: the level's response to inflation, in one family's `fits` TS and FVn."""
    panel = _panel(fits["TS"].model, fits["FVn"].model, 2, 1)
    chart = Chart(
        "figure_1",
        "Response of the level of yields to inflation in GM3(g, pi)",
        "The responses of the no-arbitrage model and of its factor-VAR, over ten years.",
        (panel,),
        note=NOTE,
    )
    paths = panel.series
    summary = (
        f"An inflation shock moves the level of yields by at most {paths[TS].abs().max():.1f} "
        "basis points in the filtered no-arbitrage model, and a plain VAR's response stays within "
        f"{(paths[TS] - paths[FVN]).abs().max():.1f} of it."
    )
    return Findings(charts=(chart,), summary=(summary,), gist=(summary,))


def rotations(fitted: CanonicalFit) -> Findings:
    """Figures 3 and 4: responses with other yield factors, which change the VAR but not TS."""
    data = fitted.data
    shortest = np.eye(1, len(data.maturities))
    third = component_weights(data.complete_yields, data.maturities, 3)[2:]
    short = _rotated_pair(fitted, shortest, f"{data.maturities[0]}-month yield")
    own, curvature = _panel(*short, 2, 2), _panel(*_rotated_pair(fitted, third, "PC3"), 2, 2)
    charts = (
        Chart(
            "figure_3",
            "Responses in GM3(g, pi) with the shortest yield as the yield factor",
            "Responses of the shortest yield to its own shock and to growth, in both models.",
            (own, _panel(*short, 2, 0)),
            columns=2,
            note=NOTE,
        ),
        Chart(
            "figure_4",
            "Responses in GM3(g, pi) with the third component as the yield factor",
            "The response of the third component to its own shock, in both models.",
            (curvature,),
            note=NOTE,
        ),
    )
    excess = 100 * (own.series[FVN][0] / own.series[TS][0] - 1)
    summary = (
        "The agreement needs a well-measured factor: with the shortest yield in its place, the "
        f"VAR's response to that yield's own shock differs by {excess:+.0f}% on impact."
    )
    return Findings(charts=charts, summary=(summary,), figures={"short_rate.impact_excess": excess})


def higher_order_responses(fits: dict[str, CanonicalFit]) -> Findings:
    """Figure 6: responses to macro shocks with more lags, in one family's `fits` TS and FVn."""
    model, var = fits["TS"].model, fits["FVn"].model
    chart = Chart(
        "figure_6",
        f"Responses to macro shocks in GM4(g, pi) with {model.dynamics.lags} lags",
        "Responses of the level and slope of yields to growth and inflation, in both models.",
        tuple(_panel(model, var, factor, shock) for factor in (2, 3) for shock in (0, 1)),
        columns=2,
        note=NOTE,
    )
    return Findings(charts=(chart,))


def _rotated_pair(
    fitted: CanonicalFit, weights: Array, name: str
) -> tuple[FactorModel, FactorModel]:
    names = (*fitted.model.names[:-1], name)
    data = replace(fitted.data, weights=weights, names=names)
    var = ExactLikelihood(data, fitted.model.dynamics.lags, spanned=True).factor_var()
    return fitted.model.rotated(weights, names), var


def _panel(model: FactorModel, var: FactorModel, factor: int, shock: int) -> Panel:
    paths = {
        label: impulse_responses(each)[:, factor, shock]
        for label, each in ((TS, model), (FVN, var))
    }
    cause = "its own shock" if factor == shock else model.names[shock]
    return Panel(
        f"{model.names[factor]} to {cause}",
        "basis points",
        BASIS_POINTS * pd.DataFrame(paths),
        x_label="months",
        horizontal_lines=(0,),
    )
