"""Does filtering matter? Sections 3.1, 4.1 and 4.2, Figure 2 and Table 1, for GM3(g, pi)."""

import numpy as np
import pandas as pd

from macroterm.exhibits import Chart, Findings, Panel, Table
from macroterm.models.canonical.estimate import CanonicalFit
from macroterm.models.canonical.model import FactorModel
from macroterm.models.canonical.observations import complement
from macroterm.models.canonical.states import filtering
from macroterm.numerics.components import principal_components
from macroterm.numerics.state_space.kalman import kalman_filter, smooth
from macroterm.studies.canonical.families import BASIS_POINTS, nearest
from macroterm.studies.parts import as_variant

WORDING = {
    "sigma_bp": "Error of each yield, sigma_y",
    "pc1.error_bp": "Error of PC1",
    "pc1.change_bp": "Standard deviation of PC1's monthly change",
    "pc1.surprise_bp": "Forecast error of PC1 given all else, root of S_t",
    "pc1.predicted_gap_bp": "Observed less filtered PC1, predicted by equation 10",
    "pc1.filtered_gap_bp": "Observed less filtered PC1, standard deviation",
    "pc1.smoothed_gap_bp": "Observed less smoothed PC1, standard deviation",
    "pc1.uncertainty_bp": "Uncertainty about the true PC1 given the data so far",
    "pc4_bp": "Standard deviation of PC4",
    "pc5_bp": "Standard deviation of PC5",
}


def filtering_diagnostics(fitted: CanonicalFit) -> Findings:
    """Figure 2 and a table of what filtering does, for a model whose one yield factor is PC1."""
    model, data = fitted.model, fitted.data
    space = filtering(model, data)
    filtered = kalman_filter(space.system, space.observations)
    smoothed = smooth(space.system, filtered).mean
    months, observed = data.months[space.first :], data.factors[space.first :, -1]
    gaps = data.yields[space.first :] - model.curve.at(smoothed)
    errors = pd.DataFrame(BASIS_POINTS * gaps, months, model.maturities)[
        nearest(fitted, 12, 60, 120)
    ]

    # With PC1 observed last, the filter's last variance is Var(PC1 | I_t).
    ordered = filtering(model, data, np.vstack([complement(model.weights), model.weights]))
    last_complete = np.flatnonzero(np.isfinite(ordered.observations).all(axis=1))[-1]
    variances = kalman_filter(ordered.system, ordered.observations).variances
    surprise, error = np.sqrt([variances[last_complete, -1], ordered.system.noise_variances[-1]])
    higher = principal_components(data.complete_yields, 5).scores.std(axis=0, ddof=1)
    percent = {
        "sigma_bp": model.error_sd,
        "pc1.error_bp": error,
        "pc1.change_bp": np.nanstd(np.diff(observed), ddof=1),
        "pc1.surprise_bp": surprise,
        "pc1.predicted_gap_bp": error**2 / surprise,
        "pc1.filtered_gap_bp": np.nanstd(observed - filtered.mean[:, -1], ddof=1),
        "pc1.smoothed_gap_bp": np.nanstd(observed - smoothed[:, -1], ddof=1),
        "pc1.uncertainty_bp": np.sqrt(filtered.covariance[last_complete, -1, -1]),
        "pc4_bp": higher[3],
        "pc5_bp": higher[4],
    }
    values = {key: BASIS_POINTS * float(value) for key, value in percent.items()}
    means = errors.mean()
    rows = {WORDING[key]: value for key, value in values.items()}
    rows |= {f"Mean error of the {maturity}-month yield": mean for maturity, mean in means.items()}
    values |= {f"mean_error_bp.{maturity}": mean for maturity, mean in means.items()}
    table = Table(
        "filtering",
        "What filtering does in GM3(g, pi), basis points",
        pd.Series(rows, name="basis points").rename_axis("quantity").to_frame(),
        note="PC1's weights add up to one; those of PC4 and PC5 have unit length.",
        digits=1,
    )
    level = pd.DataFrame({"observed": observed, "smoothed": smoothed[:, -1]}, months)
    chart = Chart(
        "figure_2",
        "Observed and smoothed yields in GM3(g, pi)",
        "Pricing errors of three yields over time, and the observed and smoothed level of yields.",
        (
            Panel(
                "Observed less smoothed yields",
                "basis points",
                errors.add_suffix(" months"),
                horizontal_lines=(0,),
            ),
            Panel("Level of yields, PC1", "percent", level),
        ),
    )
    summary = (
        f"With growth, inflation and the level of yields as factors, each yield is priced with an "
        f"error of {values['sigma_bp']:.0f} basis points, yet filtering moves the level by only "
        f"{values['pc1.filtered_gap_bp']:.1f}."
    )
    figures = {f"GM3_g_pi.{key}": value for key, value in values.items()}
    return Findings(summary=(summary,), tables=(table,), charts=(chart,), figures=figures)


def parameter_ratios(fits: dict[str, CanonicalFit]) -> Findings:
    """Table 1: ratios of the VAR's parameters between one family's `fits`, by estimator."""
    pairs = (("TS", "FV"), ("TS", "TSn"), ("FV", "FVn"))
    blocks = {
        f"{above}/{below}": _parameters(fits[above].model) / _parameters(fits[below].model)
        for above, below in pairs
    }
    columns = ["K0", "K1_1", "K1_2", "K1_3", "Sigma_1", "Sigma_2", "Sigma_3"]
    figures = {
        f"GM3_g_pi.ratio.{pair.replace('/', '_')}.{row + 1}.{columns[column]}": float(value)
        for pair, block in blocks.items()
        for (row, column), value in np.ndenumerate(block.to_numpy())
        if np.isfinite(value)
    }
    table = Table(
        "table_1",
        "Ratios of the historical parameters of GM3(g, pi) between estimators",
        pd.concat(blocks, names=["ratio", "equation"]),
        note="Sigma is given by its lower Cholesky factor. A ratio of two numbers near zero can be "
        "far from one without mattering.",
    )
    inverses = {key: 1 / value for key, value in figures.items() if ".TS_FV." not in key}
    return Findings(tables=(table,), figures=figures | as_variant("reciprocal", inverses))


def _parameters(model: FactorModel) -> pd.DataFrame:
    """The VAR's parameters in the order level, inflation, growth, which the paper leaves unsaid."""
    names, dynamics = list(model.names[::-1]), model.dynamics
    root = np.linalg.cholesky(dynamics.covariance[::-1, ::-1])
    root[np.triu_indices(len(root), 1)] = np.nan
    parts = {
        "K0": pd.DataFrame(dynamics.intercept[::-1], names, ["constant"]),
        "I + K1": pd.DataFrame(dynamics.feedback[::-1, ::-1], names, names),
        "Sigma": pd.DataFrame(root, names, names),
    }
    return pd.concat(parts, axis=1)
