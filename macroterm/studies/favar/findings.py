"""The FAVAR study's exercises, joined in the paper's order."""

from dataclasses import replace

import pandas as pd

from macroterm.exhibits import Findings, Omission
from macroterm.fitted.premia import term_premia
from macroterm.models.benchmarks.yields import LEAST_MONTHS as RIVALS_LEAST_MONTHS
from macroterm.models.favar.model import fit_favar, fit_macro_var
from macroterm.models.favar.states import LEAST_MONTHS
from macroterm.panels.known import Known
from macroterm.race.rows import fit_rows
from macroterm.scoring.table import evaluate
from macroterm.settings.evaluation import ForecastTests
from macroterm.settings.studies.favar import FavarStudy
from macroterm.studies.favar.claims import claim_figures
from macroterm.studies.favar.estimates import fitted_models
from macroterm.studies.favar.evidence import factor_evidence
from macroterm.studies.favar.forecasts import forecast_accuracy, forecast_holdout
from macroterm.studies.parts import as_variant, merged


def study_favar(known: Known, study: FavarStudy, seed: int) -> Findings:
    """Tables I-XI and Figures 1-3 on the sample `known`."""
    fits = {
        "favar": fit_favar(known, study.model),
        "macro_var": fit_macro_var(known, study.model),
    }
    rows = [fit_rows(f"{name}_in_sample", [known.origin], [fits[name].status]) for name in fits]
    forecasts = evaluation = None
    if obstacle := _obstacle(known, study):
        last, accuracy = known.origin, Findings(omitted=(Omission("Tables IX-XI", obstacle),))
    else:
        recursion = forecast_holdout(known, study)
        last, accuracy = (
            known.origin - study.holdout_months,
            forecast_accuracy(recursion, study.reality_check_draws, seed),
        )
        forecasts = recursion.forecasts
        evaluation = evaluate(forecasts, ForecastTests(draws=study.reality_check_draws), seed)
        rows.append(recursion.fits)

    evidence = factor_evidence(known, study.model, last)
    other: dict[str, float] = {}
    if study.sensitivity and study.model.remove_short_rate:
        kept = fit_favar(known, study.model.model_copy(update={"remove_short_rate": False}))
        rows.append(fit_rows("favar_rate_kept_in_sample", [known.origin], [kept.status]))
        exhibits = fitted_models(kept, fits["macro_var"])
        other = {key: value for key, value in exhibits.figures.items() if "macro_var" not in key}
        other |= claim_figures([*evidence.tables, *exhibits.tables], rate_removed=False)

    remarks = [
        f"The fit of {name}: {fit.status.note}." for name, fit in fits.items() if fit.status.note
    ]
    whole = merged(
        [
            accuracy,
            evidence,
            fitted_models(fits["favar"], fits["macro_var"]),
            Findings(summary=tuple(remarks), fits=pd.concat(rows), forecasts=forecasts),
        ]
    )
    in_order = sorted(whole.tables, key=lambda table: _number(table.name))
    figures = claim_figures(whole.tables, study.model.remove_short_rate)
    figures |= whole.figures | as_variant("rate_kept", other)
    premia = term_premia(fits["favar"].as_model(), study.model.maturities)
    return replace(
        whole,
        title="The no-arbitrage factor-augmented VAR",
        citation="Mönch (2005), Forecasting the yield curve in a data-rich environment: a "
        "no-arbitrage factor-augmented VAR approach, ECB Working Paper 544",
        tables=tuple(in_order),
        figures=figures,
        evaluation=evaluation,
        term_premia=premia.long("favar") if premia.status.converged else None,
        estimates=dict(fits),
    )


def _obstacle(known: Known, study: FavarStudy) -> str:
    """Why the sample allows no forecasts, or "" if it allows them."""
    needed = max(
        LEAST_MONTHS + 2 * 12,  # growth rates may cost a year, and the returns of Table IV another
        RIVALS_LEAST_MONTHS + max(study.horizons),
    )
    left = len(known.yields) - study.holdout_months
    if study.holdout_months <= study.horizons[0]:
        return f"a holdout of {study.holdout_months} months leaves no forecast to judge"
    if left < needed:
        return (
            f"a holdout of {study.holdout_months} months leaves {max(left, 0)} for the first "
            f"fit, which needs {needed}"
        )
    return ""


def _number(name: str) -> int:
    """The number of the paper's table `name`. Other tables get 100, and so come last."""
    return int(name.split("_")[1]) if name.startswith("table_") else 100
