"""Campbell-Shiller coefficients from the data and from the models: section 5.1, Figure 5.

Equation 20 for a holding period of h months, the shortest maturity: the slope of
y_{t+h}^{n-h} - y_t^n on h (y_t^n - y_t^h) / (n - h). The expectations theory makes it one.
"""

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

from macroterm.arrays import Array, IntArray
from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.models.canonical.model import FactorModel
from macroterm.numerics.regression import ols
from macroterm.studies.canonical.families import FVN, LABELS, TS, Fits


def sample_coefficients(yields: pd.DataFrame, holding: int, maturities: IntArray) -> Array:
    """The slopes (n,) at `maturities`, by OLS. A yield that the curve lacks comes from a spline."""
    curve = yields.loc[:, holding : maturities.max()].dropna(axis=1, how="all")
    complete = curve.dropna()
    spline = CubicSpline(complete.columns, complete.to_numpy(), axis=1)
    slopes = []
    for maturity in maturities:
        sold = pd.Series(spline(maturity - holding), complete.index).reindex(curve.index)
        change = sold.shift(-holding) - curve[maturity]
        spread = holding * (curve[maturity] - curve[holding]) / (maturity - holding)
        slopes.append(ols(change.to_numpy(), spread.to_numpy()).coefficients[1])
    return np.array(slopes)


def model_coefficients(model: FactorModel, holding: int, maturities: IntArray) -> Array:
    """A stationary model's slopes (n,). A factor-VAR's loadings are splined (footnote 31)."""
    form = model.dynamics.companion()

    def loadings(at: IntArray) -> Array:
        if model.risk_neutral:
            current = model.risk_neutral.curve(at).loadings
        else:
            current = CubicSpline(model.maturities, model.curve.loadings)(at)
        return current @ np.eye(len(model.names), len(form.intercept))

    ahead = np.linalg.matrix_power(form.feedback, holding)
    change = loadings(maturities - holding) @ ahead - loadings(maturities)
    spread = loadings(maturities) - loadings(np.array([holding]))
    spread *= holding / (maturities - holding)[:, None]
    weighted = spread @ model.dynamics.stationary_moments()[1]
    return (weighted * change).sum(axis=1) / (weighted * spread).sum(axis=1)


def campbell_shiller(yields: pd.DataFrame, fits: Fits) -> Findings:
    """Figure 5 and its table: the slopes in the monthly `yields` and in the four-factor models."""
    models = {
        (LABELS[family], kind): fits[family][kind].model
        for family in ("GY4", "GM4_g_pi")
        for kind in ("TS", "FVn")
    }
    if any(model.dynamics.largest_root >= 1 for model in models.values()):
        reason = "the estimated dynamics are explosive, so there is no stationary distribution"
        return Findings(omitted=(Omission("Figure 5", reason),))
    fitted = fits["GY4"]["TS"].model.maturities
    holding, maturities = int(fitted[0]), fitted[1:]
    sample = sample_coefficients(yields, holding, maturities)
    columns = {key: model_coefficients(model, holding, maturities) for key, model in models.items()}
    frame = pd.DataFrame({("data", "OLS"): sample} | columns, pd.Index(maturities, name="maturity"))
    note = f"Bonds are held for {holding} months. The expectations theory makes every slope one."
    panels = tuple(
        Panel(
            family,
            "slope",
            frame[family].set_axis([TS, FVN], axis=1).assign(data=sample).set_axis(maturities / 12),
            x_label="maturity, years",
            horizontal_lines=(1,),
        )
        for family in frame.columns.unique(0)[1:]
    )
    title = "Campbell-Shiller coefficients"
    alt = "Slopes by maturity in the data, the no-arbitrage models and their factor-VARs."
    longest = frame.iloc[-1]
    summary = (
        f"The Campbell-Shiller slope at {maturities[-1]} months is {sample[-1]:.2f} in the data, "
        f"{longest['GY4', 'TS']:.2f} in the four-factor yield model and "
        f"{longest['GY4', 'FVn']:.2f} in its factor-VAR."
    )
    model, var = (frame.xs(kind, axis=1, level=1) for kind in ("TS", "FVn"))
    gap = ((model - var).abs().max() / (model - 1).abs().max()).max()
    return Findings(
        summary=(summary,),
        tables=(Table("campbell_shiller", title, frame, note, digits=2),),
        charts=(Chart("figure_5", title, alt, panels, columns=2, note=note),),
        figures={"claim.campbell_shiller": float(gap)},
    )
