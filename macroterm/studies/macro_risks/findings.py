"""Everything that the macro risks study reports, in one record."""

from collections.abc import Iterator, Sequence

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Table
from macroterm.fitted.status import FitStatus, status_on_bounds
from macroterm.models.macro_risks.bege_estimation import BegeFit
from macroterm.models.macro_risks.model import MacroRisksFit
from macroterm.models.macro_risks.term_structure import RealYields
from macroterm.settings.studies.macro_risks import MacroRisksStudy
from macroterm.studies.macro_risks import shock_tables
from macroterm.studies.macro_risks.bege_table import LEAST_PATHS, bege_table, path_deviations
from macroterm.studies.macro_risks.claims import figures_of, history_claims, regression_claims
from macroterm.studies.macro_risks.curve_exhibits import curve_exhibits
from macroterm.studies.macro_risks.minima import (
    Minima,
    accepted_minima,
    latest_readings,
    minima_chart,
)
from macroterm.studies.macro_risks.paths import PathFit
from macroterm.studies.macro_risks.regressions import regression_exhibits
from macroterm.studies.macro_risks.shock_charts import shock_charts
from macroterm.studies.macro_risks.summary import summary

PAPER_PATHS = 250


def findings(
    fit: MacroRisksFit,
    yields: pd.DataFrame,
    paths: Sequence[PathFit],
    settings: MacroRisksStudy,
    maturities: Sequence[int],
    seed: int,
) -> Findings:
    """The whole study's findings, with premia at those `maturities` that the model prices.

    `yields` is the monthly nominal curve, and `paths` are the refits behind Table 2.
    """
    risks, curve = fit.risks, fit.curve
    minima = accepted_minima(risks, settings.model.constant_shapes)
    exhibits = [
        *shock_tables.mean_tables(risks.expectations),
        *shock_tables.identification_tables(risks),
        bege_table(risks, paths),
        shock_tables.moments_table(risks, settings.regression_draws, seed),
        *shock_charts(risks),
        *regression_exhibits(risks, yields, settings, seed),
        *curve_exhibits(curve, yields),
        *_omissions(fit, settings),
    ]
    tables = tuple(each for each in exhibits if isinstance(each, Table))
    charts = [each for each in exhibits if isinstance(each, Chart)]
    # The report opens with the first chart: the two risks.
    charts.sort(key=lambda chart: (chart.name != "figure_3", len(chart.name), chart.name))
    if sum(each.converged for each in minima.values()) > 1:
        charts.insert(0, minima_chart(minima))
    cells = figures_of(tables)
    longest = int(curve.nominal.columns.max())
    priced = [months for months in maturities if months % 3 == 0 and months <= longest]
    lead, *rest = summary(fit, minima, paths)
    return Findings(
        title="Macro risks and the term structure",
        citation="Bekaert, Engstrom and Ermolov (2015), Macro Risks and the Term Structure of "
        "Interest Rates",
        summary=(lead, *rest),
        gist=(lead,),
        tables=tables,
        charts=tuple(charts),
        omitted=tuple(each for each in exhibits if isinstance(each, Omission)),
        latest=latest_readings(risks, minima),
        figures=cells | path_deviations(paths) | history_claims(risks) | regression_claims(cells),
        fits=_fits(fit, minima, paths),
        term_premia=curve.term_premia(priced or [longest]).long("macro_risks"),
        estimates={"model": fit},
    )


def _omissions(fit: MacroRisksFit, settings: MacroRisksStudy) -> Iterator[Omission]:
    if not settings.survey:
        yield Omission(
            "Survey forecasts in the conditional means",
            "This run has no survey of forecasters, so the means use lagged growth "
            "and inflation alone.",
        )
    if settings.paths < LEAST_PATHS:
        reason = f"They need {LEAST_PATHS} paths, and `paths` is {settings.paths}."
        yield Omission("Table 2's percentiles", reason)
    elif settings.paths < PAPER_PATHS:
        reason = f"They rest on {settings.paths} paths a shock; the paper has {PAPER_PATHS}."
        yield Omission("Table 2's percentiles at the full count", reason)
    if fit.real_left_out:
        yield Omission("Real yields", fit.real_left_out)
    if fit.curve.real is not None:
        yield from _liquidity_omissions(fit.curve.real, settings)


def _liquidity_omissions(real: RealYields, settings: MacroRisksStudy) -> Iterator[Omission]:
    if not real.measures:
        yield Omission(
            "The liquidity adjustment of real yields",
            "Neither `liquidity` nor `tips_volume_series` gives a measure of it, so the quoted "
            "yields are used.",
        )
    elif not settings.model.tips_volume_series:
        yield Omission(
            "TIPS trading volume in the liquidity adjustment",
            "The user supplies that series and names it in `tips_volume_series`.",
        )
    lost = real.quoted.index[(real.quoted.notna() & real.adjusted.isna()).any(axis=1)]
    if len(lost):
        span = f"{len(lost)} quarters from {lost[0]} to {lost[-1]}" if len(lost) > 1 else lost[0]
        yield Omission(
            f"Real yields in {span}",
            "A liquidity measure, or the nominal yield of the same maturity, is missing there.",
        )


def _status(fit: BegeFit) -> FitStatus:
    return status_on_bounds(fit.converged, fit.iterations, fit.loglik, fit.bounds)


def _fits(fit: MacroRisksFit, minima: Minima, paths: Sequence[PathFit]) -> pd.DataFrame:
    held = [f"{name} at its lower bound" for name in fit.risks.minimum.bounds]
    statuses = [
        ("macro_risks", fit.curve.status),
        ("macro_risks_gmm", status_on_bounds(True, 0, None, held)),
        *((f"macro_risks_{shock}", _status(each)) for shock, each in fit.risks.fits.items()),
        *(
            (f"macro_risks_{shock}_minimum.{rank}", _status(each))
            for rank, rival in minima.items()
            for shock, each in rival.fits.items()
            if rival is not fit.risks
        ),
        *((f"macro_risks_{each.shock}_path.{each.path}", _status(each.fit)) for each in paths),
    ]
    origin = fit.risks.shocks.index[-1].asfreq("M", "end")
    return pd.DataFrame(
        [{"model": name, "origin": origin, **vars(each)} for name, each in statuses]
    )
