"""What the factors are: Figures 1 and 6, and Tables 2, 9, 10 and 12 to 15."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macroterm.exhibits import Chart, Findings, Panel, Table
from macroterm.models.macro_yields.fit import MacroYieldsFit
from macroterm.numerics import nelson_siegel
from macroterm.numerics.components import principal_components, standardised
from macroterm.panels.known import Known
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.variants import (
    APPENDIX,
    MAIN,
    NOMINAL_PCE,
    PCE_PRICES,
    TWO_STEP,
    figures_of,
    stacked,
)
from macroterm.studies.parts import as_variant

Fits = Mapping[str, MacroYieldsFit]

COMPONENTS = 8
MACRO_PROXIES = {"production": "production growth", "real_rate": "the real policy rate"}
_SHARES = (
    "The variance of the part of a series that the factors up to this one make, over the variance "
    "of the series. The factors are correlated, so it can fall from one to the next, or pass one. "
    "Yields are named by their maturity in months."
)
_SIGNS = "The sign of a macro factor or of a principal component is arbitrary."


def proxies(known: Known, study: MacroYieldsStudy) -> pd.DataFrame:
    """Observed proxies by month: level, slope, curvature, production growth and the real rate.

    The last column is the real rate again, from the standardised rate and standardised inflation.
    """
    model = study.model
    growth = known.series({study.production: "growth_12", study.prices: "growth_12"})
    rate = known.series({model.policy_rate: "level"})[model.policy_rate]
    scores = standardised(np.column_stack([rate, growth[study.prices]]))
    return nelson_siegel.factors(known.curve(model.maturities), model.decay).assign(
        production=growth[study.production],
        real_rate=rate - growth[study.prices],
        standardised_rate=scores[:, 0] - scores[:, 1],
    )


def variance_shares(fit: MacroYieldsFit) -> pd.DataFrame:
    """The share of each series' variance that the factors up to each explain: series by factors."""
    parts = (fit.factors.to_numpy()[:, None, :] * fit.parameters.loadings).cumsum(axis=2)
    parts[fit.data.isna().to_numpy()] = np.nan
    shares = np.nanvar(parts, axis=0) / np.nanvar(fit.data.to_numpy(), axis=0)[:, None]
    return pd.DataFrame(shares, fit.data.columns.astype(str), fit.factors.columns)


def correlations(rows: pd.DataFrame, columns: pd.DataFrame) -> pd.DataFrame:
    both = pd.concat([rows, columns], axis=1, ignore_index=True).corr().to_numpy()
    return pd.DataFrame(both[: rows.shape[1], rows.shape[1] :], rows.columns, columns.columns)


def explain_variance(fits: Fits) -> Findings:
    """Tables 2, 10 and 14: the `variance_shares` of each variant."""
    shares = {name: variance_shares(fit) for name, fit in fits.items()}
    tables = []
    figures: dict[str, float] = {}
    for stem, prefix, title in (
        ("table_2", MAIN, "Cumulative share of variance explained by the factors"),
        ("table_10", APPENDIX, "Cumulative share of variance explained, variants"),
        ("table_14", TWO_STEP, "Cumulative share of variance explained by the two-step factors"),
        ("sensitivity_shares", (NOMINAL_PCE, PCE_PRICES), "Table 2, other consumption series"),
    ):
        if chosen := {name: share for name, share in shares.items() if name.startswith(prefix)}:
            frame = stacked(chosen, "series")
            tables.append(Table(stem, title, frame, _SHARES, digits=2))
            figures |= figures_of(frame, "share.{}.{}.{}")
    return Findings(tables=tuple(tables), figures=figures)


def compare_with_proxies(fits: Fits, proxy: pd.DataFrame) -> Findings:
    """Table 9 and Figure 1: the factors beside their `proxies`."""
    as_written = proxy.drop(columns="standardised_rate")
    found, figures = _against(as_written, fits)
    other = _against(as_written.assign(real_rate=proxy["standardised_rate"]), fits)[1]
    figures |= as_variant("standardised_rate", {k: other[k] for k in other if "real_rate" in k})
    frame = stacked(found, "proxy")

    macro = found[MAIN].loc[list(MACRO_PROXIES)].filter(like="macro_")
    nearest = {factor: column.abs().idxmax() for factor, column in macro.items()}
    clauses = [
        f"factor {factor.removeprefix('macro_')} is closest to {MACRO_PROXIES[key]} "
        f"(correlation {macro.loc[key, factor]:.2f})"
        for factor, key in nearest.items()
    ]
    title = "Correlation of the factors with their proxies"
    return Findings(
        summary=(f"Of the two macro proxies, {', and '.join(clauses)}.",),
        tables=(Table("table_9", title, frame, _SIGNS, digits=2),),
        charts=(_factor_chart(fits[MAIN], proxy, nearest),),
        figures=figures,
    )


def _against(proxy: pd.DataFrame, fits: Fits) -> tuple[dict[str, pd.DataFrame], dict[str, float]]:
    found = {
        name: correlations(proxy, fit.factors)
        for name, fit in fits.items()
        if name.startswith((MAIN, *APPENDIX))
    }
    figures = figures_of(stacked(found, "proxy").abs(), "proxy.{}.{}.{}")
    for key, factor in zip(MACRO_PROXIES, ("macro_1", "macro_2"), strict=True):
        if factor in found[MAIN]:
            figures[f"corr.{key}"] = float(abs(found[MAIN].loc[key, factor]))
    return found, figures


def compare_with_components(fits: Fits, large_panel: pd.DataFrame | None) -> Findings:
    """Tables 12 and 13. `large_panel` has the whole panel's components and the LN factor."""
    frames = {12: (_with_components_of(fits[MAIN], fits), "the model's macro series")}
    if large_panel is not None:
        with_large = {
            name: correlations(fit.factors, large_panel)
            for name, fit in fits.items()
            if name.startswith(MAIN)
        }
        frames[13] = (stacked(with_large, "factor"), "the whole macro panel, and the LN factor")
    tables = []
    figures: dict[str, float] = {}
    for number, (frame, source) in frames.items():
        title = f"Correlation with the principal components of {source}"
        tables.append(Table(f"table_{number}", title, frame, _SIGNS, digits=2))
        figures |= figures_of(frame.abs(), f"components_{number}.{{}}.{{}}.{{}}")
    if "block_diagonal" in fits:  # whose series leave the policy rate out
        frame = _with_components_of(fits["block_diagonal"], fits).abs()
        figures |= as_variant("without_funds_rate", figures_of(frame, "components_12.{}.{}.{}"))
    return Findings(tables=tuple(tables), figures=figures)


def _with_components_of(source: MacroYieldsFit, fits: Fits) -> pd.DataFrame:
    """Correlations of macro factors with the principal components of `source`'s macro series."""
    macro = source.data.to_numpy()[:, len(source.settings.maturities) :]
    scores = principal_components(macro, min(COMPONENTS, macro.shape[1])).scores
    own = pd.DataFrame(scores, source.data.index).rename(columns=lambda number: f"PC{number + 1}")
    found = {
        name: correlations(fit.factors.filter(like="macro_"), own)
        for name, fit in fits.items()
        if name.startswith((MAIN, "block_diagonal"))
    }
    return stacked(found, "factor")


def compare_with_start(fits: Fits) -> Findings:
    """Table 15 and Figure 6: the final factors beside the two-step ones."""
    if TWO_STEP not in fits:
        return Findings()
    start = fits[TWO_STEP].factors
    final = {name: fit.factors for name, fit in fits.items() if name.startswith(MAIN)}
    frame = pd.DataFrame({name: factors.corrwith(start) for name, factors in final.items()})
    frame = frame.T.rename_axis("model")
    panels = tuple(
        Panel(
            _title(factor),
            _unit(factor),
            pd.DataFrame(
                {"two-step": start[factor]}
                | {fits[name].settings.loadings: final[name][factor] for name in final}
            ),
        )
        for factor in start
    )
    title = "Final and two-step estimates of the factors"
    return Findings(
        tables=(Table("table_15", "Correlation of final and two-step factors", frame, digits=2),),
        charts=(Chart("figure_6", title, f"{title}, month by month.", panels, columns=2),),
        figures=figures_of(frame, "start.{}.{}"),
    )


def _factor_chart(fit: MacroYieldsFit, proxy: pd.DataFrame, nearest: Mapping[str, str]) -> Chart:
    panels = []
    for factor in fit.factors:
        lines = fit.factors[factor].to_frame("factor")
        if factor in nearest:
            values = proxy[nearest[factor]]
            sign = np.sign(values.corr(fit.factors[factor]))
            lines["proxy"] = sign * standardised(values.to_numpy())
            words = f"{'minus ' if sign < 0 else ''}{MACRO_PROXIES[nearest[factor]]}"
        else:
            lines["proxy"], words = proxy[factor], "least squares"
        panels.append(Panel(f"{_title(factor)} (proxy: {words})", _unit(factor), lines))
    return Chart(
        "figure_1",
        "The factors of the macro-yields model",
        "Level, slope, curvature and the macro factors by month, each beside an observed proxy.",
        tuple(panels),
        columns=2,
        note="Smoothed estimates. The slope is short less long. Macro proxies are standardised.",
    )


def _title(factor: str) -> str:
    return factor.replace("macro_", "macro factor ").capitalize()


def _unit(factor: str) -> str:
    return "percent" if factor in nelson_siegel.FACTORS else "standard deviations"
